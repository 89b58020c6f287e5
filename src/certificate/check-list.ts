/** What can be said of a list of matchings without Z3. */
import type { Market } from '../market/market.js';
import type { Answer, Matching } from '../market/result.js';
import type { Witness } from '../market/witness.js';
import { describeGroups, firstMemberNotIn } from '../smt/description.js';
import { type Finding, Findings } from '../smt/findings.js';
import { type ListClaims, missingText, unstableText } from '../smt/prove-list.js';
import { cellText, firstRepeat, matchingKey, tally } from '../smt/tally.js';
import { asWritten } from './as-written.js';
import { checkWitnessed } from './certify-solve.js';
import { latticesOf } from './lattices.js';
import { examine } from './written/matching.js';

/** The product's own answer to the same question. It is certified before it is used. */
export interface Solved {
  readonly answer: Answer;
  readonly witness: Witness;
}

const NEVER_EMPTY = 'Every market has a stable matching under each notion.';

/** Holds each matching to the definitions. Also returns those that are stable under the first notion. */
export function checkEach(
  market: Market,
  { quota, matchings, notions }: ListClaims,
): { findings: Finding[]; stable: Matching[] } {
  const names = notions.map((notion) => `${notion}-stable`);
  const findings = new Findings(names);
  const { index } = asWritten(market);
  const stable = matchings.filter((matching, place) => {
    const examined = examine(index, matching);
    const reasons = notions.map((notion) =>
      typeof examined === 'string' ? examined : examined.objection(notion, quota),
    );
    reasons.forEach(
      (reason, i) => reason && findings.refute(names[i], unstableText(place, notions[i], reason), matching),
    );
    return reasons[0] === null;
  });
  findings.conclude(...names);
  findings.charge(...names);
  return { findings: findings.list(), stable };
}

export function checkDistinct(name: string, matchings: readonly Matching[]): Finding {
  const findings = new Findings([name]);
  const repeat = firstRepeat(matchings);
  if (repeat) {
    const [first, second] = repeat;
    findings.refute(
      name,
      `Matchings ${first + 1} and ${second + 1} of the list are the same.`,
      matchings[first],
    );
  }
  findings.conclude(name);
  findings.charge(name);
  return findings.list()[0];
}

/** A matching of a certified stable set that is not among the given stable ones. */
function firstMissing(
  market: Market,
  { answer, witness }: Solved,
  stable: readonly Matching[],
): Matching | undefined {
  const keysByGroup = new Map<string, Set<string>>();
  for (const matching of stable) {
    const group = cellText(tally(market, matching).cutoffs);
    keysByGroup.set(group, (keysByGroup.get(group) ?? new Set<string>()).add(matchingKey(matching)));
  }
  for (const { cutoffs, count, countIsExact } of answer.stableSet.groups) {
    const keys = keysByGroup.get(cellText(cutoffs)) ?? new Set();
    if (countIsExact && BigInt(keys.size) === count) continue;
    const description = describeGroups(market, latticesOf(market, answer.stableSet.quota, witness), [
      cutoffs,
    ]).get(cellText(cutoffs));
    if (!description)
      throw new Error(`The checker accepted a lattice that describes nothing, at ${cellText(cutoffs)}.`);
    const missing = firstMemberNotIn(market, description, keys);
    if (missing) return missing;
  }
  return undefined;
}

/** Whether `stable`, the stable ones on the list, are all that there are. */
export function checkNoneMissing(
  market: Market,
  { quota, notions: [notion] }: ListClaims,
  stable: readonly Matching[],
  solved?: Solved,
): Finding {
  const began = performance.now();
  const finding = (status: Finding['status'], leansOn: string[], more: Partial<Finding>): Finding => ({
    name: 'no-matching-missing',
    status,
    leansOn,
    milliseconds: performance.now() - began,
    ...more,
  });
  let doubt =
    notion === 'pairwise'
      ? 'Only Z3 can prove that no pairwise-stable matching is missing.'
      : 'The checker has no witness to hold the list to.';
  if (solved?.answer.stableSet.quota === quota) {
    const checked = checkWitnessed(market, solved.answer, solved.witness);
    const unproved = checked.find(({ status }) => status !== 'PROVED');
    if (!unproved) {
      const leansOn = [...new Set(checked.flatMap((each) => each.leansOn))];
      const counterexample = firstMissing(market, solved, stable);
      return counterexample
        ? finding('REFUTED', leansOn, { reason: missingText(notion), counterexample })
        : finding('PROVED', leansOn, {});
    }
    doubt = `The stable set to compare the list with was not certified. ${unproved.reason}`;
  }
  return stable.length === 0
    ? finding('REFUTED', [NEVER_EMPTY], {
        reason: `The list holds no ${notion}-stable matching, and there always is one.`,
      })
    : finding('UNKNOWN', [], { reason: doubt });
}
