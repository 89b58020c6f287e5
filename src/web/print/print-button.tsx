import type { JSX } from 'preact';
import { useAction } from '../client/use-action.js';
import { Icon } from '../components/icon.js';
import { printWhenReady, usePreparingForPrint } from './printing.js';

export function PrintButton({ primary, children }: { primary?: boolean; children: string }): JSX.Element {
  const { busy, run } = useAction();
  const preparing = usePreparingForPrint();
  return (
    <button
      type="button"
      class={primary ? 'button primary' : 'button'}
      aria-busy={preparing}
      aria-disabled={busy}
      onClick={() => run(printWhenReady)}
    >
      <Icon name={busy ? 'clock' : 'print'} /> {children}
    </button>
  );
}
