/** What is the stable set at a quota, and which of its matchings should be used? */
import type { CertifyOptions } from '../certificate/certify.js';
import type { Certificate } from '../certificate/claim.js';
import type { Market } from '../market/market.js';
import { type MatchingReport, reportAnswer, reportMatching, type SolveReport } from '../market/report.js';
import type { Answer, Measured, StableSet } from '../market/result.js';
import type { Witness } from '../market/witness.js';
import { choose, type Objective } from '../solver/choose.js';
import { solve, solveWithWitness } from '../solver/stable-set.js';
import { firstMatchings } from './listing.js';
import { type AtQuota, certifyingOptions, type RunOptions, solvingOptions } from './options.js';

export { type Objective, OBJECTIVES } from '../solver/choose.js';

export interface SolveQuestion extends AtQuota, RunOptions {
  readonly objective?: Objective;
}

export interface SolveAnswer extends Answer {
  /** The matching to be used: the recommended one, unless another was asked for. */
  readonly decision: Measured;
  readonly objective?: Objective;
  /** Both are null when the cross-check is skipped. */
  readonly witness: Witness | null;
  readonly certificate: Certificate | null;
}

export interface SolveResult extends SolveReport {
  readonly certificate: Certificate | null;
  /** These two are present if an objective was asked for. */
  readonly objective?: Objective;
  readonly chosen?: MatchingReport;
}

function uncertified(
  market: Market,
  stableSet: StableSet,
  witness: Witness | null,
  limit?: number,
): SolveAnswer {
  const listed = firstMatchings(market, stableSet, limit);
  return { stableSet, listed, decision: stableSet.recommended, witness, certificate: null };
}

/** Solves, and keeps the witness if a cross-check is to follow. */
export function findStableSet(market: Market, question: SolveQuestion): SolveAnswer {
  const { stableSet, witness } =
    question.certify === false
      ? { stableSet: solve(market, question.quota, solvingOptions(question)), witness: null }
      : solveWithWitness(market, question.quota, solvingOptions(question));
  return uncertified(market, stableSet, witness, question.limit);
}

/** The answer of a stored stable set. The solver is deterministic, so the witness is made again, and never stored. */
export function restoreAnswer(market: Market, stableSet: StableSet): SolveAnswer {
  return uncertified(market, stableSet, solveWithWitness(market, stableSet.quota).witness);
}

/** What a certificate and a bundle are about: the stable set, with the decision among the matchings listed. */
export function certifiedPart({ stableSet, listed, decision }: SolveAnswer): Answer {
  const isCovered =
    decision === stableSet.recommended ||
    listed.some(({ matching }) => matching.every((e, d) => e === decision.matching[d]));
  return { stableSet, listed: isCovered ? listed : [...listed, decision] };
}

async function certificateOf(
  market: Market,
  answer: SolveAnswer,
  options: CertifyOptions,
): Promise<Certificate> {
  const { certifySolve } = await import('../certificate/certify.js');
  return certifySolve(market, certifiedPart(answer), answer.witness!, options);
}

/** The cross-check of an answer and its decision, unless skipped. `reason` is why the decision was picked. */
export async function certifyDecision(
  market: Market,
  answer: SolveAnswer,
  reason: string,
  options: RunOptions,
): Promise<Certificate | null> {
  if (!answer.witness) return null;
  const certificate = await certificateOf(market, answer, certifyingOptions(options));
  if (answer.decision === answer.stableSet.recommended) return certificate;
  const note = `The claims cover the matching shown, but not that ${reason}.`;
  return { ...certificate, notes: [...certificate.notes, note] };
}

/** The certifying half of a stored run. It judges the stable set that it is given, wherever that came from. */
export function certifyStableSet(
  market: Market,
  stableSet: StableSet,
  options: CertifyOptions = {},
): Promise<Certificate> {
  return certificateOf(market, restoreAnswer(market, stableSet), options);
}

export async function answerSolve(market: Market, question: SolveQuestion): Promise<SolveAnswer> {
  const { objective } = question;
  const found = findStableSet(market, question);
  const answer = {
    ...found,
    objective,
    decision: choose(market, found.stableSet, objective ?? 'recommended'),
  };
  const reason = `it is the best for the objective ${objective}`;
  return { ...answer, certificate: await certifyDecision(market, answer, reason, question) };
}

/** `name` gives the listed matchings their names. */
export function reportSolve(market: Market, answer: SolveAnswer, name = reportMatching): SolveResult {
  const { stableSet, listed, certificate, objective, decision } = answer;
  return {
    ...reportAnswer(market, { stableSet, listed: [] }),
    matchings: listed.map((measured) => name(market, measured)),
    certificate,
    ...(objective && { objective, chosen: reportMatching(market, decision) }),
  };
}
