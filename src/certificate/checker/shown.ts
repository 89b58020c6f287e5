import { entryOf, type Market, NONE } from '../../market/market.js';
import { nameOf } from '../../market/names.js';
import type { Cell, Measured } from '../../market/result.js';
import type { SolveClaimName } from '../claim.js';
import { isIndex } from './rules.js';

export type Fault = (claim: SolveClaimName, reason: string) => void;

/** Holds one matching of the answer, and all that is said of it, to the definitions. Needs no witness. */
export function checkShown(market: Market, quota: number, shown: Measured, fault: Fault): void {
  const { left, right } = market;
  const { matching } = shown;
  const infeasible = (reason: string): void => {
    fault('cutoff-stable', reason);
    fault('pairwise-stable', reason);
    fault('maximal-pairs', reason);
  };
  if (matching.length !== left.size) return infeasible('A matching is not one of this market.');

  // Each agent's entry for its partner, or the end of its list.
  const [ofLeft, ofRight] = [left.start.slice(1), right.start.slice(1)];
  const partnerOfRight = new Int32Array(right.size).fill(NONE);
  let [size, t, s, meritSum, rankSum] = [0, 0, 0, 0, 0];
  for (let d = 0; d < left.size; d++) {
    const e = matching[d];
    if (e === NONE) continue;
    const entry = isIndex(e, right.size) ? entryOf(left, d, e) : NONE;
    if (entry === NONE || partnerOfRight[e] !== NONE) {
      return infeasible(
        `${nameOf(market, 'left', d)} has a partner who is not acceptable, or is in two pairs.`,
      );
    }
    ofLeft[d] = entry;
    ofRight[e] = left.twin[entry];
    partnerOfRight[e] = d;
    size++;
    t = d + 1;
    s = Math.max(s, e + 1);
    meritSum += d + 1 + e + 1;
    rankSum += left.place[entry] + right.place[left.twin[entry]];
  }
  if (size > quota) return infeasible(`A matching has ${size} pairs, and the quota is ${quota}.`);
  if (
    [size, t, s, meritSum, rankSum].join() !==
    [shown.size, ...shown.cutoffs, shown.meritSum, shown.rankSum].join()
  ) {
    fault('cutoff-stable', "A matching's size, cutoffs, meritSum or rankSum is not as reported.");
  }

  const blocks = (claim: SolveClaimName, d: number, e: number): void =>
    fault(claim, `${nameOf(market, 'left', d)} and ${nameOf(market, 'right', e)} block a reported matching.`);
  // With the first d left agents, the matching is stable with up to `columns` right agents.
  let columns = right.size;
  const corners: Cell[] = [];
  for (let d = 0; d < left.size; d++) {
    const before = columns;
    for (let k = left.start[d]; k < ofLeft[d]; k++) {
      const e = left.partner[k];
      if (left.twin[k] >= ofRight[e]) continue;
      // d and e wish for each other.
      const ofD = matching[d];
      const ofE = partnerOfRight[e];
      const fillPlace = ofD === NONE && ofE === NONE && size < quota;
      const displace = ofD === NONE ? d < ofE : ofE !== NONE || e < ofD;
      if (fillPlace || (d < t && e < s)) blocks('cutoff-stable', d, e);
      if (fillPlace || displace) blocks('pairwise-stable', d, e);
      columns = Math.min(columns, e);
    }
    if (columns < before && d >= t && before >= s) corners.push([d, before]);
  }
  if (columns >= s) corners.push([left.size, columns]);
  if (corners.join(' ') !== shown.maximalPairs.join(' ')) {
    fault(
      'maximal-pairs',
      `A matching's maximal pairs are ${JSON.stringify(corners)}, and not those reported.`,
    );
  }
}
