/** What can be read off one matching by adding up. */
import { entryOf, type Market, NONE } from '../market/market.js';
import { nameOf } from '../market/names.js';
import type { Cell, Matching } from '../market/result.js';

export interface Tally {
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
export function fitsMarket({ left, right }: Market, matching: Matching): boolean {
  return matching.length === left.size && matching.every((e) => e >= NONE && e < right.size);
}

/** Why this is not a matching of acceptable pairs, or null if it is one. */
export function flawOf(market: Market, matching: Matching): string | null {
  if (!fitsMarket(market, matching)) return 'It is not a matching of this market.';
  const taken = new Uint8Array(market.right.size);
  for (let d = 0; d < matching.length; d++) {
    const e = matching[d];
    if (e === NONE) continue;
    if (entryOf(market.left, d, e) === NONE) return `${pairText(market, d, e)} are not an acceptable pair.`;
    if (taken[e]++) return `${nameOf(market, 'right', e)} is in two pairs.`;
  }
  return null;
}

/** What the pair at a left entry adds to a rankSum. */
export function ranksAt({ left, right }: Market, entry: number): number {
  return left.place[entry] + right.place[left.twin[entry]];
}

/** For a matching without a flaw. */
export function tally(market: Market, matching: Matching): Tally {
  let [size, t, s, meritSum, rankSum] = [0, 0, 0, 0, 0];
  matching.forEach((e, d) => {
    if (e === NONE) return;
    size++;
    t = d + 1;
    s = Math.max(s, e + 1);
    meritSum += d + 1 + (e + 1);
    rankSum += ranksAt(market, entryOf(market.left, d, e));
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
