import { eachPair, entryOf, type Market, NONE } from '../market/market.js';
import { openPlaces } from '../market/quota.js';
import type { Cell, Matching, Pair } from '../market/result.js';
import { otherSide, type SideName } from '../market/roster.js';

/** One side's part of a situation. Fixed pairs play no part, beyond the seats that they use. */
export interface SideSituation {
  /** The partner whom each agent likes least, or NONE for an agent with none. */
  readonly partner: Int32Array;
  /** Each agent's free seats. */
  readonly free: Int32Array;
  /** An agent would take exactly their entries before this one, if not together already. */
  readonly wishesEnd: Int32Array;
  /** Of the partners whom an agent likes less than their entry `k`, the worst in merit; or NONE. */
  readonly leavable: (agent: number, k: number) => number;
  readonly cutoff: number;
}

/** Any matching, feasible or not, laid out so that each pair is judged in constant time. */
export interface Situation extends Readonly<Record<SideName, SideSituation>> {
  /** With the fixed pairs. */
  readonly size: number;
  readonly cutoffs: Cell;
  /** Always true without a quota. */
  readonly hasFreePlace: boolean;
  readonly unacceptable: readonly Pair[];
  readonly areTogether: (d: number, e: number) => boolean;
}

/** Where a partner without an entry stands: at their place in the list as written, or after it if they have none. */
function standingOf(market: Market, side: SideName, agent: number, partner: number): number {
  const { start, choices } = market.roster[side];
  const [own, { person }] = [market[side], market[otherSide(side)]];
  const p = own.person[agent];
  let entry = own.start[agent];
  for (let k = start[p]; k < start[p + 1] && choices[k] !== person[partner]; k++) {
    while (entry < own.start[agent + 1] && person[own.partner[entry]] === choices[k]) entry++;
  }
  return entry;
}

function sideSituation(market: Market, side: SideName, matching: Matching): SideSituation {
  const { size, start, capacity } = market[side];
  const proposers = market[market.single];
  const [partner, worst] = [new Int32Array(size).fill(NONE), new Int32Array(size)];
  const free = capacity.slice();
  const behind = capacity.some((seats) => seats > 1) ? new Int32Array(start[size]).fill(NONE) : null;
  let cutoff = 0;
  matching.forEach((receiver, proposer) => {
    if (receiver === NONE) return;
    const [agent, other] = side === market.single ? [proposer, receiver] : [receiver, proposer];
    let k = entryOf(proposers, proposer, receiver);
    if (k === NONE) k = standingOf(market, side, agent, other);
    else if (side !== market.single) k = proposers.twin[k];
    if (k >= worst[agent]) [worst[agent], partner[agent]] = [k, other];
    if (behind && k > start[agent]) behind[k - 1] = Math.max(behind[k - 1], other);
    free[agent]--;
    cutoff = Math.max(cutoff, agent + 1);
  });
  for (let agent = 0; behind && agent < size; agent++) {
    for (let k = worst[agent] - 2; k >= start[agent]; k--) behind[k] = Math.max(behind[k], behind[k + 1]);
  }
  return {
    partner,
    free,
    wishesEnd: worst.map((k, agent) => (free[agent] > 0 ? start[agent + 1] : k)),
    leavable: (agent, k) => (behind ? behind[k] : k < worst[agent] ? partner[agent] : NONE),
    cutoff,
  };
}

/** A quota of null is no quota. `lacking` is the number of fixed pairs that the matching does not hold. */
export function situationOf(
  market: Market,
  quota: number | null,
  matching: Matching,
  lacking = 0,
): Situation {
  const [left, right] = [sideSituation(market, 'left', matching), sideSituation(market, 'right', matching)];
  const isLeft = market.single === 'left';
  const unacceptable: Pair[] = [];
  let chosen = 0;
  eachPair(market, matching, (d, e) => {
    chosen++;
    if (entryOf(market[market.single], isLeft ? d : e, isLeft ? e : d) === NONE) unacceptable.push([d, e]);
  });
  return {
    left,
    right,
    size: chosen + market.fixed.length - lacking,
    cutoffs: [left.cutoff, right.cutoff],
    hasFreePlace: chosen < openPlaces(market, quota),
    unacceptable: unacceptable.sort((a, b) => a[0] - b[0]),
    areTogether: (d, e) => (isLeft ? matching[d] === e : matching[e] === d),
  };
}

/** Whether two agents both have a free seat while the quota has a place for them. */
export function takeFreePlace({ left, right, hasFreePlace }: Situation, d: number, e: number): boolean {
  return hasFreePlace && left.free[d] > 0 && right.free[e] > 0;
}

/** Whether two agents who wish for each other break cutoff stability. */
export function blocksCutoff(situation: Situation, d: number, e: number): boolean {
  return (d < situation.left.cutoff && e < situation.right.cutoff) || takeFreePlace(situation, d, e);
}

/** Whom each of two agents would leave for the other; NONE for one who takes a free seat. */
export type Way = Readonly<Record<SideName, number>>;

/** How two agents who wish for each other, with left entry `k`, break pairwise stability. Null if they do not. */
export function pairwiseWay(market: Market, situation: Situation, d: number, k: number): Way | null {
  const e = market.left.partner[k];
  if (takeFreePlace(situation, d, e)) return { left: NONE, right: NONE };
  const [left, right] = [situation.left.leavable(d, k), situation.right.leavable(e, market.left.twin[k])];
  if (left !== NONE && right !== NONE) return { left, right };
  if (situation.left.free[d] > 0 && d < right) return { left: NONE, right };
  return situation.right.free[e] > 0 && e < left ? { left, right: NONE } : null;
}

/** Visits the pairs who wish for each other, with the left one's entry: by left merit rank, then down that list. */
export function eachWishingPair(
  { left }: Market,
  situation: Situation,
  visit: (d: number, e: number, k: number) => void,
): void {
  const [leftEnd, rightEnd] = [situation.left.wishesEnd, situation.right.wishesEnd];
  for (let d = 0; d < left.size; d++) {
    for (let k = left.start[d]; k < leftEnd[d]; k++) {
      const e = left.partner[k];
      if (left.twin[k] < rightEnd[e] && !situation.areTogether(d, e)) visit(d, e, k);
    }
  }
}
