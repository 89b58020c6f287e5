import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { setKey } from '../client/key.js';
import { Icon } from '../components/icon.js';
import { Notice } from '../components/notice.js';
import { useTitle } from '../navigation/title.js';

export function KeyPrompt({ rejected }: { rejected: boolean }): JSX.Element {
  useTitle('API key');
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);
  const submit = (event: Event): void => {
    event.preventDefault();
    setKey(input.current!.value.trim());
  };
  return (
    <div class="wrap view">
      <form class="card narrow" onSubmit={submit}>
        <h1>
          <Icon name="key" /> This server needs a key
        </h1>
        <p class="muted">
          Ask whoever runs it for an API key. This browser tab keeps the key until you close it.
        </p>
        {rejected && (
          <Notice tone="bad" title="That key was not accepted">
            It may be mistyped or revoked.
          </Notice>
        )}
        <label class="field">
          <span>API key</span>
          {/* A header can carry nothing but ASCII. */}
          <input
            ref={input}
            type="password"
            required
            pattern="\s*[!-~]+\s*"
            title="The key as you were given it, without spaces or accents"
            autocomplete="off"
          />
        </label>
        <button class="button primary">Continue</button>
      </form>
    </div>
  );
}
