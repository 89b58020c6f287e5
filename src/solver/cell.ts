import type { Market } from '../market/market.js';
import type { Cell, Group } from '../market/result.js';
import { counter } from './count.js';
import { DeferredAcceptance } from './deferred-acceptance.js';
import { rolesOf } from './roles.js';
import { sweep, tourOf } from './tour.js';

/** The size of cell (lefts[i], rights[j]) at [i][j]. Both lists ascend, and lie on the grid. */
export function cellSizes(market: Market, lefts: readonly number[], rights: readonly number[]): number[][] {
  const sizes = lefts.map(() => rights.map(() => 0));
  const isLeft = market.single === 'left';
  const [rows, columns] = isLeft ? [lefts, rights] : [rights, lefts];
  const run = new DeferredAcceptance(rolesOf(market));
  while (run.proposerCount < rows[0]) run.admitProposer();
  for (let j = columns.length - 1; j >= 0; j--) {
    while (run.receiverCount > columns[j]) run.dismissReceiver();
    run.mark();
    rows.forEach((row, i) => {
      while (run.proposerCount < row) run.admitProposer();
      sizes[isLeft ? i : j][isLeft ? j : i] = run.size;
    });
    run.undo();
    run.touched.length = 0;
  }
  return sizes;
}

/** The number of pairs, fixed ones too, in every ordinary stable matching. No stable matching at any quota has more. */
export function wholeSize(market: Market): number {
  return cellSizes(market, [market.left.size], [market.right.size])[0][0] + market.fixed.length;
}

/** The stable matchings of any cell on the grid, as a group whose `cutoffs` is that cell, tight or not. A cell's size leaves out the fixed pairs. */
export function solveCell(market: Market, cell: Cell): Group {
  const tour = tourOf(market, [cell]);
  const [meritSum] = tour.meritSums;
  const groups: Group[] = [];
  sweep(market, tour, (_, lattice) => {
    const { count, countIsExact } = counter()(lattice);
    groups.push({ cutoffs: cell, size: tour.sizes[0], meritSum, count, countIsExact });
  });
  return groups[0];
}
