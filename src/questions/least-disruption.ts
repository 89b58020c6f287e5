/** Which stable matching at a new quota keeps the most pairs of the matching in force? */
import type { Certificate } from '../certificate/claim.js';
import type { GivenMatching } from '../market/lookup.js';
import type { Market } from '../market/market.js';
import { notionAt } from '../market/quota.js';
import { type MatchingReport, reportMatching } from '../market/report.js';
import type { Measured } from '../market/result.js';
import { type Disruption, leastDisruption } from '../solver/choose.js';
import { measure } from '../solver/measure.js';
import type { Move } from '../solver/moves.js';
import type { Proof } from './decision.js';
import { type MarketNotes, marketNotes } from './notes.js';
import type { AtQuota, EarlyAnswer, RunOptions } from './options.js';
import { solveAndDecide, type SolveAnswer } from './solve.js';

export interface DisruptionQuestion
  extends AtQuota, GivenMatching, Omit<RunOptions, 'limit'>, EarlyAnswer<DisruptionAnswer> {}

export interface DisruptionResult<Form = MatchingReport> extends AtQuota, MarketNotes {
  readonly notion: 'cutoff' | 'ordinary';
  readonly matching: Form;
  /** The number of pairs in force, and how many of them stay together. */
  readonly before: number;
  readonly kept: number;
  readonly moves: readonly Move[];
  readonly certificate: Certificate | null;
}

export type DisruptionAnswer = DisruptionResult<Measured> & { readonly proof: Proof | null };

export async function answerDisruption(
  market: Market,
  question: DisruptionQuestion,
): Promise<DisruptionAnswer> {
  const { quota, matching, barred, lacking } = question;
  const current = { matching, barred, lacking };
  let found!: Disruption;
  const answerOf = ({ decision, proof }: SolveAnswer): DisruptionAnswer => ({
    quota,
    notion: notionAt(quota),
    matching: decision,
    before: measure(market, matching).size + barred.length - lacking.length,
    // What is shown is what was proved.
    kept: proof?.decision.basis === 'least-disruption' ? proof.decision.kept : found.kept,
    moves: found.moves,
    certificate: proof?.certificate ?? null,
    ...marketNotes(market, quota),
    proof,
  });
  const { onChecked } = question;
  const solved = await solveAndDecide(
    market,
    {
      ...question,
      limit: 0,
      onChecked: onChecked && ((early, checked) => onChecked(answerOf(early), checked)),
    },
    { basis: 'least-disruption', current },
    (stableSet) => (found = leastDisruption(market, stableSet, current)).measured,
  );
  return answerOf(solved);
}

export function reportDisruption(market: Market, answer: DisruptionAnswer): DisruptionResult {
  const { quota, notion, matching, before, kept, moves, certificate, reading, warnings } = answer;
  const named = reportMatching(market, matching);
  return { quota, notion, matching: named, before, kept, moves, certificate, reading, warnings };
}
