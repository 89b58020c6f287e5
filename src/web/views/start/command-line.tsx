import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Card } from '../../components/card.js';

export function CommandLine({ command }: { command: string }): JSX.Element {
  const [copied, setCopied] = useState('');
  // Browsers offer the clipboard only over HTTPS and on localhost. Elsewhere a click selects the command.
  const copy = isSecureContext && (
    <button
      type="button"
      class="button"
      onClick={() =>
        void navigator.clipboard.writeText(command).then(
          () => setCopied(command),
          () => setCopied(''),
        )
      }
    >
      {copied === command ? 'Copied' : 'Copy'}
    </button>
  );
  return (
    <Card
      title="For next year"
      lead="You do not need this now. It is the command that reads these files in the same way, with everything that you settled here."
    >
      <div class="command">
        <code>{command}</code>
        {copy}
      </div>
    </Card>
  );
}
