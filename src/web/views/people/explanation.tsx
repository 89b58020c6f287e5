import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { graphql, PAGE_INFO } from '../../client/graphql.js';
import { part, useQuery } from '../../client/use-query.js';
import { Notice } from '../../components/notice.js';
import { Pager, usePages } from '../../components/pager.js';
import { Loaded } from '../../components/states.js';
import { here, navigate } from '../../navigation/location.js';
import { figure, ordinal, otherSide, type Side, withoutOverrides } from '../../wording.js';
import { OutlookMark, Person } from '../solution/person.js';
import { chosenName, type Solution } from '../solution/solution.js';

const EXPLAIN = graphql(
  `
    query Explain(
      $runId: ID!
      $key: String!
      $side: Side!
      $id: String!
      $discreet: Boolean!
      $first: Int
      $after: String
    ) {
      run(id: $runId) {
        stableSet {
          outlookOf(side: $side, id: $id)
          matching(key: $key) {
            explain(side: $side, id: $id, discreet: $discreet) {
              meritRank
              hired
              summary
              choices(first: $first, after: $after) {
                totalCount
                pageInfo {
                  ...More
                }
                nodes {
                  id
                  rank
                  reason
                }
              }
            }
          }
        }
      }
    }
  `,
  [PAGE_INFO],
);

export function Explanation({
  solution,
  side,
  id,
}: {
  solution: Solution;
  side: Side;
  id: string;
}): JSX.Element {
  const discreet = solution.parameters.has('discreet');
  const pages = usePages(6, [discreet]);
  const query = useQuery(EXPLAIN, {
    runId: solution.run.id,
    key: solution.chosen.key,
    side,
    id,
    discreet,
    ...pages.page,
  });
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  return (
    <section class="card explanation" aria-label="Explanation">
      <h2 ref={heading} tabIndex={-1}>
        <bdi>{id}</bdi>
      </h2>
      <Loaded from={part(query, (data) => data.run?.stableSet)}>
        {({
          outlookOf,
          matching: {
            explain: { meritRank, hired, summary, choices },
          },
        }) => (
          <>
            <p class="row spread">
              <span class="muted">
                {solution.market.sides[side].One},{' '}
                {meritRank === null ? 'not eligible' : `merit rank ${figure(meritRank)}`}
              </span>
              <OutlookMark outlook={outlookOf} />
            </p>
            <Notice
              tone={hired ? 'good' : 'plain'}
              title={`${hired ? 'Hired' : 'Not hired'} in ${chosenName(solution)}`}
            >
              <p>{withoutOverrides(summary)}</p>
            </Notice>
            {choices.totalCount > 0 && (
              <>
                <h3>{hired ? 'Why not a higher choice?' : 'What happened with each choice?'}</h3>
                <ol class="list">
                  {choices.nodes.map((choice) => (
                    <li>
                      <p>
                        <span class="muted">{ordinal(choice.rank)} choice:</span>{' '}
                        <Person solution={solution} side={otherSide(side)} id={choice.id} />
                      </p>
                      <p>{withoutOverrides(choice.reason)}</p>
                    </li>
                  ))}
                </ol>
                <Pager pages={pages} of={choices} total={figure(choices.totalCount)} />
              </>
            )}
            <label class="tick small">
              <input
                type="checkbox"
                checked={discreet}
                onChange={() => navigate(here({ discreet: discreet ? null : 'yes' }), { replace: true })}
              />
              Safe to send: hide other people’s choices and merit
            </label>
          </>
        )}
      </Loaded>
    </section>
  );
}
