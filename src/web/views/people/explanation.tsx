import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { graphql, PAGE_INFO } from '../../client/graphql.js';
import { useList } from '../../client/use-list.js';
import { part } from '../../client/use-query.js';
import { Notice } from '../../components/notice.js';
import { Pager } from '../../components/pager.js';
import { Loaded } from '../../components/states.js';
import { VerdictWarning } from '../../components/verdict.js';
import { here } from '../../navigation/location.js';
import { PrintButton } from '../../print/print-button.js';
import { figure, ordinal, otherSide, publicName, type Side, withoutOverrides } from '../../wording.js';
import { OutlookMark, Person } from '../solution/person.js';
import { chosenName, type Solution } from '../solution/solution.js';
import { useSafeToSend } from './safe-to-send.js';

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
                  id: personId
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

interface Props {
  solution: Solution;
  side: Side;
  id: string;
}

function Letter({ solution, side, id, discreet }: Props & { discreet: boolean }): JSX.Element {
  const choices = useList(
    EXPLAIN,
    { runId: solution.run.id, key: solution.chosen.key, side, id, discreet },
    (data) => data.run?.stableSet?.matching?.explain.choices,
    { pageSize: 6 },
  );
  return (
    <Loaded from={part(choices.query, (data) => data.run?.stableSet)}>
      {({
        outlookOf,
        matching: {
          explain: { meritRank, hired, summary },
        },
      }) => (
        <>
          <p class="row spread unprinted">
            <span class="muted">
              {solution.market.sides[side].One},{' '}
              {meritRank === null ? 'not eligible' : `merit rank ${figure(meritRank)}`}
            </span>
            <OutlookMark outlook={outlookOf} />
          </p>
          <Notice
            tone={hired ? 'good' : 'plain'}
            title={
              <>
                {hired ? 'Matched' : 'Not matched'}
                <span class="unprinted"> in {chosenName(solution)}</span>
              </>
            }
          >
            <p>{withoutOverrides(summary)}</p>
          </Notice>
          {choices.rows.length > 0 && (
            <>
              <h3>{hired ? 'Why not a higher choice?' : 'What happened with each choice?'}</h3>
              <ol class="list">
                {choices.rows.map((choice) => (
                  <li>
                    <p class="unprinted">
                      <span class="muted">{ordinal(choice.rank)} choice:</span>{' '}
                      <Person solution={solution} side={otherSide(side)} id={choice.id} />
                    </p>
                    <p>{withoutOverrides(choice.reason)}</p>
                  </li>
                ))}
              </ol>
              <Pager of={choices} />
            </>
          )}
        </>
      )}
    </Loaded>
  );
}

/** One person's result as a letter to them. It is a `sheet`, so nothing else on the page is printed with it. */
export function Explanation(props: Props): JSX.Element {
  const { market, run, parameters } = props.solution;
  const [safe, setSafe] = useSafeToSend(parameters);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  return (
    <section class="card sheet explanation" aria-label="Explanation">
      <p class="printed letterhead">
        <bdi>{publicName(market.name)}</bdi>
      </p>
      <h2 ref={heading} tabIndex={-1}>
        <bdi>{props.id}</bdi>
      </h2>
      {run.verdict && run.verdict !== 'CERTIFIED' && (
        <div class="printed">
          <VerdictWarning verdict={run.verdict} />
        </div>
      )}
      {/* The key keeps the candid letter from standing under the tick while the safe one loads. */}
      <Letter key={safe} {...props} discreet={safe} />
      <div class="divided stack tight unprinted">
        <label class="tick small">
          <input type="checkbox" checked={safe} onChange={() => setSafe(!safe)} />
          Safe to send: hide other people’s choices and merit
        </label>
        <p class="row">
          <PrintButton>Print this letter</PrintButton>
          <a href={here({ side: null, person: null })}>Close the letter</a>
        </p>
      </div>
    </section>
  );
}
