import type { JSX } from 'preact';
import { Card } from '../../components/card.js';
import { Icon } from '../../components/icon.js';
import { quotaText, roundPath } from '../../navigation/routes.js';
import { AdoptButton } from '../decision/adopt-button.js';
import { isLatest } from '../market.js';
import type { Solution } from '../solution/solution.js';

/** The way from an answer to a decision. */
export function NextStep({ solution }: { solution: Solution }): JSX.Element | null {
  const { market, quota, run, chosen, objective, isAdopted, isOutdated } = solution;
  const { id, decision } = market;
  if (isAdopted) {
    return (
      <Card unprinted title="These pairs are the decision">
        <a class="button primary" href={roundPath(market.latest.id, 'decision')}>
          Open the decision <Icon name="next" />
        </a>
      </Card>
    );
  }
  if (!isLatest(market) || isOutdated || run.verdict === 'REFUTED' || chosen.size === 0) return null;
  const isWayOn = decision?.isStable && (decision.market.id !== id || decision.quota !== quota);
  return (
    <Card
      unprinted
      title={decision ? 'Adopt these pairs instead?' : 'Next: adopt the pairs'}
      lead={
        decision
          ? 'They would replace the decision that you adopted, which stays in the history.'
          : 'They become the round’s decision, with a letter for everybody and a workbook. You can change your mind later.'
      }
    >
      <AdoptButton
        primary={!isWayOn && chosen.size >= (quota ?? 0)}
        adoption={{ marketId: id, quota, ...(objective ? { objective } : { key: chosen.key }) }}
      >
        Adopt these pairs
      </AdoptButton>
      <p class="small">
        {isWayOn ? (
          <a href={roundPath(id, 'changes', { to: quotaText(quota) })}>
            See the ways on that move fewer people
          </a>
        ) : (
          <a href={roundPath(id, 'changes', { quota: quotaText(quota), change: 'FIX' })}>
            Fix or forbid a pair first
          </a>
        )}
      </p>
    </Card>
  );
}
