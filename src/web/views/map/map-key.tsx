import type { JSX } from 'preact';
import { type Grid, rankName } from '../../charts/heat-map.js';
import type { Cell } from '../../charts/staircase.js';
import { Card } from '../../components/card.js';
import { atQuota, counted, figure } from '../../wording.js';
import { chosenName, type Solution } from '../solution/solution.js';

const MOST_LISTED = 6;

/** The last person on each side of a square: by rank, and by name where the map has it. */
export function cellNames(grid: Grid, { left, right }: Cell): [string, string] {
  return [
    rankName(left, grid.leftIds[grid.lefts.indexOf(left)]),
    rankName(right, grid.rightIds[grid.rights.indexOf(right)]),
  ];
}

interface Props {
  solution: Solution;
  grid: Grid;
  staircase: { readonly corners: readonly Cell[]; readonly cornerCount: number };
}

export function MapKey({ solution, grid, staircase }: Props): JSX.Element {
  const { market, quota, stableSet, link } = solution;
  const corners = staircase.corners.slice(0, MOST_LISTED);
  const more = staircase.cornerCount - corners.length;
  const [fewest, most] = [grid.sizes[0][0], grid.sizes.at(-1)!.at(-1)!];
  return (
    <Card title="Reading the map">
      <ul class="list key">
        <li class="size">
          <p>
            <strong>Pairs formed.</strong>{' '}
            {fewest === most
              ? `Every square has ${figure(most)}.`
              : `From ${figure(fewest)} in the faintest square to ${figure(most)} in the bluest.`}
          </p>
        </li>
        <li class="group">
          <p>
            <strong>
              {counted(stableSet.groupCount, 'group')} {atQuota(quota)}.
            </strong>{' '}
            A ring marks the last person matched on each list, in one or more of the stable matchings.
          </p>
        </li>
        <li class="stairs">
          <p>
            <strong>The staircase.</strong> The thick ring is that of{' '}
            <a href={link('answer')}>{chosenName(solution)}</a>. Its pairs would stand in any of these
            squares.
          </p>
        </li>
        <li class="corner">
          <div class="stack tight">
            <p>
              <strong>Maximal pairs.</strong> The staircase’s corners: the furthest down both lists that you
              could have looked and still defended those pairs.
            </p>
            <table class="corners small" aria-label="Maximal pairs">
              <thead>
                <tr>
                  <th>{market.sides.LEFT.One}</th>
                  <th>{market.sides.RIGHT.One}</th>
                </tr>
              </thead>
              <tbody>
                {corners.map((corner) => (
                  <tr>
                    {cellNames(grid, corner).map((name) => (
                      <td>{name}</td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
            {more > 0 && <p class="muted small">and {figure(more)} more</p>}
          </div>
        </li>
      </ul>
    </Card>
  );
}
