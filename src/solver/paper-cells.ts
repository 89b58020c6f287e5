/** Cells solved by the textbook methods, for the paper's algorithm. Nothing here is shared with the walk. */

import { type Market, NONE, type Side } from '../market/market.js';
import type { Cell, Matching } from '../market/result.js';

/** Is told of the work done, in agents and list entries read, and may throw to end it. */
export type Meter = (work: number) => void;

/** What making new arrays costs, in list entries read. */
const COPY_COST = 500;

/** Deferred acceptance by `proposers` among the first `receiverCount` receivers. */
interface Offers {
  readonly proposers: Side;
  readonly receiverCount: number;
  /** Each proposer's entry for their partner, or NONE. */
  readonly entry: Int32Array;
  readonly holder: Int32Array;
  /** A receiver takes only an offer whose entry comes before this one. */
  readonly bar: Int32Array;
}

function noOffers(proposers: Side, receivers: Side, receiverCount: number, meter: Meter): Offers {
  meter(proposers.size + receivers.size);
  return {
    proposers,
    receiverCount,
    entry: new Int32Array(proposers.size).fill(NONE),
    holder: new Int32Array(receivers.size).fill(NONE),
    bar: receivers.start.slice(1),
  };
}

/** Lets `agent` propose down their list, and whoever they displace. True if that ends at a free receiver. */
function propose(offers: Offers, agent: number, meter: Meter): boolean {
  const { receiverCount, entry, holder, bar } = offers;
  const { start, partner, twin } = offers.proposers;
  while (agent !== NONE) {
    const from = entry[agent] === NONE ? start[agent] : entry[agent] + 1;
    const end = start[agent + 1];
    let k = from;
    while (k < end && (partner[k] >= receiverCount || twin[k] >= bar[partner[k]])) k++;
    meter(k - from + 1);
    entry[agent] = k < end ? k : NONE;
    if (k === end) return false;
    const displaced = holder[partner[k]];
    holder[partner[k]] = agent;
    bar[partner[k]] = twin[k];
    agent = displaced;
  }
  return true;
}

function bestFor(proposers: Side, receivers: Side, [count, receiverCount]: Cell, meter: Meter): Offers {
  const offers = noOffers(proposers, receivers, receiverCount, meter);
  for (let agent = 0; agent < count; agent++) propose(offers, agent, meter);
  return offers;
}

const matchingIn = ({ entry, proposers }: Offers): Matching =>
  entry.map((k) => (k === NONE ? NONE : proposers.partner[k]));

/** The same text for the same matching. Agents fit one code unit, because the paper's method is for small markets. */
export const keyOf = (matching: Matching): string => String.fromCharCode(...matching);

/**
 * McVitie and Wilson's method. A left agent who is not yet with their worst stable partner leaves their own, who
 * then waits for a better offer. That ends in another stable matching, and every one is reached so.
 */
function* stableMatchings(best: Offers, worst: Matching, meter: Meter): Generator<Matching> {
  const seen = new Set<string>();
  const pending = [best];
  for (let offers = pending.pop(); offers; offers = pending.pop()) {
    const matching = matchingIn(offers);
    yield matching;
    for (let d = 0; d < matching.length; d++) {
      if (matching[d] === worst[d]) continue;
      const { entry, holder, bar } = offers;
      const next = { ...offers, entry: entry.slice(), holder: holder.slice(), bar: bar.slice() };
      next.holder[matching[d]] = NONE;
      propose(next, d, meter);
      meter(COPY_COST + 8 * (entry.length + holder.length));
      const key = keyOf(matchingIn(next));
      if (!seen.has(key)) pending.push(next);
      seen.add(key);
    }
  }
}

/** A cell's size, and its stable matchings if they are asked for. */
export function openCell(
  { left, right }: Market,
  [t, s]: Cell,
  meter: Meter,
): { size: number; matchings: () => Iterable<Matching> } {
  // Every proposer who is left over reads their whole list, so the size comes from the shorter side.
  const byLeft = (): Offers => bestFor(left, right, [t, s], meter);
  const byRight = (): Offers => bestFor(right, left, [s, t], meter);
  const first = t <= s ? byLeft() : byRight();
  return {
    size: first.entry.reduce((size, k) => (k === NONE ? size : size + 1), 0),
    matchings: () =>
      t <= s
        ? stableMatchings(first, byRight().holder, meter)
        : stableMatchings(byLeft(), first.holder, meter),
  };
}

/** Whether two singles, anywhere in the market, accept each other. `ofLeft` and `ofRight` are NONE for singles. */
export function hasFreePair(
  { left }: Market,
  ofLeft: Int32Array,
  ofRight: Int32Array,
  meter: Meter,
): boolean {
  // From the worst up, since those outside a cell are the likeliest.
  for (let d = left.size - 1; d >= 0; d--) {
    for (let k = left.start[d]; ofLeft[d] === NONE && k < left.start[d + 1]; k++) {
      meter(1);
      if (ofRight[left.partner[k]] === NONE) return true;
    }
  }
  meter(left.size);
  return false;
}

/** For each s, how many left agents have an acceptable partner beyond the best s right agents. */
function reachingBeyond({ left, right }: Market): Int32Array {
  const counts = new Int32Array(right.size + 1);
  for (let d = 0; d < left.size; d++) {
    const partners = left.partner.subarray(left.start[d], left.start[d + 1]);
    counts[partners.reduce((worst, e) => Math.max(worst, e), 0)]++;
  }
  for (let s = right.size - 1; s >= 0; s--) counts[s] += counts[s + 1];
  return counts;
}

/** The cells whose stable matchings make up the stable set, found by looking at every cell up to that size. */
export function startingCells(market: Market, quota: number, meter: Meter): Cell[] {
  const { left, right } = market;
  if (quota === 0 || left.partner.length === 0) return [[0, 0]];
  const cells: Cell[] = [];
  const reaching = reachingBeyond(market);
  for (let s = 1; s <= right.size; s++) {
    // Here the quota is not filled, so all who accept somebody beyond the cell must be hired within it.
    if (s < quota && reaching[s] > s) continue;
    const offers = noOffers(left, right, s, meter);
    const { entry, holder } = offers;
    for (let t = 1, size = 0; t <= left.size; t++) {
      if (propose(offers, t - 1, meter) && ++size > quota) break;
      const isTight = entry[t - 1] !== NONE && holder[s - 1] !== NONE;
      if (isTight && (size === quota || !hasFreePair(market, entry, holder, meter))) cells.push([t, s]);
    }
  }
  return cells;
}
