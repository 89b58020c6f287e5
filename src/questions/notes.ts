import type { Market } from '../market/market.js';
import type { Warning } from '../market/problems.js';
import { fewerSeats, warningsAt } from '../market/report.js';
import type { StableSet } from '../market/result.js';
import type { Reading } from '../market/roster.js';

/** What every result says of the market itself: how it was read, and what deserves a look. */
export interface MarketNotes {
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
}

export function marketNotes(market: Market, quota?: number | null): MarketNotes {
  const { reading, warnings } = market.roster;
  return { reading, warnings: quota === undefined ? warnings : warningsAt(market, quota) };
}

/** What a stable set does and does not claim. */
export function stableSetNotes(market: Market, { quota, recommended: { size } }: StableSet): Warning[] {
  const notes = {
    FIXED_PAIRS:
      market.fixed.length > 0 &&
      'Fixed pairs are in every matching. They are outside the claim of stability, and count in no cutoff or sum.',
    THIS_TIE_BREAK:
      market.roster.reading.tieBreak !== null &&
      'The outlook holds for this tie-break. Another way of breaking the ties can give other stable matchings.',
    ROOM_FOR_EVERYBODY:
      quota !== null &&
      (size < quota || quota >= fewerSeats(market)) &&
      'This quota is not what limits the number of pairs, yet merit still sets cutoffs, and somebody past one cannot ' +
        'object. For stability in the textbook sense, ask for the ordinary notion (--notion ordinary) with no quota.',
  };
  return Object.entries(notes).flatMap(([code, message]) => (message ? [{ code, message }] : []));
}
