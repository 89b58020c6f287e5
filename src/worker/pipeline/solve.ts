import type { CertifyOptions } from '../../certificate/certify.js';
import type { Certificate } from '../../certificate/claim.js';
import type { Market } from '../../market/market.js';
import { reportAnswer, reportMatching, type SolveReport } from '../../market/report.js';
import type { Answer, StableSet } from '../../market/result.js';
import type { Witness } from '../../market/witness.js';
import { solve, solveWithWitness } from '../../solver/stable-set.js';
import { firstMatchings } from './limit.js';
import { certifyingOptions, type RunOptions, solvingOptions } from './run-options.js';

export interface Found {
  readonly answer: Answer;
  /** Null when the cross-check is skipped. */
  readonly witness: Witness | null;
}

/** All that an audit bundle needs besides the market. */
export interface Proof {
  readonly answer: Answer;
  readonly witness: Witness;
  readonly certificate: Certificate;
}

export interface Solved {
  readonly answer: Answer;
  /** Null when the cross-check was skipped. */
  readonly proof: Proof | null;
}

/** What `solve --json` prints. */
export interface SolveResult extends SolveReport {
  readonly certificate: Certificate | null;
}

export function answerOf(market: Market, stableSet: StableSet, limit?: number): Answer {
  return { stableSet, listed: firstMatchings(market, stableSet, limit) };
}

/** The solver is deterministic, so a witness is made again when it is needed, and never stored. */
export function witnessOf(market: Market, quota: number): Witness {
  return solveWithWitness(market, quota).witness;
}

/** The certifying half. It judges the stable set that it is given, wherever that came from. */
export async function certifyStableSet(
  market: Market,
  stableSet: StableSet,
  { limit, ...options }: CertifyOptions & { readonly limit?: number } = {},
): Promise<Certificate> {
  const { certifySolve } = await import('../../certificate/certify.js');
  const answer = answerOf(market, stableSet, limit);
  return certifySolve(market, answer, witnessOf(market, stableSet.quota), options);
}

/** The solving half for a caller that keeps the witness at hand, which saves a second walk. */
export function findAnswer(market: Market, quota: number, options: RunOptions): Found {
  const { stableSet, witness } =
    options.certify === false
      ? { stableSet: solve(market, quota, solvingOptions(options)), witness: null }
      : solveWithWitness(market, quota, solvingOptions(options));
  return { answer: answerOf(market, stableSet, options.limit), witness };
}

export async function proveAnswer(
  market: Market,
  { answer, witness }: Found,
  options: RunOptions,
): Promise<Proof | null> {
  if (!witness) return null;
  const { certifySolve } = await import('../../certificate/certify.js');
  const certificate = await certifySolve(market, answer, witness, certifyingOptions(options));
  return { answer, witness, certificate };
}

/** Both halves. */
export async function runSolve(market: Market, quota: number, options: RunOptions = {}): Promise<Solved> {
  const found = findAnswer(market, quota, options);
  return { answer: found.answer, proof: await proveAnswer(market, found, options) };
}

export function reportSolved(market: Market, { answer, proof }: Solved, name = reportMatching): SolveResult {
  return {
    ...reportAnswer(market, { stableSet: answer.stableSet, listed: [] }),
    matchings: answer.listed.map((measured) => name(market, measured)),
    certificate: proof?.certificate ?? null,
  };
}
