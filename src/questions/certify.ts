/** Is a list of matchings from other software the whole stable set? */
import { certifyClaimed, type CertifyOptions } from '../certificate/certify.js';
import type { Certificate } from '../certificate/claim.js';
import { matchingOf } from '../market/lookup.js';
import type { Market } from '../market/market.js';
import type { NamedPair } from '../market/names.js';
import { InputError, type Problem } from '../market/problems.js';
import type { Matching } from '../market/result.js';
import { solveWithWitness } from '../solver/stable-set.js';
import { type AtQuota, certifyingOptions, type ProofOptions } from './options.js';

export interface CertifyQuestion extends AtQuota, ProofOptions {
  readonly matchings: Matching[];
}

const MOST_PROBLEMS = 20;

/** Resolves the names of somebody else's list, and reports the problems of several matchings at once. */
export function claimedMatchings(
  market: Market,
  claimed: readonly (readonly NamedPair[])[],
  place = 'matchings',
): Matching[] {
  const matchings: Matching[] = [];
  const problems: Problem[] = [];
  for (let i = 0; i < claimed.length && problems.length < MOST_PROBLEMS; i++) {
    try {
      matchings.push(matchingOf(market, claimed[i], `${place}[${i}].pairs`));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
    }
  }
  if (problems.length > 0) throw new InputError(problems);
  return matchings;
}

/** Our own answer goes along, to be certified first and then compared: that is the only proof past Z3's reach. */
export async function certifyList(
  market: Market,
  quota: number | null,
  matchings: Matching[],
  options: CertifyOptions = {},
): Promise<Certificate> {
  const { stableSet, witness } = solveWithWitness(market, quota);
  const solved = { answer: { stableSet, listed: [] }, witness };
  return certifyClaimed(market, quota, matchings, { ...options, solved });
}

export function answerCertify(market: Market, question: CertifyQuestion): Promise<Certificate> {
  return certifyList(market, question.quota, question.matchings, certifyingOptions(question));
}
