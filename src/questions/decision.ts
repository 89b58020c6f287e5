/** Is the matching that will be used stable, and the best for the reason that it was taken? */
import type { CertifyOptions } from '../certificate/certify.js';
import type { Decision } from '../certificate/checker/decision.js';
import type { Certificate } from '../certificate/claim.js';
import { peopleAsShown, peopleOf } from '../market/in-force.js';
import { asGiven, type GivenMatching } from '../market/lookup.js';
import type { Market } from '../market/market.js';
import { namePair } from '../market/names.js';
import type { Objective } from '../market/objectives.js';
import { InputError } from '../market/problems.js';
import { notionAt } from '../market/quota.js';
import type { Answer, Matching, Measured, StableSet } from '../market/result.js';
import type { Witness } from '../market/witness.js';
import { changeWeight, proofWeight } from '../solver/choose.js';
import { measure } from '../solver/measure.js';
import { solveWithWitness } from '../solver/stable-set.js';
import { cutsFor } from '../solver/witness/cuts.js';
import { firstMatchings } from './listing.js';

/** Why a matching was taken. Of one that was `given`, only its stability is claimed. */
export type Reason =
  | { readonly basis: 'recommended' | 'given' }
  | { readonly basis: 'objective'; readonly objective: Objective }
  | { readonly basis: 'least-disruption'; readonly current: GivenMatching };

/** A stable set and a decision, with their witness. */
export interface Witnessed {
  readonly answer: Answer;
  readonly witness: Witness;
  readonly decision: Decision;
}

/** All that goes into an audit bundle: `bundleText` in bundle.ts writes it. */
export interface Proof extends Witnessed {
  readonly certificate: Certificate;
}

/** A well-formed matching that cannot be the decision. On the command line this is a "no", and not bad input. */
export class NotInStableSet extends InputError {
  override readonly name = 'NotInStableSet';
}

function decisionOf(
  market: Market,
  { answer, witness }: Omit<Witnessed, 'decision'>,
  chosen: Measured,
  reason: Reason,
): Decision {
  const { stableSet } = answer;
  if (reason.basis === 'least-disruption') {
    const current = peopleAsShown(market, reason.current);
    const together = new Set(current.map(String));
    const kept = peopleOf(market, asGiven(chosen.matching)).filter((pair) =>
      together.has(String(pair)),
    ).length;
    return {
      basis: reason.basis,
      current,
      kept,
      chosen,
      cuts: cutsFor(market, stableSet, witness, changeWeight(market, reason.current)),
    };
  }
  if (reason.basis !== 'objective' || reason.objective === 'recommended')
    return { ...reason, chosen, cuts: [] };
  return {
    ...reason,
    chosen,
    cuts: cutsFor(market, stableSet, witness, proofWeight(market, reason.objective, chosen.matching)),
  };
}

export async function prove(
  market: Market,
  solved: Omit<Witnessed, 'decision'>,
  chosen: Measured,
  reason: Reason,
  options: CertifyOptions,
): Promise<Proof> {
  const { certifySolve } = await import('../certificate/certify.js');
  const decision = decisionOf(market, solved, chosen, reason);
  const certificate = await certifySolve(market, solved.answer, solved.witness, { ...options, decision });
  return { ...solved, decision, certificate };
}

/** A stored stable set, with its recommended matching. The solver is deterministic, so no witness is ever stored. */
export function witnessed(market: Market, stableSet: StableSet): Witnessed {
  return {
    answer: { stableSet, listed: firstMatchings(market, stableSet) },
    witness: solveWithWitness(market, stableSet.quota).witness,
    decision: { basis: 'recommended', chosen: stableSet.recommended, cuts: [] },
  };
}

/** A stored stable set with another decision, for a certificate that is stored too. */
export function witnessedDecision(
  market: Market,
  stableSet: StableSet,
  matching: Matching,
  reason: Reason,
): Witnessed {
  const solved = witnessed(market, stableSet);
  return { ...solved, decision: decisionOf(market, solved, measure(market, matching), reason) };
}

/**
 * Certifies a stable set and a decision, wherever they came from. The result has the `certificate`, and is what
 * `bundleText` takes. A matching that is not stable, or not the best for its reason, is REFUTED.
 */
export function certifyDecision(
  market: Market,
  stableSet: StableSet,
  matching: Matching,
  reason: Reason,
  options: CertifyOptions = {},
): Promise<Proof> {
  return prove(market, witnessed(market, stableSet), measure(market, matching), reason, options);
}

/** Somebody's own matching, measured, if it is in the stable set at this quota. */
export async function givenDecision(
  market: Market,
  quota: number | null,
  given: GivenMatching,
): Promise<Measured> {
  const { matchingFault } = await import('../certificate/as-written.js');
  const fault =
    given.barred.length > 0
      ? 'It pairs somebody who is not eligible.'
      : given.lacking.length > 0
        ? `It lacks the fixed pair of ${namePair(market, given.lacking[0]).join(' and ')}.`
        : matchingFault(market, notionAt(quota), quota, given.matching);
  if (fault === null) return measure(market, given.matching);
  const message = `It is not in the stable set${quota === null ? '' : ` at quota ${quota}`}, so it cannot be the decision. ${fault}`;
  throw new NotInStableSet([{ place: 'matching', message }]);
}
