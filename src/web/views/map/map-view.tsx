import type { JSX } from 'preact';
import { Chart } from '../../charts/chart.js';
import { heatMap } from '../../charts/heat-map.js';
import { type Cell, windowAround } from '../../charts/staircase.js';
import { graphql } from '../../client/graphql.js';
import { request } from '../../client/request.js';
import { useAction } from '../../client/use-action.js';
import { both, part, useQuery } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { Segments } from '../../components/fields.js';
import { Empty, FailureNotice, Loaded } from '../../components/states.js';
import { here, navigate } from '../../navigation/location.js';
import { atQuota, counted, figure, matchingCount } from '../../wording.js';
import { selectionByKey, type Solution } from '../solution/solution.js';
import { cellNames, MapKey } from './map-key.js';

const CLOSE_UP = 12;
/** Each column of the map costs about one pass over the acceptable pairs. */
const squaresFor = (acceptablePairs: number): number => (acceptablePairs > 500_000 ? 20 : 40);
const MOST_GROUPS = 150;

const MAP = graphql(`
  query Map($marketId: ID!, $runId: ID!, $window: WindowInput!, $squares: Int!, $groups: Int!) {
    market(id: $marketId) {
      grid(window: $window, maxSide: $squares) {
        lefts
        rights
        leftIds
        rightIds
        sizes
      }
    }
    run(id: $runId) {
      stableSet {
        groupSample(max: $groups, window: $window) {
          cutoffs {
            left
            right
          }
          count
          countIsExact
        }
      }
    }
  }
`);

const STAIRCASE = graphql(`
  query Staircase($marketId: ID!, $key: String!) {
    market(id: $marketId) {
      matching(key: $key) {
        staircase {
          from {
            left
            right
          }
          cornerCount
          corners {
            left
            right
          }
        }
      }
    }
  }
`);

const FIRST_OF_GROUP = graphql(`
  query FirstOfGroup($runId: ID!, $cell: CellInput!) {
    run(id: $runId) {
      stableSet {
        groupSample(max: 1, window: { from: $cell, to: $cell }) {
          matchings(first: 1) {
            nodes {
              key
            }
          }
        }
      }
    }
  }
`);

