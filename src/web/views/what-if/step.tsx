import type { JSX } from 'preact';
import { graphql, PAGE_INFO } from '../../client/graphql.js';
import { useList } from '../../client/use-list.js';
import { part } from '../../client/use-query.js';
import { useRun } from '../../client/use-run.js';
import { Card } from '../../components/card.js';
import { Download } from '../../components/download.js';
import { Pager } from '../../components/pager.js';
import { RunResult } from '../../components/progress.js';
import { Loaded } from '../../components/states.js';
import { VerdictWarning, RunBadge } from '../../components/verdict.js';
import { figure, type Sides } from '../../wording.js';
import type { Market } from '../market.js';
import { OutlookMark } from '../solution/person.js';

const STEP = graphql(
  `
    query StepResult($runId: ID!, $first: Int, $after: String) {
      run(id: $runId) {
        step {
          from
          to
          downloadUrl
          kept {
            count
            countIsExact
          }
          lost {
            count
            countIsExact
          }
          gained {
            count
            countIsExact
          }
          outlookChanges(first: $first, after: $after) {
            totalCount
            pageInfo {
              ...More
            }
            nodes {
              side
              id: personId
              from
              to
            }
          }
        }
      }
    }
  `,
  [PAGE_INFO],
);

const PARTS = { kept: 'Still stable', lost: 'No longer stable', gained: 'Newly stable' } as const;

function StepChanges({ runId, sides }: { runId: string; sides: Sides }): JSX.Element {
  const changes = useList(STEP, { runId }, (data) => data.run?.step?.outlookChanges, { pageSize: 6 });
  return (
    <Loaded from={part(changes.query, (data) => data.run?.step)}>
      {(step) => (
        <>
          <dl class="tally">
            {(['kept', 'lost', 'gained'] as const).map((name) => (
              <div class="row spread">
                <dt>{PARTS[name]}</dt>
                <dd>
                  <strong>
                    {!step[name].countIsExact && 'at least '}
                    {figure(step[name].count)}
                  </strong>
                </dd>
              </div>
            ))}
          </dl>
          <h3>{changes.total === 0 ? 'Nobody’s outlook changes' : 'Whose outlook changes'}</h3>
          {changes.rows.length > 0 && (
            <ul class="list">
              {changes.rows.map(({ side, id, from, to }) => (
                <li>
                  <bdi class="person">{id}</bdi> <span class="muted small">{sides[side].one}</span>
                  <p class="small">
                    <OutlookMark outlook={to} />
                    <span class="muted">, was {from.toLowerCase()}</span>
                  </p>
                </li>
              ))}
            </ul>
          )}
          <Pager of={changes} />
          <div class="row">
            <Download url={step.downloadUrl} name={`step-${step.from}-to-${step.to}.csv`}>
              This step (CSV)
            </Download>
          </div>
        </>
      )}
    </Loaded>
  );
}

export function Step({ market, from, to }: { market: Market; from: number; to: number }): JSX.Element {
  const live = useRun({ kind: 'STEP', marketId: market.id, from, to });
  return (
    <Card
      title="Your other options"
      lead={`What becomes of all the stable matchings at quota ${figure(to)}.`}
    >
      {live.run?.verdict === 'CERTIFIED' && (
        <p>
          <RunBadge run={live.run} />
        </p>
      )}
      <VerdictWarning verdict={live.run?.verdict} />
      <RunResult of={live} doing="Comparing…">
        {({ id }) => <StepChanges runId={id} sides={market.sides} />}
      </RunResult>
    </Card>
  );
}
