/** Is this matching stable, and if not, why? */
import type { GivenMatching } from '../market/lookup.js';
import type { Market } from '../market/market.js';
import { checkMatching, type CheckReport } from '../solver/check.js';
import { checkLimit } from './listing.js';
import { type MarketNotes, marketNotes } from './notes.js';
import type { AtQuota } from './options.js';

export type { CheckReport };

export interface CheckQuestion<Quota extends number | null> extends AtQuota<Quota>, GivenMatching {
  /** How many blocking pairs to list for each notion. All are counted. */
  readonly limit?: number;
}

export interface CheckResult<Quota extends number | null = number> extends CheckReport<Quota>, MarketNotes {}

export function answerCheck<Quota extends number | null>(
  market: Market,
  question: CheckQuestion<Quota>,
): CheckResult<Quota> {
  const { quota, matching, barred, lacking, limit = 10_000 } = question;
  const first = checkLimit(Math.min(limit, Number.MAX_SAFE_INTEGER));
  return {
    ...checkMatching(market, quota, matching, { first, barred, lacking }),
    ...marketNotes(market, quota),
  };
}