function CutoffMap({ solution, zoomed }: { solution: Solution; zoomed: boolean }): JSX.Element {
  const { market, quota, run, stableSet, chosen } = solution;
  const whole = { left: market.left.eligible, right: market.right.eligible };
  const longest = Math.max(whole.left, whole.right);
  const window = windowAround(chosen.cutoffs, zoomed ? CLOSE_UP : longest, whole);
  const query = useQuery(MAP, {
    marketId: market.id,
    runId: run.id,
    window,
    squares: squaresFor(market.acceptablePairs),
    groups: MOST_GROUPS,
  });
  // Asked apart from the grid, which stays as it is when another ring is chosen.
  const stairs = useQuery(STAIRCASE, { marketId: market.id, key: chosen.key });
  const map = part(
    both(query, stairs),
    ([{ market, run }, { market: drawn }]) =>
      market &&
      drawn &&
      run?.stableSet && {
        ...market,
        ...drawn,
        groups: run.stableSet.groupSample.map(({ cutoffs, ...group }) => ({ ...cutoffs, ...group })),
      },
  );
  const picking = useAction();
  const pick = ({ left, right }: Cell): void =>
    picking.run(async () => {
      const data = await request(FIRST_OF_GROUP, { runId: run.id, cell: { left, right } });
      const key = data.run?.stableSet?.groupSample[0]?.matchings.nodes[0].key;
      if (key !== undefined) navigate(here(selectionByKey(solution, key)));
    });

  return (
    <div class="columns aside">
      <Card
        title="How far down the merit lists?"
        lead="Imagine reading each merit list only so far. A square shows how many pairs would form among the people down to its row and across to its column."
        actions={
          longest > CLOSE_UP && (
            <Segments
              label="Zoom"
              value={zoomed}
              onChange={(zoom) => navigate(here({ zoom: zoom ? 'in' : null }))}
              options={[
                [false, 'Everyone'],
                [true, 'Close up'],
              ]}
            />
          )
        }
      >
        <Loaded from={map}>
          {({ grid, groups, matching: { staircase } }) => {
            // While the next window loads, the last one stays.
            const shown = {
              from: { left: grid.lefts[0], right: grid.rights[0] },
              to: { left: grid.lefts.at(-1)!, right: grid.rights.at(-1)! },
            };
            const marked = groups.filter(({ left }) => left > 0);
            const picture = {
              sides: market.sides,
              window: shown,
              grid,
              groups: marked,
              cutoffs: staircase.from,
              maximalPairs: staircase.corners,
            };
            const [rows, columns] = [
              shown.to.left - shown.from.left + 1,
              shown.to.right - shown.from.right + 1,
            ];
            const thinned = grid.lefts.length < rows || grid.rights.length < columns;
            const stop = (cell: Cell): string => cellNames(grid, cell).join(' and ');
            const distance = (cell: Cell, right: number, left: number): number =>
              Math.max(
                Math.abs(cell.left - left) / Math.max(0.5, rows / 50),
                Math.abs(cell.right - right) / Math.max(0.5, columns / 50),
              );
            const pickNear = (x: number, y: number): void => {
              const [nearest] = marked.toSorted((a, b) => distance(a, x, y) - distance(b, x, y));
              if (nearest && distance(nearest, x, y) <= 1) pick(nearest);
            };
            return (
              <>
                <Chart
                  label={`Map of ${figure(rows)} by ${figure(columns)} squares, with ${counted(marked.length, 'group')} of stable matchings marked. The chosen matching stops at ${stop(chosen.cutoffs)}.`}
                  options={(width) => heatMap(picture, width)}
                  onPick={pickNear}
                />
                {market.fixed.totalCount > 0 && (
                  <p class="muted small">The squares do not count fixed pairs.</p>
                )}
                {(thinned || groups.length === MOST_GROUPS) && (
                  <p class="muted small">
                    Thinned to {grid.lefts.length} × {grid.rights.length} squares and {figure(groups.length)}{' '}
                    of the {counted(stableSet.groupCount, 'group')}. The close-up shows every square.
                  </p>
                )}
                {marked.length > 0 && (
                  <label class="field unprinted">
                    <span>Select a ring to draw its matching {atQuota(quota)}, or choose it here</span>
                    <select
                      value={marked.findIndex(
                        ({ left, right }) => left === chosen.cutoffs.left && right === chosen.cutoffs.right,
                      )}
                      onChange={(event) => pick(marked[Number(event.currentTarget.value)])}
                    >
                      <option value={-1} hidden>
                        Down to {stop(chosen.cutoffs)}
                      </option>
                      {marked.map((cell, at) => (
                        <option value={at}>
                          Down to {stop(cell)}: {matchingCount(cell)}
                        </option>
                      ))}
                    </select>
                  </label>
                )}
              </>
            );
          }}
        </Loaded>
        {picking.failure && <FailureNotice failure={picking.failure} />}
      </Card>
      {map.data && (
        <MapKey solution={solution} grid={map.data.grid} staircase={map.data.matching.staircase} />
      )}
    </div>
  );
}

export function MapView({ solution }: { solution: Solution }): JSX.Element {
  const { left, right } = solution.market;
  if (solution.quota === null) {
    return (
      <Card title="The map">
        <Empty>The map shows where a quota draws the line on merit. Enter a quota to see it.</Empty>
      </Card>
    );
  }
  if (left.eligible === 0 || right.eligible === 0) {
    return (
      <Card title="The map">
        <Empty>One side has nobody who can be matched, so there is nothing to draw.</Empty>
      </Card>
    );
  }
  return <CutoffMap solution={solution} zoomed={solution.parameters.get('zoom') === 'in'} />;
}
