import type { Market } from '../market/market.js';
import type { Cell, Group } from '../market/result.js';
import { counter } from './count.js';
import { DeferredAcceptance } from './deferred-acceptance.js';
import { meritSums } from './optimum.js';
import { sweep, tourOf } from './tour.js';

/** The size of cell (lefts[i], rights[j]) at [i][j]. Both lists ascend, and lie on the grid. */
export function cellSizes(market: Market, lefts: readonly number[], rights: readonly number[]): number[][] {
  const sizes = lefts.map(() => rights.map(() => 0));
  const run = new DeferredAcceptance(market.left, market.right);
  while (run.proposerCount < lefts[0]) run.admitProposer();
  for (let j = rights.length - 1; j >= 0; j--) {
    while (run.receiverCount > rights[j]) run.dismissReceiver();
    run.setOut();
    lefts.forEach((t, i) => {
      while (run.proposerCount < t) run.admitProposer();
      sizes[i][j] = run.size;
    });
    run.comeBack();
    run.touched.length = 0;
  }
  return sizes;
}

/** The stable matchings of any cell on the grid, as a group whose `cutoffs` is that cell, tight or not. */
export function solveCell(market: Market, cell: Cell): Group {
  const tour = tourOf(market, [cell]);
  const [meritSum] = meritSums(market, tour.trace);
  const groups: Group[] = [];
  sweep(market, tour, (_, stop) => {
    const { count, countIsExact } = counter()(stop);
    groups.push({ cutoffs: cell, size: tour.sizes[0], meritSum, count, countIsExact });
  });
  return groups[0];
}
