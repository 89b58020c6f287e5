/** What can be read off one matching by adding up. */
import { eachPair, entryOf, type Market, NONE } from '../market/market.js';
import { nameOf } from '../market/names.js';
import type { Cell, Matching } from '../market/result.js';
import { otherSide } from '../market/roster.js';

export interface Tally {
  /** With the fixed pairs, which count in no other measure. */
  readonly size: number;
  readonly cutoffs: Cell;
  readonly meritSum: number;
  readonly rankSum: number;
}

export function cellText([t, s]: Cell): string {
  return `(${t}, ${s})`;
}

export function pairText(market: Market, d: number, e: number): string {
  return `${nameOf(market, 'left', d)} and ${nameOf(market, 'right', e)}`;
}

/** Whether every agent in it exists, so that it can be shown with names. */
export function fitsMarket(market: Market, matching: Matching): boolean {
  const partners = market[otherSide(market.single)].size;
  return matching.length === market[market.single].size && matching.every((b) => b >= NONE && b < partners);
}

/** Why this is not a matching of acceptable pairs, or null if it is one. */
export function flawOf(market: Market, matching: Matching): string | null {
  if (!fitsMarket(market, matching)) return 'It is not a matching of this market.';
  const other = otherSide(market.single);
  const seats = market[other].capacity.slice();
  for (const [a, b] of matching.entries()) {
    if (b === NONE) continue;
    if (entryOf(market[market.single], a, b) === NONE) {
      const pair = market.single === 'left' ? pairText(market, a, b) : pairText(market, b, a);
      return `${pair} are not an acceptable pair.`;
    }
    if (seats[b]-- === 0) return `${nameOf(market, other, b)} has more partners than seats.`;
  }
  return null;
}

/** What the pair at an entry of the single side adds to a rankSum. */
export function ranksAt(market: Market, entry: number): number {
  const { place, twin } = market[market.single];
  return place[entry] + market[otherSide(market.single)].place[twin[entry]];
}

/** For a matching without a flaw. */
export function tally(market: Market, matching: Matching): Tally {
  let [size, t, s, meritSum, rankSum] = [market.fixed.length, 0, 0, 0, 0];
  eachPair(market, matching, (d, e) => {
    size++;
    t = Math.max(t, d + 1);
    s = Math.max(s, e + 1);
    meritSum += d + 1 + (e + 1);
    const entry = market.single === 'left' ? entryOf(market.left, d, e) : entryOf(market.right, e, d);
    rankSum += ranksAt(market, entry);
  });
  return { size, cutoffs: [t, s], meritSum, rankSum };
}

/** The same text for equal matchings, and for no others. */
export function matchingKey(matching: Matching): string {
  return Buffer.from(matching.buffer, matching.byteOffset, matching.byteLength).toString('latin1');
}

/** The indexes of the first two equal matchings, or null if all differ. */
export function firstRepeat(matchings: readonly Matching[]): [number, number] | null {
  const seen = new Map<string, number>();
  for (const [index, matching] of matchings.entries()) {
    const key = matchingKey(matching);
    const earlier = seen.get(key);
    if (earlier !== undefined) return [earlier, index];
    seen.set(key, index);
  }
  return null;
}
