/** Which stable matching at a new quota keeps the most pairs of the matching in force? */
import type { Certificate } from '../certificate/claim.js';
import type { GivenMatching } from '../market/lookup.js';
import type { Market } from '../market/market.js';
import { type MatchingReport, reportMatching } from '../market/report.js';
import type { Measured } from '../market/result.js';
import { leastDisruption } from '../solver/choose.js';
import { measure } from '../solver/measure.js';
import type { Move } from '../solver/moves.js';
import { type MarketNotes, marketNotes } from './notes.js';
import type { AtQuota, RunOptions } from './options.js';
import { certifyDecision, findStableSet } from './solve.js';

export interface DisruptionQuestion extends AtQuota, GivenMatching, Omit<RunOptions, 'limit'> {}

export interface DisruptionResult<Form = MatchingReport> extends AtQuota, MarketNotes {
  readonly notion: 'cutoff';
  readonly matching: Form;
  /** The number of pairs in force, and how many of them stay together. */
  readonly before: number;
  readonly kept: number;
  readonly moves: readonly Move[];
  readonly certificate: Certificate | null;
}

export type DisruptionAnswer = DisruptionResult<Measured>;

export async function answerDisruption(
  market: Market,
  question: DisruptionQuestion,
): Promise<DisruptionAnswer> {
  const { quota, matching, barred, lacking } = question;
  const found = findStableSet(market, { ...question, limit: 0 });
  const { measured: decision, kept, moves } = leastDisruption(market, found.stableSet, question);
  return {
    quota,
    notion: 'cutoff',
    matching: decision,
    before: measure(market, matching).size + barred.length - lacking.length,
    kept,
    moves,
    certificate: await certifyDecision(market, { ...found, decision }, 'it keeps the most pairs', question),
    ...marketNotes(market, quota),
  };
}

export function reportDisruption(market: Market, answer: DisruptionAnswer): DisruptionResult {
  return { ...answer, matching: reportMatching(market, answer.matching) };
}
