import { eachPair, entryOf, type Market, pairsOf } from '../market/market.js';
import { classify, type Group, type Measured, type StableSet } from '../market/result.js';
import { byCutoffs, groupSet } from './groups.js';

/** Lower for the left side's better matchings. Their best in any sublattice has the lowest. */
function leftEntrySum(market: Market, { matching }: Measured): number {
  let sum = 0;
  eachPair(market, matching, (d, e) => (sum += entryOf(market.left, d, e)));
  return sum;
}

/** The groups, outlook and recommended matching of a stable set whose matchings are all at hand. */
export function stableSetOf(
  market: Market,
  quota: number,
  matchings: readonly Measured[],
): StableSet<number> {
  const groups = new Map<string, Group>();
  const [hiredLeft, hiredRight] = [new Int32Array(market.left.size), new Int32Array(market.right.size)];
  for (const { matching, cutoffs, size, meritSum } of matchings) {
    const count = (groups.get(cutoffs.join())?.count ?? 0n) + 1n;
    groups.set(cutoffs.join(), { cutoffs, size, meritSum, count, countIsExact: true });
    const pairs = pairsOf(market, matching);
    for (const d of new Set(pairs.map((pair) => pair[0]))) hiredLeft[d]++;
    for (const e of new Set(pairs.map((pair) => pair[1]))) hiredRight[e]++;
  }

  const compare = (a: Measured, b: Measured): number =>
    b.size - a.size ||
    a.meritSum - b.meritSum ||
    a.rankSum - b.rankSum ||
    byCutoffs(a.cutoffs, b.cutoffs) ||
    leftEntrySum(market, a) - leftEntrySum(market, b);
  return {
    quota,
    ...groupSet([...groups.values()].sort((a, b) => byCutoffs(a.cutoffs, b.cutoffs))),
    outlook: { left: classify(hiredLeft, matchings.length), right: classify(hiredRight, matchings.length) },
    recommended: matchings.reduce((best, each) => (compare(each, best) < 0 ? each : best)),
  };
}
