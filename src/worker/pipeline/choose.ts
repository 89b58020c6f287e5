import type { Certificate } from '../../certificate/claim.js';
import type { Proposal } from '../../market/lookup.js';
import type { Market } from '../../market/market.js';
import type { Warning } from '../../market/problems.js';
import { type MatchingReport, reportMatching, warningsAt } from '../../market/report.js';
import type { Measured } from '../../market/result.js';
import type { Reading } from '../../market/roster.js';
import { choose, type Disruption, leastDisruption, type Objective } from '../../solver/choose.js';
import { measure } from '../../solver/measure.js';
import type { Move } from '../../solver/moves.js';
import type { RunOptions } from './run-options.js';
import {
  findAnswer,
  type Found,
  type Proof,
  proveAnswer,
  reportSolved,
  type Solved,
  type SolveResult,
} from './solve.js';

export interface Choice {
  readonly objective: Objective;
  readonly measured: Measured;
}

export interface Chosen extends Solved {
  readonly choice: Choice;
}

export interface Disrupted extends Disruption {
  readonly quota: number;
  /** The number of pairs in force. */
  readonly before: number;
  readonly certificate: Certificate | null;
}

/** What `least-disruption --json` prints. */
export interface DisruptionResult {
  readonly quota: number;
  readonly notion: 'cutoff';
  readonly matching: MatchingReport;
  readonly before: number;
  readonly kept: number;
  readonly moves: readonly Move[];
  readonly certificate: Certificate | null;
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
}

/** Certifies the stable set with the picked matching among those listed, and says what that leaves unproved. */
async function provePick(
  market: Market,
  { answer: { stableSet, listed }, witness }: Found,
  pick: Measured,
  unproved: string,
  options: RunOptions,
): Promise<Proof | null> {
  const isListed = listed.some(({ matching }) => matching.every((e, d) => e === pick.matching[d]));
  const answer = { stableSet, listed: isListed ? listed : [...listed, pick] };
  const proof = await proveAnswer(market, { answer, witness }, options);
  if (!proof) return null;
  const notes = [
    ...proof.certificate.notes,
    `The claims cover the matching shown, but not that ${unproved}.`,
  ];
  return { ...proof, certificate: { ...proof.certificate, notes } };
}

/** The stable set, and its best matching for an objective. */
export async function runChoice(
  market: Market,
  quota: number,
  objective: Objective,
  options: RunOptions = {},
): Promise<Chosen> {
  const found = findAnswer(market, quota, options);
  const measured = choose(market, found.answer.stableSet, objective);
  const proof = await (objective === 'recommended'
    ? proveAnswer(market, found, options)
    : provePick(market, found, measured, `it is the best for the objective ${objective}`, options));
  return { answer: found.answer, proof, choice: { objective, measured } };
}

/** What `solve --objective --json` prints. */
export function reportChosen(
  market: Market,
  chosen: Chosen,
  name = reportMatching,
): SolveResult & { readonly objective: Objective; readonly chosen: MatchingReport } {
  const { objective, measured } = chosen.choice;
  return { ...reportSolved(market, chosen, name), objective, chosen: reportMatching(market, measured) };
}

/** The stable matching at a new quota that keeps the most of the matching in force. */
export async function runDisruption(
  market: Market,
  quota: number,
  { matching: current, barred }: Proposal,
  options: Omit<RunOptions, 'limit'> = {},
): Promise<Disrupted> {
  const found = findAnswer(market, quota, { ...options, limit: 0 });
  const disruption = leastDisruption(market, found.answer.stableSet, current, barred);
  const proof = await provePick(market, found, disruption.measured, 'it keeps the most pairs', options);
  const before = measure(market, current).size + barred.length;
  return { ...disruption, quota, before, certificate: proof?.certificate ?? null };
}

export function reportDisrupted(market: Market, disrupted: Disrupted): DisruptionResult {
  const { quota, measured, before, kept, moves, certificate } = disrupted;
  return {
    quota,
    notion: 'cutoff',
    matching: reportMatching(market, measured),
    before,
    kept,
    moves,
    certificate,
    reading: market.roster.reading,
    warnings: warningsAt(market, quota),
  };
}
