import type { Market } from '../market/market.js';
import { checkQuota } from '../market/quota.js';
import type { Answer } from '../market/result.js';
import type { Witness } from '../market/witness.js';
import { type Description, describeGroups } from '../smt/description.js';
import type { Finding } from '../smt/findings.js';
import { proveAnswer } from '../smt/prove-answer.js';
import { workOf } from '../smt/reach.js';
import { checkAnswer } from './checker/index.js';
import { type Certificate, SOLVE_CLAIMS, type SolveClaimName } from './claim.js';
import { attemptZ3, type CertifyOptions } from './options.js';
import { certificateOf } from './verdict.js';
import { misshapenPart } from './witness-shape.js';

/** A stored format: `verify` holds the statements in a bundle to these, word for word. */
function statementsOf({ stableSet: { quota, count, countIsExact } }: Answer): Record<SolveClaimName, string> {
  const digits = String(count);
  const figure = digits.length <= 40 ? digits : `the ${digits.length}-digit number reported`;
  return {
    'cutoff-stable': `Every matching of every reported group is cutoff-stable at quota ${quota}.`,
    'pairwise-stable': `Every matching of every reported group is pairwise-stable at quota ${quota}.`,
    'no-group-missing':
      'Every cutoff-stable matching, full or under-filled, has the cutoffs of a reported group.',
    'no-matching-missing': 'Each reported group holds every cutoff-stable matching that has its cutoffs.',
    count: `The number of cutoff-stable matchings is ${countIsExact ? 'exactly' : 'at least'} ${figure}, divided among the groups as reported.`,
    'hiring-outlook': 'Those reported as always hired, and as never hired, are exactly those who are.',
    'maximal-pairs': 'Each matching shown has the maximal pairs reported for it.',
    recommended:
      'No cutoff-stable matching beats the recommended one: first by more pairs, then by a lower meritSum, then by a lower rankSum.',
  };
}

/** The checker's findings. It is only ever handed a witness of the right type. */
export function checkWitnessed(market: Market, answer: Answer, witness: Witness): readonly Finding[] {
  checkQuota(answer.stableSet.quota, 'quota');
  const part = misshapenPart(witness);
  if (part === null) return checkAnswer(market, answer, witness);
  const reason = `The witness is malformed at ${part}.`;
  return SOLVE_CLAIMS.map((name) => ({ name, status: 'UNKNOWN', leansOn: [], milliseconds: 0, reason }));
}

/** The reported groups as the witness describes them, as far as it does. */
export function describedBy(
  market: Market,
  { stableSet }: Answer,
  witness: Witness,
): Map<string, Description> {
  const cutoffs = stableSet.groups.map((group) => group.cutoffs);
  return describeGroups(market, misshapenPart(witness) === null ? witness.lattices : [], cutoffs);
}

export function answerWork(market: Market, { stableSet, listed }: Answer): number {
  return workOf(market, stableSet.groups.length + listed.length + 1);
}

/** Cross-checks a stable set and the matchings shown with it. Neither they nor the witness are trusted. */
export async function certifySolve(
  market: Market,
  answer: Answer,
  witness: Witness,
  options: CertifyOptions = {},
): Promise<Certificate> {
  const checked = checkWitnessed(market, answer, witness);
  const z3 = await attemptZ3(answerWork(market, answer), options, async (ask) => {
    const descriptions = describedBy(market, answer, witness);
    return (await proveAnswer(ask, market, answer, descriptions, options.onProgress)).findings;
  });
  options.onProgress?.(1);
  const notes = answer.stableSet.countIsExact ? [] : ['The count is a lower bound, and is certified as one.'];
  return certificateOf(market, statementsOf(answer), checked, z3, notes);
}
