import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Failure } from '../../client/failure.js';
import { graphql, PAGE_INFO, type VariablesOf } from '../../client/graphql.js';
import { useList } from '../../client/use-list.js';
import { part } from '../../client/use-query.js';
import { Notice } from '../../components/notice.js';
import { Pager } from '../../components/pager.js';
import { Loaded } from '../../components/states.js';
import { counted, figure, plainSentence, type Sides } from '../../wording.js';
import type { Solution } from '../solution/solution.js';

const CHECK = graphql(
  `
    query Check(
      $marketId: ID!
      $quota: Int!
      $pairs: [PairInput!]
      $file: FileInput
      $first: Int
      $after: String
    ) {
      market(id: $marketId) {
        check(quota: $quota, pairs: $pairs, file: $file) {
          size
          feasible
          faults
          cutoffStable
          pairwiseStable
          blocking(notion: CUTOFF, first: $first, after: $after) {
            totalCount
            pageInfo {
              ...More
            }
            nodes {
              pair {
                left
                right
              }
              reason
            }
          }
        }
      }
    }
  `,
  [PAGE_INFO],
);

export type PairsToCheck = Pick<VariablesOf<typeof CHECK>, 'pairs' | 'file'>;

/** The API counts `pairs[0]` where the editor shows pair 1. */
function inEditorTerms({ message, code, problems }: Failure, sides: Sides): Failure {
  const placed = (text: string): string =>
    text.replace(
      /\bpairs\[(\d+)\](?:\[([01])\]|\.(left|right))?/,
      (_, at: string, index?: string, name?: string) => {
        const side = index ?? name;
        return `Pair ${Number(at) + 1}${side ? `, ${sides[side === '0' || side === 'left' ? 'LEFT' : 'RIGHT'].one}` : ''}`;
      },
    );
  return new Failure(
    message,
    code,
    problems.map(({ place, message }) => ({ place: placed(place), message: placed(message) })),
  );
}

export function Objections({
  solution: { market, quota },
  checked,
}: {
  solution: Solution;
  checked: PairsToCheck;
}): JSX.Element {
  const blocking = useList(
    CHECK,
    { marketId: market.id, quota, ...checked },
    (data) => data.market?.check.blocking,
    { pageSize: 6 },
  );
  const query = part(blocking.query, (data) => data.market?.check);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  return (
    <section class="card" aria-label="Objections">
      <h2 ref={heading} tabIndex={-1}>
        Who would object?
      </h2>
      <Loaded from={{ ...query, failure: query.failure && inEditorTerms(query.failure, market.sides) }}>
        {({ size, feasible, faults, cutoffStable, pairwiseStable, blocking: { totalCount } }) => (
          <>
            <p class="muted">
              {counted(size, 'pair')}
              {checked.file && (
                <>
                  {' '}
                  from <bdi>{checked.file.name}</bdi>
                </>
              )}
              , checked at quota {figure(quota)}.
            </p>
            {!feasible && (
              <Notice tone="bad" title="These pairs cannot be funded as they stand">
                {faults.map((fault) => (
                  <p>{plainSentence(fault)}</p>
                ))}
              </Notice>
            )}
            {cutoffStable && (
              <Notice tone="good" title="Stable: nobody has grounds to object">
                <p>It passes both tests: cutoff stability, and the weaker pairwise stability.</p>
              </Notice>
            )}
            {feasible && !cutoffStable && (
              <Notice
                tone={pairwiseStable ? 'caution' : 'bad'}
                title={`Not stable: ${counted(totalCount, 'pair')} would object`}
              >
                <p>
                  {pairwiseStable
                    ? 'These people would rather be together, and both made the cut on merit. The matching fails cutoff stability, and passes only the weaker pairwise stability.'
                    : 'These people would rather be together, and neither merit nor the quota stands in their way. The matching fails both cutoff stability and the weaker pairwise stability.'}
                </p>
              </Notice>
            )}
            {totalCount > 0 && (
              <ul class="list">
                {blocking.rows.map(({ pair, reason }) => (
                  <li>
                    <strong>
                      <bdi>{pair.left}</bdi> and <bdi>{pair.right}</bdi>
                    </strong>
                    <p>{plainSentence(reason)}</p>
                  </li>
                ))}
              </ul>
            )}
            <Pager of={blocking} />
          </>
        )}
      </Loaded>
    </section>
  );
}
