import type { ComponentChildren, JSX } from 'preact';
import { useAction } from '../client/use-action.js';
import { FailureNotice } from './states.js';

interface Props {
  work: () => Promise<unknown>;
  primary?: boolean;
  children: ComponentChildren;
}

/** A button that asks something of the server, with the reason beneath it if that fails. */
export function ActionButton({ work, primary, children }: Props): JSX.Element {
  const { busy, failure, run } = useAction();
  return (
    <div class="stack tight action unprinted">
      <button
        type="button"
        class={primary ? 'button primary' : 'button'}
        aria-busy={busy}
        aria-disabled={busy}
        onClick={() => run(work)}
      >
        {children}
      </button>
      {failure && <FailureNotice failure={failure} />}
    </div>
  );
}
