/** A certificate's words. Its statements are a stored format: `verify` holds a bundle's to them, word for word. */
import type { Matching, StableSet } from '../market/result.js';
import type { Roster } from '../market/roster.js';
import { counted, quote } from '../market/wording.js';
import type { Decision } from './checker/decision.js';
import type { Finding } from './checker/index.js';
import { type Claim, type Prover, solveClaims } from './claim.js';
import { type Index, NONE, oriented } from './written/index.js';

/** Each claim's statement, by its name, in the order in which they are shown. */
export type Statements = Readonly<Record<string, string>>;

export function solveStatements({ quota, count, countIsExact }: StableSet): Statements {
  const digits = String(count);
  const figure = digits.length <= 40 ? digits : `the ${digits.length}-digit number reported`;
  const stable = quota === null ? 'ordinary-stable' : 'cutoff-stable';
  const statements = {
    'cutoff-stable': `Every matching of every reported group is cutoff-stable at quota ${quota}.`,
    'pairwise-stable': `Every matching of every reported group is pairwise-stable at quota ${quota}.`,
    'ordinary-stable': 'In every matching of the reported group, no two people wish for each other.',
    'no-group-missing': `Every ${stable} matching${quota === null ? '' : ', full or under-filled,'} has the cutoffs of a reported group.`,
    'no-matching-missing': `Each reported group holds every ${stable} matching that has its cutoffs.`,
    count: `The number of ${stable} matchings is ${countIsExact ? 'exactly' : 'at least'} ${figure}, divided among the groups as reported.`,
    'hiring-outlook': 'Those reported as always hired, and as never hired, are exactly those who are.',
    'maximal-pairs': 'Each matching shown has the maximal pairs reported for it.',
    recommended: `No ${stable} matching beats the recommended one: first by more pairs, then by a lower meritSum, then by a lower rankSum.`,
  };
  return Object.fromEntries(solveClaims(quota).map((name) => [name, statements[name]]));
}

/** `isReleased` if the result is one of version 0.1, which is not about the lists as written. */
export function decisionStatements(
  { reading }: Roster,
  quota: number | null,
  decision: Decision,
  isReleased = false,
): Statements {
  const lists = isReleased ? 'with ties broken and each seat counted as a person' : 'as written';
  const [left, right] = [quote(reading.sides.left), quote(reading.sides.right)];
  const stable = quota === null ? 'ordinary-stable' : `cutoff-stable at quota ${quota}`;
  const what = decision.basis === 'recommended' ? 'is the recommended matching, and is' : 'is';
  const most = 'No stable matching has more pairs than the decision, and none with as many';
  const better = {
    recommended: 'has a lower meritSum, or the same and a lower rankSum',
    'rank-sum': 'has a lower rankSum',
    'best-for-left': `gives the ${left} side a lower sum of places`,
    'best-for-right': `gives the ${right} side a lower sum of places`,
    'worst-rank': 'has a better worst place',
  };
  return {
    decision: `The decision, ${counted(decision.chosen.size, 'pair')} of ${left} and ${right}, ${what} ${stable} by the lists ${lists}.`,
    ...(decision.basis === 'objective' && { objective: `${most} ${better[decision.objective]}.` }),
    ...(decision.basis === 'least-disruption' && {
      'least-disruption': `${most} keeps more than its ${decision.kept} of the ${counted(decision.current.length, 'current pair')}.`,
    }),
  };
}

export const erasedNote = (people: number): string =>
  `${counted(people, 'person is', 'people are')} marked as erased. A pseudonym stands for each, so their lottery tickets cannot be drawn again.`;

/** A seed in full, with all but plain ASCII escaped, so that no other can pass for the one that was announced. */
export const seedText = (seed: string): string =>
  JSON.stringify(seed).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** What a reader must know of the market, and of the count if there is one. */
export function notesOn({ reading, fixed, left, right }: Roster, stableSet?: StableSet): string[] {
  const { tieBreak, meritLottery } = reading;
  const how = tieBreak?.rule === 'merit' ? 'by merit and file order' : 'by a seeded lottery';
  const erased = left.erased.length + right.erased.length;
  return [
    tieBreak &&
      `Ties were broken ${how}. The certificate is for this tie-break, and another may give another stable set.`,
    meritLottery &&
      `The merit order of ${meritLottery.sides.map((side) => quote(reading.sides[side])).join(' and ')} is a lottery with the seed ${seedText(meritLottery.seed)}.`,
    fixed.length > 0 &&
      `${counted(fixed.length, 'pair is', 'pairs are')} fixed, and outside the claim of stability.`,
    erased > 0 && erasedNote(erased),
    stableSet?.countIsExact === false && 'The count is a lower bound, and is certified as one.',
  ].filter((note) => typeof note === 'string');
}

/** A matching's pairs with the fixed ones, by left merit rank. Null if it names somebody who does not exist. */
function pairsOf(index: Index, matching: Matching): [string, string][] | null {
  const { left, right, written } = index;
  if (matching.length !== left.size || matching.some((e) => e < NONE || e >= right.size)) return null;
  const pairs = [...written.fixed];
  matching.forEach((e, d) => e !== NONE && pairs.push(oriented(index, left.person[d], right.person[e])));
  return pairs
    .sort((a, b) => a[0] - b[0] || a[1] - b[1])
    .map(([p, q]) => [written.left.ids[p], written.right.ids[q]]);
}

export function claimsOf(
  index: Index,
  statements: Statements,
  [by, version]: readonly [Prover, string],
  findings: readonly Finding[],
): Claim[] {
  return findings.map(({ name, status, leansOn, milliseconds, reason, counterexample }) => {
    const pairs = counterexample && pairsOf(index, counterexample);
    return {
      name,
      statement: statements[name],
      status,
      by,
      version,
      leansOn,
      milliseconds: Math.round(milliseconds),
      ...(reason !== undefined && { reason }),
      ...(pairs && { counterexample: { pairs } }),
    };
  });
}
