import type { ComponentChildren, JSX } from 'preact';
import { cancelRun, hasEnded, hasResult, type RunState } from '../client/runs.js';
import { useAction } from '../client/use-action.js';
import type { FollowedRun, LiveRun } from '../client/use-run.js';
import { Notice } from './notice.js';
import { FailureNotice, Waiting } from './states.js';

/** What a run is doing, or why it stopped. Nothing once it is done. */
export function Progress({ of, doing }: { of: FollowedRun; doing: string }): JSX.Element | null {
  const { run, failure, reconnecting } = of;
  const cancelling = useAction();
  const offline = 'The server is not answering. Trying again…';
  if (failure) return <FailureNotice failure={failure} retry={of.retry} />;
  if (!run) return <Waiting>{reconnecting ? offline : undefined}</Waiting>;
  if (run.status === 'DONE') return null;
  if (hasEnded(run)) {
    const ended = run.status === 'FAILED' ? 'failed' : 'was cancelled';
    const title = hasResult(run) ? `The proof ${ended}, so this answer is not proved` : `This run ${ended}`;
    return (
      <Notice tone={run.status === 'FAILED' ? 'bad' : 'caution'} title={title}>
        {run.error && <p>{run.error}</p>}
        <p>
          <button type="button" class="button" onClick={of.restart}>
            Run it again
          </button>
        </p>
      </Notice>
    );
  }
  const stage = hasResult(run)
    ? 'Not proved yet: checking the answer…'
    : run.status === 'QUEUED'
      ? 'Waiting for its turn…'
      : doing;
  return (
    <div class="progress stack tight">
      <div class="row spread">
        <strong role="status">{reconnecting ? offline : stage}</strong>
        <span class="row">
          <span class="muted number">{Math.floor(run.progress * 100)}%</span>
          <button type="button" class="button quiet" onClick={() => cancelling.run(() => cancelRun(run.id))}>
            Cancel
          </button>
        </span>
      </div>
      <progress value={run.progress} aria-label="Progress" />
      {cancelling.failure && <FailureNotice failure={cancelling.failure} />}
    </div>
  );
}

interface ResultProps {
  of: LiveRun;
  doing: string;
  children: (run: RunState) => ComponentChildren;
}

/** A run's progress, and its result as soon as there is one. */
export function RunResult({ of, doing, children }: ResultProps): JSX.Element {
  return (
    <>
      <Progress of={of} doing={doing} />
      {of.run && hasResult(of.run) && children(of.run)}
    </>
  );
}
