/** Changing a market, and going on from a matching in force. */
import type { Change } from '../market/changes.js';
import { locate } from '../market/locate.js';
import { indexMarket } from '../market/market.js';
import type { NamedPair } from '../market/names.js';
import type { NativeMarket } from '../market/native.js';
import type { ExplainQuestion } from '../questions/explain.js';
import type { GapsResult } from '../questions/fill-gaps.js';
import { answerDisruption, type DisruptionResult, reportDisruption } from '../questions/least-disruption.js';
import type { RunOptions } from '../questions/options.js';
import { inForceFrom } from './given.js';
import { indexOf, type Market, publicMarket } from './market.js';
import { type AtQuotaOrOrdinary, checkOptions, checkPerson, quotaOrNone } from './options.js';

export type EraseOptions = Pick<ExplainQuestion, 'person' | 'side'>;

export interface EraseResult {
  readonly market: Market;
  readonly pseudonym: string;
  /** What is left in the market that could point to them, in sentences. */
  readonly cannotReach: readonly string[];
}

/** A new market with the changes made, in order. The old one stays as it is. */
export async function revise(market: Market | NativeMarket, changes: readonly Change[]): Promise<Market> {
  const { reviseRoster } = await import('../market/revise.js');
  return publicMarket(indexMarket(reviseRoster(indexOf(market).roster, changes)));
}

/** A new market in which a pseudonym stands for one person, who has no details. Every answer stays. */
export async function erase(given: Market | NativeMarket, options: EraseOptions): Promise<EraseResult> {
  checkOptions(options, 'person', 'side');
  checkPerson(options);
  const market = indexOf(given);
  const { eraseFromRoster, erasureOf, tracesLeft } = await import('../market/erase.js');
  const { roster } = market;
  const [side, person] = locate(market, options, { person: 'person', side: 'side' });
  const erasure = erasureOf(roster, side, roster[side].ids[person], 'person');
  return {
    market: publicMarket(indexMarket(eraseFromRoster(roster, erasure))),
    pseudonym: erasure.pseudonym,
    cannotReach: tracesLeft(roster, erasure),
  };
}

/** The stable matching that keeps the most of these pairs: what `qstable least-disruption --json` prints. */
export async function leastDisruption(
  given: Market | NativeMarket,
  pairs: readonly NamedPair[],
  options: AtQuotaOrOrdinary & Omit<RunOptions, 'limit'> = {},
): Promise<DisruptionResult> {
  checkOptions(options);
  const market = indexOf(given);
  const current = await inForceFrom(market, pairs, 'pairs');
  const question = { ...options, ...current, quota: quotaOrNone(market, options) };
  return reportDisruption(market, await answerDisruption(market, question));
}

/**
 * Keeps every pair in force that can still stand, and fills the empty places: what `qstable fill-gaps --json` prints.
 * It adds the `market` in which those pairs are fixed, whose bundle, letters and workbook are about this matching.
 */
export async function fillGaps(
  given: Market | NativeMarket,
  pairs: readonly NamedPair[],
  options: AtQuotaOrOrdinary & Omit<RunOptions, 'limit'> = {},
): Promise<GapsResult & { readonly market: Market }> {
  checkOptions(options);
  const market = indexOf(given);
  const current = await inForceFrom(market, pairs, 'pairs');
  const { answerGaps, reportGaps } = await import('../questions/fill-gaps.js');
  const answer = await answerGaps(market, { ...options, ...current, quota: quotaOrNone(market, options) });
  return { ...reportGaps(answer), market: publicMarket(answer.market) };
}
