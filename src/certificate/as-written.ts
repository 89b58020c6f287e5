/** Holds the solver's index of a market, and any matching that is shown, to the lists as written. */
import type { Market, Side } from '../market/market.js';
import type { Matching, Measured } from '../market/result.js';
import { SIDES } from '../market/roster.js';
import { type Index, indexWritten, oriented } from './written/index.js';
import { examine, hasMaximalPairs, hasMeasures, type Stability } from './written/matching.js';
import { rosterFault } from './written/rules.js';
import { asSeats } from './written/seats.js';

export interface AsWritten {
  /** Made from the lists alone. */
  readonly index: Index;
  /** Where the market that the solver and Z3 were given departs from the lists, or null. */
  readonly fault: string | null;
}

const PARTS = ['capacity', 'start', 'partner', 'twin', 'place'] as const;

function areEqual(theirs: ArrayLike<number>, ours: ArrayLike<number>): boolean {
  let k = 0;
  while (k < ours.length && theirs[k] === ours[k]) k++;
  return k === ours.length && k === theirs.length;
}

function indexFault(market: Market, index: Index): string | null {
  const { roster } = market;
  if ((market.single === 'right') !== index.isSwapped)
    return 'The index mistakes which side has the capacities.';
  const own = oriented(index, index.left, index.right);
  for (const [i, side] of SIDES.entries()) {
    const [theirs, ours]: Side[] = [market[side], own[i]];
    const [theirIds, ourIds] = [roster[side].ids, index.written[side].ids];
    const hasSamePeople =
      theirs.size === ours.size &&
      ours.person.every((p, agent) => ourIds[p] === theirIds[theirs.person[agent]]);
    const part = hasSamePeople ? PARTS.find((key) => !areEqual(theirs[key], ours[key])) : 'person';
    if (part) return `The index of the ${side} side is not what the lists give: its "${part}" differs.`;
  }
  const fixed = market.fixed.map(([d, e]) => [market.left.person[d], market.right.person[e]]);
  return fixed.join(' ') === index.written.fixed.join(' ') ? null : 'The index has other fixed pairs.';
}

const known = new WeakMap<Market, AsWritten>();

/** The first call for a market takes about as long as indexing it did. */
export function asWritten(market: Market): AsWritten {
  let result = known.get(market);
  if (result) return result;
  const { roster } = market;
  const index = indexWritten(market.isReleased ? asSeats(roster) : roster);
  // A released market's ties were broken before it was stored, and it does not say where they were.
  const fault = (market.isReleased ? null : rosterFault(roster)) ?? indexFault(market, index);
  if (fault) result = { index, fault };
  else {
    // The two are equal, so only one need be kept.
    const [left, right] = oriented(index, market.left, market.right);
    result = { index: { ...index, written: roster, left, right }, fault };
  }
  known.set(market, result);
  return result;
}

/** Lets go of what `asWritten` remembers for this market. */
export function forgetAsWritten(market: Market): void {
  known.delete(market);
}

/** Why a matching is not stable by the lists as written, or its measures are not as said. Null if all is well. */
export function matchingFault(
  market: Market,
  notion: Stability,
  quota: number | null,
  shown: Matching | Measured,
): string | null {
  const { index, fault } = asWritten(market);
  const examined = fault ?? examine(index, shown instanceof Int32Array ? shown : shown.matching);
  if (typeof examined === 'string') return examined;
  const { measured } = examined;
  const isMeasured =
    shown instanceof Int32Array || (hasMeasures(measured, shown) && hasMaximalPairs(measured, shown));
  return examined.objection(notion, quota) ?? (isMeasured ? null : 'Its measures are not as reported.');
}

/** For a matching that is about to be shown under a verdict. It throws if the lists as written belie it. */
export function vouchFor<Shown extends Matching | Measured>(
  market: Market,
  notion: Stability,
  quota: number | null,
  shown: Shown,
): Shown {
  const fault = matchingFault(market, notion, quota, shown);
  if (fault === null) return shown;
  throw new Error(`A matching failed its check against the lists as written, and is not shown. ${fault}`);
}
