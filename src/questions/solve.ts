/** What is the stable set at a quota, and which of its matchings should be used? */
import type { CertifyOptions } from '../certificate/certify.js';
import type { Certificate } from '../certificate/claim.js';
import type { GivenMatching } from '../market/lookup.js';
import type { Market } from '../market/market.js';
import type { Objective } from '../market/objectives.js';
import type { Warning } from '../market/problems.js';
import { type MatchingReport, reportAnswer, reportMatching, type SolveReport } from '../market/report.js';
import type { Answer, Measured, StableSet } from '../market/result.js';
import { choose } from '../solver/choose.js';
import { solve, solveWithWitness } from '../solver/stable-set.js';
import { checkAnswered } from './asked.js';
import { givenDecision, type Proof, prove, type Reason, witnessed } from './decision.js';
import { firstMatchings } from './listing.js';
import { stableSetNotes } from './notes.js';
import {
  type AtQuota,
  certifyingOptionsFor,
  type EarlyAnswer,
  type RunOptions,
  solvingOptions,
} from './options.js';
import { type Unfilled, unfilledOf } from './unfilled.js';

export interface SolveQuestion extends AtQuota, RunOptions, EarlyAnswer<SolveAnswer> {
  readonly objective?: Objective;
  /** Somebody's own matching, to be the decision in place of an objective's. */
  readonly given?: GivenMatching;
}

export interface SolveAnswer extends Answer {
  /** The matching to be used: the recommended one, unless another was asked for. */
  readonly decision: Measured;
  readonly reason: Reason;
  /** Null when the cross-check is skipped. */
  readonly proof: Proof | null;
}

export interface SolveResult<Quota extends number | null = number> extends SolveReport<Quota> {
  readonly unfilled: Unfilled | null;
  /** What the stable set does and does not claim. */
  readonly notes: readonly Warning[];
  readonly certificate: Certificate | null;
  readonly objective?: Objective;
  /** The decision, if an objective or a matching was given. */
  readonly chosen?: MatchingReport;
}

/** Solves, has `decide` pick the matching to be used, and cross-checks both unless that is skipped. */
export async function solveAndDecide(
  market: Market,
  question: AtQuota & RunOptions & EarlyAnswer<SolveAnswer>,
  reason: Reason,
  decide: (stableSet: StableSet) => Measured,
): Promise<SolveAnswer> {
  const { stableSet, witness } =
    question.certify === false
      ? { stableSet: solve(market, question.quota, solvingOptions(question)), witness: null }
      : solveWithWitness(market, question.quota, solvingOptions(question));
  checkAnswered(question.quota, stableSet);
  const answer = { stableSet, listed: firstMatchings(market, stableSet, question.limit) };
  const decision = decide(stableSet);
  const unproved = { ...answer, decision, reason, proof: null };
  if (!witness) return unproved;
  const options = certifyingOptionsFor(question, unproved);
  return { ...unproved, proof: await prove(market, { answer, witness }, decision, reason, options) };
}

/** The certifying half of a stored run. It judges the stable set that it is given, wherever that came from. */
export async function certifyStableSet(
  market: Market,
  stableSet: StableSet,
  options: CertifyOptions = {},
): Promise<Certificate> {
  const solved = witnessed(market, stableSet);
  return (await prove(market, solved, stableSet.recommended, { basis: 'recommended' }, options)).certificate;
}

/** Throws NotInStableSet for a given matching that is not. */
export async function answerSolve(market: Market, question: SolveQuestion): Promise<SolveAnswer> {
  const { objective, given } = question;
  if (given) {
    const decision = await givenDecision(market, question.quota, given);
    return solveAndDecide(market, question, { basis: 'given' }, () => decision);
  }
  const reason: Reason = objective ? { basis: 'objective', objective } : { basis: 'recommended' };
  return solveAndDecide(market, question, reason, (stableSet) =>
    choose(market, stableSet, objective ?? 'recommended'),
  );
}

/** `name` gives the listed matchings their names. */
export function reportSolve(
  market: Market,
  answer: SolveAnswer,
  name = reportMatching,
): SolveResult<number | null> {
  const { stableSet, listed, proof, reason, decision } = answer;
  return {
    ...reportAnswer(market, { stableSet, listed: [] }),
    matchings: listed.map((measured) => name(market, measured)),
    unfilled: unfilledOf(market, stableSet),
    notes: stableSetNotes(market, stableSet),
    certificate: proof?.certificate ?? null,
    ...(reason.basis === 'objective' && { objective: reason.objective }),
    ...(reason.basis !== 'recommended' && { chosen: reportMatching(market, decision) }),
  };
}
