import type { JSX } from 'preact';
import { hasEnded } from '../../client/runs.js';
import type { FollowedRun } from '../../client/use-run.js';
import { Notice } from '../../components/notice.js';
import { Progress } from '../../components/progress.js';
import { viewPath } from '../../navigation/routes.js';
import type { DecisionProps } from './decision-frame.js';

/** How a decision's proof stands, until it has a verdict. */
export function ProofProgress({
  of,
  market,
  decision,
}: Omit<DecisionProps, 'parameters'> & { of: FollowedRun }): JSX.Element {
  const { run } = of;
  if (!run || !hasEnded(run) || run.verdict)
    return <Progress of={of} doing="Not proved yet: checking the pairs…" />;
  return (
    <Notice
      tone="caution"
      title={`The proof ${run.status === 'FAILED' ? 'failed' : 'was cancelled'}, so these pairs are not proved`}
    >
      {run.error && <p>{run.error}</p>}
      <p class="unprinted">
        To try once more, <a href={viewPath(market.id, decision.quota, 'check')}>check the pairs</a> and adopt
        them again.
      </p>
    </Notice>
  );
}
