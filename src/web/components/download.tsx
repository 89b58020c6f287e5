import type { JSX } from 'preact';
import { send } from '../client/request.js';
import { useAction } from '../client/use-action.js';
import { downloadPath } from '../navigation/root.js';
import { Icon } from './icon.js';

export function save(content: Blob, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A link cannot carry the API key, so the file is fetched and then handed to the browser. */
async function download(url: string, name: string): Promise<void> {
  save(await (await send(downloadPath(url))).blob(), name);
}

export function Download({
  url,
  name,
  primary,
  children,
}: {
  url: string;
  name: string;
  primary?: boolean;
  children: string;
}): JSX.Element {
  const { busy, failure, run } = useAction();
  return (
    <>
      <button
        type="button"
        class={primary ? 'button primary' : 'button'}
        aria-disabled={busy}
        onClick={() => run(() => download(url, name))}
      >
        <Icon name={busy ? 'clock' : 'download'} /> {children}
      </button>
      {failure && (
        <span class="failed" role="alert">
          {failure.message}
        </span>
      )}
    </>
  );
}
