import type { Market } from '../market/market.js';
import type { Warning } from '../market/problems.js';
import { warningsAt } from '../market/report.js';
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
