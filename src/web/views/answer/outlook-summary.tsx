import type { JSX } from 'preact';
import { graphql } from '../../client/graphql.js';
import { part, useQuery } from '../../client/use-query.js';
import { Loaded } from '../../components/states.js';
import { counted, figure } from '../../wording.js';
import { OutlookMark, Person } from '../solution/person.js';
import type { Solution } from '../solution/solution.js';

const FIRST_NAMES = graphql(`
  fragment FirstNames on PersonOutlookConnection {
    totalCount
    nodes {
      side
      id: personId
    }
  }
`);

const SUMMARY = graphql(
  `
    query OutlookSummary($runId: ID!) {
      run(id: $runId) {
        stableSet {
          ALWAYS: outlook(hired: ALWAYS, first: 4) {
            ...FirstNames
          }
          SOMETIMES: outlook(hired: SOMETIMES, first: 4) {
            ...FirstNames
          }
          NEVER: outlook(hired: NEVER, first: 4) {
            ...FirstNames
          }
        }
      }
    }
  `,
  [FIRST_NAMES],
);

export function OutlookSummary({ solution }: { solution: Solution }): JSX.Element {
  const query = useQuery(SUMMARY, { runId: solution.run.id });
  return (
    <Loaded from={part(query, (data) => data.run?.stableSet)}>
      {(summary) => (
        <ul class="list">
          {(['ALWAYS', 'SOMETIMES', 'NEVER'] as const).map((hired) => {
            const { totalCount, nodes } = summary[hired];
            const more = totalCount - nodes.length;
            return (
              <li>
                <p class="row spread">
                  <strong>
                    <OutlookMark outlook={hired} />
                  </strong>
                  <span class="muted">{totalCount === 0 ? 'nobody' : counted(totalCount, 'person')}</span>
                </p>
                <p class="names small">
                  {nodes.map(({ side, id }, at) => (
                    <>
                      {at > 0 && ', '}
                      <Person solution={solution} side={side} id={id} />
                    </>
                  ))}
                  {more > 0 && (
                    <>
                      {' '}
                      and <a href={solution.link('people', { hired })}>{figure(more)} more</a>
                    </>
                  )}
                </p>
              </li>
            );
          })}
        </ul>
      )}
    </Loaded>
  );
}
