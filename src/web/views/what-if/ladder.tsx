import type { JSX } from 'preact';
import { Chart } from '../../charts/chart.js';
import { ladderChart } from '../../charts/ladder.js';
import { graphql } from '../../client/graphql.js';
import { part, useQuery } from '../../client/use-query.js';
import { useRun } from '../../client/use-run.js';
import { RunResult } from '../../components/progress.js';
import { Loaded } from '../../components/states.js';
import { figure } from '../../wording.js';
import { averageRank, type Solution } from '../solution/solution.js';
import { ladderRange, MOST_RUNGS } from './ladder-range.js';

const LADDER = graphql(`
  query Rungs($runId: ID!, $first: Int!) {
    run(id: $runId) {
      ladder {
        saturatesAt
        rungs(first: $first) {
          nodes {
            quota
            size
            count
            countIsExact
            rankSum
          }
        }
      }
    }
  }
`);

interface Props {
  solution: Solution;
  to: number;
  choose: (quota: number) => void;
}

function Rungs({ solution, to, choose, runId }: Props & { runId: string }): JSX.Element {
  const query = useQuery(LADDER, { runId, first: MOST_RUNGS });
  return (
    <Loaded from={part(query, (data) => data.run?.ladder)}>
      {({ saturatesAt, rungs: { nodes: rungs } }) => {
        const pick = (x: number): void =>
          choose(Math.min(Math.max(Math.round(x), rungs[0].quota), rungs.at(-1)!.quota));
        const chart = (title: string, value: (rung: (typeof rungs)[number]) => number): JSX.Element => {
          const points = rungs.map((rung) => ({ quota: rung.quota, value: value(rung) }));
          return (
            <figure>
              <h3>{title}</h3>
              <Chart
                label={`${title} at each quota. The table below has the figures.`}
                options={(width) => ladderChart({ points, now: solution.quota, next: to }, width)}
                onPick={pick}
              />
            </figure>
          );
        };
        return (
          <>
            <div class="columns">
              {chart('Places filled', ({ size }) => size)}
              {chart(
                rungs.every(({ countIsExact }) => countIsExact)
                  ? 'Stable matchings'
                  : 'Stable matchings, at least',
                ({ count }) => Math.min(Number(count), 1e300),
              )}
            </div>
            <p>
              From a quota of <strong>{figure(saturatesAt)}</strong> on, more money changes nothing.
            </p>
            <details>
              <summary class="unprinted">The figures as a table</summary>
              <table class="number" aria-label="Each quota">
                <thead>
                  <tr>
                    <th>Quota</th>
                    <th>Places filled</th>
                    <th>Stable matchings</th>
                    <th>Average choice, if recommended</th>
                  </tr>
                </thead>
                <tbody>
                  {rungs.map((rung) => (
                    <tr>
                      <th scope="row">{figure(rung.quota)}</th>
                      <td>{figure(rung.size)}</td>
                      <td>
                        {!rung.countIsExact && 'at least '}
                        {figure(rung.count)}
                      </td>
                      <td>{averageRank(rung.rankSum, rung.size, solution.market)}</td>
                    </tr>
                  ))}
                </tbody>
              </table>
            </details>
          </>
        );
      }}
    </Loaded>
  );
}

export function Ladder(props: Props): JSX.Element {
  const { market, quota } = props.solution;
  const { mostPairs: most, acceptablePairs, fixed } = market;
  const range = ladderRange({ fewest: fixed.totalCount, most, acceptablePairs }, quota ?? most, props.to);
  const live = useRun({ kind: 'LADDER', marketId: market.id, ...range });
  return (
    <RunResult of={live} doing="Trying each quota…">
      {({ id }) => <Rungs {...props} runId={id} />}
    </RunResult>
  );
}
