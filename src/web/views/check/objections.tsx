import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Failure } from '../../client/failure.js';
import { graphql, PAGE_INFO, type VariablesOf } from '../../client/graphql.js';
import { quotaArguments } from '../../client/runs.js';
import { useList } from '../../client/use-list.js';
import { part } from '../../client/use-query.js';
import { Notice } from '../../components/notice.js';
import { Pager } from '../../components/pager.js';
import { Loaded } from '../../components/states.js';
import { fixedAside } from '../../components/verdict.js';
import type { Quota } from '../../navigation/routes.js';
import type { PairRow } from '../../storage/check-edits.js';
import { atQuota, counted, plainSentence, type Sides } from '../../wording.js';
import { AdoptButton } from '../decision/adopt-button.js';
import { isLatest, type Market } from '../market.js';

export const OBJECTION_PAGE = graphql(
  `
    fragment Objections on BlockingPairConnection {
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
  `,
  [PAGE_INFO],
);

const CHECK = graphql(
  `
    query Check(
      $marketId: ID!
      $quota: Int
      $notion: Notion
      $objections: Notion!
      $key: String
      $pairs: [PairInput!]
      $file: FileInput
      $first: Int
      $after: String
    ) {
      market(id: $marketId) {
        check(quota: $quota, notion: $notion, key: $key, pairs: $pairs, file: $file) {
          size
          feasible
          faults
          cutoffStable
          pairwiseStable
          ordinaryStable
          blocking(notion: $objections, first: $first, after: $after) {
            ...Objections
          }
        }
      }
    }
  `,
  [OBJECTION_PAGE],
);

export type PairsToCheck = Pick<VariablesOf<typeof CHECK>, 'pairs' | 'file' | 'key'>;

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

export function ObjectionList({
  objections,
}: {
  objections: readonly { pair: PairRow; reason: string }[];
}): JSX.Element | null {
  if (objections.length === 0) return null;
  return (
    <ul class="list">
      {objections.map(({ pair, reason }) => (
        <li>
          <strong>
            <bdi>{pair.left}</bdi> and <bdi>{pair.right}</bdi>
          </strong>
          <p>{plainSentence(reason)}</p>
        </li>
      ))}
    </ul>
  );
}

export function Objections({
  market,
  quota,
  checked,
}: {
  market: Market;
  quota: Quota;
  checked: PairsToCheck;
}): JSX.Element {
  const blocking = useList(
    CHECK,
    {
      marketId: market.id,
      ...quotaArguments(quota),
      objections: quota === null ? 'ORDINARY' : 'CUTOFF',
      ...checked,
    },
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
        {({
          size,
          feasible,
          faults,
          cutoffStable,
          pairwiseStable,
          ordinaryStable,
          blocking: { totalCount },
        }) => {
          const isStable = quota === null ? ordinaryStable : cutoffStable;
          return (
            <>
              <p class="muted">
                {counted(size, 'pair')}
                {checked.file && (
                  <>
                    {' '}
                    from <bdi>{checked.file.name}</bdi>
                  </>
                )}
                , checked {atQuota(quota)}.
              </p>
              {!feasible && (
                <Notice tone="bad" title="These pairs cannot be funded as they stand">
                  {faults.map((fault) => (
                    <p>{plainSentence(fault)}</p>
                  ))}
                </Notice>
              )}
              {isStable && (
                <Notice tone="good" title="Stable: nobody has grounds to object">
                  <p>
                    {fixedAside(
                      market.fixed.totalCount,
                      quota === null
                        ? 'No two people who can be paired would both rather be together.'
                        : 'It passes both tests: cutoff stability, and the weaker pairwise stability.',
                    )}
                  </p>
                </Notice>
              )}
              {feasible && !isStable && (
                <Notice
                  tone={quota !== null && pairwiseStable ? 'caution' : 'bad'}
                  title={`Not stable: ${counted(totalCount, 'pair')} would object`}
                >
                  <p>
                    {quota === null
                      ? 'These people would rather be together.'
                      : pairwiseStable
                        ? 'These people would rather be together, and both made the cut on merit. The matching fails cutoff stability, and passes only the weaker pairwise stability.'
                        : 'These people would rather be together, and neither merit nor the quota stands in their way. The matching fails both cutoff stability and the weaker pairwise stability.'}
                  </p>
                </Notice>
              )}
              <ObjectionList objections={blocking.rows} />
              <Pager of={blocking} />
              {isLatest(market) && size > 0 && (
                <div class="divided stack tight unprinted">
                  {!isStable && (
                    <p class="muted small">
                      You can adopt these pairs all the same, but they will have no certificate.
                    </p>
                  )}
                  <AdoptButton primary={isStable} adoption={{ marketId: market.id, quota, ...checked }}>
                    {isStable ? 'Adopt these pairs' : 'Adopt them anyway'}
                  </AdoptButton>
                </div>
              )}
            </>
          );
        }}
      </Loaded>
    </section>
  );
}
