/** The market that a program holds, and the index behind it. */
import { indexMarket, type Market as IndexedMarket } from '../market/market.js';
import { type NativeMarket, nativeOf, rosterOf } from '../market/native.js';
import type { Warning } from '../market/problems.js';
import type { Reading } from '../market/roster.js';

/** A market that `read` has validated and indexed, for any number of questions. */
export interface Market {
  readonly name: string | null;
  readonly quota: number | null;
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
  /** The native market, ties broken. */
  toJSON(): NativeMarket;
}

/** The arrays inside a market are no part of the library's interface. */
const indexed = new WeakMap<object, IndexedMarket>();

export function publicMarket(index: IndexedMarket): Market {
  const { name, quota, reading, warnings } = index.roster;
  const market = { name, quota, reading, warnings, toJSON: () => nativeOf(index.roster) };
  indexed.set(market, index);
  return market;
}

export const indexOf = (market: Market | NativeMarket): IndexedMarket =>
  indexed.get(market) ?? indexMarket(rosterOf(market));
