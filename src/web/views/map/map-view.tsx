import type { JSX } from 'preact';
import { Chart } from '../../charts/chart.js';
import { heatMap } from '../../charts/heat-map.js';
import { type Cell, windowAround } from '../../charts/staircase.js';
import { graphql } from '../../client/graphql.js';
import { request } from '../../client/request.js';
import { useAction } from '../../client/use-action.js';
import { part, useQuery } from '../../client/use-query.js';
import { Card } from '../../components/card.js';
import { Segments } from '../../components/fields.js';
import { Empty, FailureNotice, Loaded } from '../../components/states.js';
import { here, navigate } from '../../navigation/location.js';
import { counted, figure } from '../../wording.js';
import { choosing, type Study } from '../study/study.js';
import { cellName, MapKey } from './map-key.js';

const CLOSE_UP = 16;
const MOST_GROUPS = 150;

const MAP = graphql(`
  query Map($marketId: ID!, $runId: ID!, $key: String!, $window: WindowInput!, $groups: Int!) {
    market(id: $marketId) {
      grid(window: $window, maxSide: 40) {
        lefts
        rights
        leftIds
        rightIds
        sizes
      }
      matching(key: $key) {
        staircase {
          cornerCount
          corners {
            left
            right
          }
        }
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

function Drawn({ study, zoomed }: { study: Study; zoomed: boolean }): JSX.Element {
  const { market, quota, run, stableSet, chosen } = study;
  const whole = { left: market.left.agents, right: market.right.agents };
  const longest = Math.max(whole.left, whole.right);
  const window = windowAround(chosen.cutoffs, zoomed ? CLOSE_UP : longest, whole);
  const query = useQuery(MAP, {
    marketId: market.id,
    runId: run.id,
    key: chosen.key,
    window,
    groups: MOST_GROUPS,
  });
  const map = part(
    query,
    ({ market, run }) =>
      market &&
      run?.stableSet && { ...market, groups: run.stableSet.groupSample.map(({ cutoffs }) => cutoffs) },
  );
  const picking = useAction();
  const pick = (cell: Cell): void =>
    picking.run(async () => {
      const data = await request(FIRST_OF_GROUP, { runId: run.id, cell });
      const key = data.run?.stableSet?.groupSample[0]?.matchings.nodes[0].key;
      if (key !== undefined) navigate(here(choosing(study, key)));
    });

  return (
    <div class="columns aside">
      <Card
        title="How far down the merit lists?"
        lead="Each square stops both merit lists at the people of its row and column, and shows how many pairs those people would form."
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
              cutoffs: chosen.cutoffs,
              maximalPairs: staircase.corners,
            };
            const [rows, columns] = [
              shown.to.left - shown.from.left + 1,
              shown.to.right - shown.from.right + 1,
            ];
            const thinned = grid.lefts.length < rows || grid.rights.length < columns;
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
                  label={`Map of ${figure(rows)} by ${figure(columns)} squares, with ${counted(marked.length, 'group')} of stable matchings marked. The chosen matching stops at ${cellName(study, chosen.cutoffs)}.`}
                  options={(width) => heatMap(picture, width)}
                  onPick={pickNear}
                />
                {(thinned || groups.length === MOST_GROUPS) && (
                  <p class="muted small">
                    Thinned to {grid.lefts.length} × {grid.rights.length} squares and {figure(groups.length)}{' '}
                    of the {counted(stableSet.groupCount, 'group')}. The close-up shows every square.
                  </p>
                )}
                {marked.length > 0 && (
                  <label class="field">
                    <span>
                      Select a ring to draw its matching at quota {figure(quota)}, or choose it here
                    </span>
                    <select
                      value={marked.findIndex(
                        ({ left, right }) => left === chosen.cutoffs.left && right === chosen.cutoffs.right,
                      )}
                      onChange={(event) => pick(marked[Number(event.currentTarget.value)])}
                    >
                      <option value={-1} hidden>
                        {cellName(study, chosen.cutoffs)}
                      </option>
                      {marked.map((cell, at) => (
                        <option value={at}>{cellName(study, cell)}</option>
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
      <MapKey study={study} staircase={map.data?.matching.staircase} />
    </div>
  );
}

export function MapView({ study }: { study: Study }): JSX.Element {
  const { left, right } = study.market;
  if (left.agents === 0 || right.agents === 0) {
    return (
      <Card title="The map">
        <Empty>One side has nobody who can be hired, so there is nothing to draw.</Empty>
      </Card>
    );
  }
  return <Drawn study={study} zoomed={study.parameters.get('zoom') === 'in'} />;
}
