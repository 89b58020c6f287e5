import type { JSX } from 'preact';
import { graphql } from '../../client/graphql.js';
import { revise } from '../../client/rounds.js';
import { useQuery } from '../../client/use-query.js';
import { ActionButton } from '../../components/action-button.js';
import { Notice } from '../../components/notice.js';
import { FailureNotice } from '../../components/states.js';
import { navigate } from '../../navigation/location.js';
import { viewPath } from '../../navigation/routes.js';
import { capitalised, counted } from '../../wording.js';
import { type AcceptableRule, acceptableRules, isLatest, withRulesInWords } from '../market.js';
import type { Solution } from '../solution/solution.js';

const UNFILLED = graphql(`
  query Unfilled($runId: ID!) {
    run(id: $runId) {
      stableSet {
        unfilled {
          places
          reason
          remedies {
            acceptable
            size
          }
        }
      }
    }
  }
`);

/** Among rules that fill as many places, the one that heeds both sides' lists is offered first. */
const FAIREST: readonly AcceptableRule[] = ['EITHER', 'LEFT', 'RIGHT', 'ANY'];

/** Why places are empty, and each looser rule that would fill more of them. */
export function EmptyPlaces({
  solution: { market, quota, run },
}: {
  solution: Solution;
}): JSX.Element | null {
  const { data, failure, pending, retry } = useQuery(UNFILLED, { runId: run.id });
  if (failure) return <FailureNotice failure={failure} retry={retry} />;
  if (pending) return <div hidden aria-busy="true" />;
  const unfilled = data?.run?.stableSet?.unfilled;
  if (!unfilled) return null;
  const { places, reason, remedies } = unfilled;
  const loosen = async (acceptable: AcceptableRule): Promise<void> =>
    navigate(viewPath(await revise(market.id, [{ kind: 'ACCEPTABLE', acceptable }]), quota, 'answer'));
  const sorted = remedies.toSorted(
    (a, b) => b.size - a.size || FAIREST.indexOf(a.acceptable) - FAIREST.indexOf(b.acceptable),
  );
  return (
    <Notice tone="caution" title={`${counted(places, 'place stays', 'places stay')} empty`}>
      <p>{withRulesInWords(reason, market.sides)}</p>
      {remedies.length > 0 && (
        <>
          <p>
            You can let two people be paired more freely. Those whom somebody did not list then come last for
            them.
          </p>
          <ul class="list remedies" aria-label="Ways to fill more places">
            {sorted.map((remedy, at) => (
              <li class="row spread">
                <span>
                  {capitalised(acceptableRules(market.sides)[remedy.acceptable])}:{' '}
                  <strong>{counted(remedy.size, 'pair')}</strong>
                </span>
                {isLatest(market) && (
                  <ActionButton primary={at === 0} work={() => loosen(remedy.acceptable)}>
                    Allow this<span class="unseen">: {acceptableRules(market.sides)[remedy.acceptable]}</span>
                  </ActionButton>
                )}
              </li>
            ))}
          </ul>
        </>
      )}
    </Notice>
  );
}
