import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { deleteMarket } from '../../client/markets.js';
import { useAction } from '../../client/use-action.js';
import { Notice } from '../../components/notice.js';
import { FailureNotice } from '../../components/states.js';
import { navigate } from '../../navigation/location.js';
import { ROOT } from '../../navigation/root.js';

export function DeleteMarket({ id }: { id: string }): JSX.Element {
  const [asking, setAsking] = useState(false);
  const { busy, failure, run } = useAction();
  const remove = async (): Promise<void> => {
    await deleteMarket(id);
    navigate(ROOT, { replace: true });
  };
  return (
    <>
      <button type="button" class="button" aria-expanded={asking} onClick={() => setAsking(!asking)}>
        {asking ? 'Keep it' : 'Delete…'}
      </button>
      {asking && (
        <Notice tone="bad" title="This cannot be undone">
          <p>The round goes, with all its revisions, decisions, runs and certificates.</p>
          <p>
            <button type="button" class="button danger" aria-disabled={busy} onClick={() => run(remove)}>
              Delete for good
            </button>
          </p>
        </Notice>
      )}
      {failure && <FailureNotice failure={failure} />}
    </>
  );
}
