import type { Market } from '../market/market.js';
import { openPlaces } from '../market/quota.js';
import type { Answer } from '../market/result.js';
import type { Witness } from '../market/witness.js';
import { type Description, describeGroups } from '../smt/description.js';
import { proveAnswer } from '../smt/prove-answer.js';
import { type Work, workOf } from '../smt/reach.js';
import type { Ask } from '../smt/z3.js';
import { asWritten } from './as-written.js';
import type { Decision } from './checker/decision.js';
import { Evidence } from './checker/evidence.js';
import { checkAnswer, type Finding } from './checker/index.js';
import type { Certificate } from './claim.js';
import { latticesOf } from './lattices.js';
import { type Attempt, attemptZ3, type CertifyOptions } from './options.js';
import { decisionStatements, solveStatements } from './statements.js';
import { certificateOf } from './verdict.js';

/** The checker's findings. It reads the market's lists as written, and not the solver's index of them. */
export function checkWitnessed(
  market: Market,
  answer: Answer,
  witness: Witness,
  decision?: Decision,
): Finding[] {
  openPlaces(market, answer.stableSet.quota);
  return checkAnswer(new Evidence(asWritten(market).index, answer, witness), decision);
}

/** The reported groups as the witness describes them, as far as it does. */
export function describedBy(
  market: Market,
  { stableSet }: Answer,
  witness: Witness,
): Map<string, Description> {
  const cutoffs = stableSet.groups.map((group) => group.cutoffs);
  return describeGroups(market, latticesOf(market, stableSet.quota, witness), cutoffs);
}

export function answerWork(market: Market, { stableSet, listed }: Answer): Work {
  return workOf(market, stableSet.groups.length + listed.length + 1);
}

/** Z3's findings, if the options and its reach allow. */
export function askZ3(
  market: Market,
  answer: Answer,
  witness: Witness,
  options: CertifyOptions,
  checked?: () => Certificate,
): Promise<Attempt<readonly Finding[]>> {
  const proof = async (ask: Ask): Promise<readonly Finding[]> => {
    const descriptions = describedBy(market, answer, witness);
    return (await proveAnswer(ask, market, answer, descriptions, options.onProgress)).findings;
  };
  return attemptZ3(answerWork(market, answer), options, proof, checked);
}

/**
 * Cross-checks a stable set, the matchings shown with it, and the decision, which is the recommended matching
 * unless another is given. Neither they nor the witness are trusted.
 */
export async function certifySolve(
  market: Market,
  answer: Answer,
  witness: Witness,
  options: CertifyOptions & { readonly decision?: Decision } = {},
): Promise<Certificate> {
  const { stableSet } = answer;
  const decision = options.decision ?? { basis: 'recommended', chosen: stableSet.recommended, cuts: [] };
  const checked = checkWitnessed(market, answer, witness, decision);
  const statements = {
    ...solveStatements(stableSet),
    ...decisionStatements(market.roster, stableSet.quota, decision, market.isReleased),
  };
  const withZ3 = (z3: Attempt<readonly Finding[]>): Certificate =>
    certificateOf(market, statements, checked, z3, stableSet);
  const z3 = await askZ3(market, answer, witness, options, () => withZ3({ result: [] }));
  options.onProgress?.(1);
  return withZ3(z3);
}
