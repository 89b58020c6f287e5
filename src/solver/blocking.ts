import { entryOf, type Market, NONE } from '../market/market.js';
import type { Cell, Matching, Pair } from '../market/result.js';
import type { SideName } from '../market/roster.js';

export const otherSide = (side: SideName): SideName => (side === 'left' ? 'right' : 'left');

/** One side's part of a situation. */
export interface SideSituation {
  /** Each agent's partner, or NONE. */
  readonly partner: Int32Array;
  /** An agent would rather have exactly its entries before this one. */
  readonly wishesEnd: Int32Array;
  readonly cutoff: number;
}

/** Any matching, feasible or not, laid out so that each pair is judged in constant time. */
export interface Situation extends Readonly<Record<SideName, SideSituation>> {
  readonly size: number;
  readonly cutoffs: Cell;
  readonly hasFreePlace: boolean;
  readonly unacceptable: readonly Pair[];
}

/** Where a partner without an entry stands: at its place in the list as written, or last if it has none. */
function wishesEndWith(market: Market, side: SideName, agent: number, partner: number): number {
  const { start, choices } = market.roster[side];
  const [own, { person }] = [market[side], market[otherSide(side)]];
  const p = own.person[agent];
  let entry = own.start[agent];
  for (let k = start[p]; k < start[p + 1] && choices[k] !== person[partner]; k++) {
    while (entry < own.start[agent + 1] && person[own.partner[entry]] === choices[k]) entry++;
  }
  return entry;
}

export function situationOf(market: Market, quota: number, matching: Matching): Situation {
  const { left, right } = market;
  const partnerOfRight = new Int32Array(right.size).fill(NONE);
  const [leftEnd, rightEnd] = [left.start.slice(1), right.start.slice(1)];
  const unacceptable: Pair[] = [];
  let [size, t, s] = [0, 0, 0];
  for (let d = 0; d < left.size; d++) {
    const e = matching[d];
    if (e === NONE) continue;
    size++;
    t = d + 1;
    s = Math.max(s, e + 1);
    partnerOfRight[e] = d;
    const entry = entryOf(left, d, e);
    if (entry === NONE) unacceptable.push([d, e]);
    leftEnd[d] = entry === NONE ? wishesEndWith(market, 'left', d, e) : entry;
    rightEnd[e] = entry === NONE ? wishesEndWith(market, 'right', e, d) : left.twin[entry];
  }
  return {
    left: { partner: matching, wishesEnd: leftEnd, cutoff: t },
    right: { partner: partnerOfRight, wishesEnd: rightEnd, cutoff: s },
    size,
    cutoffs: [t, s],
    hasFreePlace: size < quota,
    unacceptable,
  };
}

/** Whether two agents are both single while the quota has a place for them. */
export function takeFreePlace({ left, right, hasFreePlace }: Situation, d: number, e: number): boolean {
  return hasFreePlace && left.partner[d] === NONE && right.partner[e] === NONE;
}

/** Whether two agents who wish for each other break cutoff stability. */
export function blocksCutoff(situation: Situation, d: number, e: number): boolean {
  return (d < situation.left.cutoff && e < situation.right.cutoff) || takeFreePlace(situation, d, e);
}

/** Whether two agents who wish for each other break pairwise stability. */
export function blocksPairwise(situation: Situation, d: number, e: number): boolean {
  const ofD = situation.left.partner[d];
  const ofE = situation.right.partner[e];
  if (ofD === NONE) return ofE === NONE ? situation.hasFreePlace : d < ofE;
  return ofE !== NONE || e < ofD;
}

/** Visits the pairs who wish for each other, by left merit rank and then down that agent's list. */
export function eachWishingPair(
  { left }: Market,
  situation: Situation,
  visit: (d: number, e: number) => void,
): void {
  const [leftEnd, rightEnd] = [situation.left.wishesEnd, situation.right.wishesEnd];
  for (let d = 0; d < left.size; d++) {
    for (let k = left.start[d]; k < leftEnd[d]; k++) {
      if (left.twin[k] < rightEnd[left.partner[k]]) visit(d, left.partner[k]);
    }
  }
}
