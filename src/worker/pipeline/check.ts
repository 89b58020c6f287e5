import type { Proposal } from '../../market/lookup.js';
import type { Market } from '../../market/market.js';
import type { Warning } from '../../market/problems.js';
import { warningsAt } from '../../market/report.js';
import type { Reading } from '../../market/roster.js';
import { checkMatching, type CheckReport } from '../../solver/check.js';
import { checkLimit } from './limit.js';

/** What `check --json` prints. */
export interface CheckResult extends CheckReport {
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
}

/** Lists up to `limit` blocking pairs for each notion, and counts them all. */
export function reportCheck(
  market: Market,
  quota: number,
  { matching, barred }: Proposal,
  limit = 10_000,
): CheckResult {
  const first = checkLimit(Math.min(limit, Number.MAX_SAFE_INTEGER));
  const report = checkMatching(market, quota, matching, { first, barred });
  return { ...report, reading: market.roster.reading, warnings: warningsAt(market, quota) };
}
