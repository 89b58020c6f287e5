import type { Market } from '../../market/market.js';
import { type People, peopleWith, warningsAt } from '../../market/report.js';
import { ALWAYS, type Measured, NEVER, SOMETIMES } from '../../market/result.js';
import type { RosterSide } from '../../market/roster.js';
import type { PairwiseResult } from '../../questions/pairwise.js';
import type { SolveAnswer } from '../../questions/solve.js';
import { certificateLines } from './certificate.js';
import { heading, type Line } from './line.js';
import { measuresText, pairsText, pairTable, peopleTable } from './matching.js';
import { readingLines } from './reading.js';
import { summaryLines } from './summary.js';
import { table, unlistedLines } from './table.js';
import { briefly, cellText, figure, matchingsText, pairText, several } from './words.js';

function titleOf({ roster }: Market, reason: SolveAnswer['reason']): string {
  if (reason.basis === 'given') return 'The matching given';
  const { left, right } = roster.reading.sides;
  return {
    recommended: 'Recommended',
    'rank-sum': 'Lowest rank sum',
    'best-for-left': `Best for the ${left} side`,
    'best-for-right': `Best for the ${right} side`,
    'worst-rank': 'Lowest worst rank',
  }[reason.basis === 'objective' ? reason.objective : 'recommended'];
}

function* alternativeLines(
  market: Market,
  { stableSet, listed, decision }: SolveAnswer,
  rows: number,
): Generator<Line> {
  if (listed.length === 0 || (stableSet.count === 1n && stableSet.countIsExact)) return;
  const isShown = ({ matching }: Measured): boolean => matching.every((e, d) => e === decision.matching[d]);
  yield '';
  yield heading('The stable matchings');
  yield* table([
    ['', 'pairs', 'merit sum', 'rank sum', 'cutoffs', 'pairs that are not in the matching above'],
    ...listed.map((each, i) => [
      ...[i + 1, each.size, each.meritSum, each.rankSum, cellText(each.cutoffs)],
      isShown(each) ? '(the matching above)' : pairsText(market, each.matching, rows, decision.matching),
    ]),
  ]);
  yield* unlistedLines(stableSet, listed.length);
}

/** Those with an empty list, if there are any: often a form that was left blank. */
function blankLists({ roster }: Market): [string, People][] {
  const blank = ({ ids, start, eligible }: RosterSide): string[] =>
    ids.filter((_, p) => eligible[p] && start[p] === start[p + 1]);
  const people = { left: blank(roster.left), right: blank(roster.right) };
  return people.left.length + people.right.length > 0 ? [['Of those, listed nobody', people]] : [];
}

export function* solveLines(market: Market, answer: SolveAnswer, rows: number): Generator<Line> {
  const { stableSet, decision, reason, proof } = answer;
  const groups = several(stableSet.groups.length, 'group');
  yield* readingLines(market.roster, warningsAt(market, stableSet.quota));
  yield '';
  yield heading(
    `Quota ${figure(stableSet.quota)}: ${matchingsText(stableSet, 'cutoff-stable')}, in ${groups}`,
  );
  if (!stableSet.countIsExact) yield 'Counting ran past its budget, so that is a lower bound.';
  yield '';
  yield heading(`${titleOf(market, reason)}: ${measuresText(decision)}`);
  yield* pairTable(market, decision.matching, rows);
  yield* summaryLines(market, decision.matching);
  yield '';
  yield heading('Hiring outlook');
  yield* peopleTable(
    market,
    [
      ['Always hired', peopleWith(market, stableSet.outlook, ALWAYS)],
      ['Sometimes hired', peopleWith(market, stableSet.outlook, SOMETIMES)],
      ['Never hired', peopleWith(market, stableSet.outlook, NEVER)],
      ...blankLists(market),
    ],
    rows,
  );
  yield* alternativeLines(market, answer, rows);
  yield* certificateLines(proof?.certificate ?? null, rows);
}

export function* pairwiseLines(market: Market, result: PairwiseResult, rows: number): Generator<Line> {
  const { matchings, comparison } = result;
  yield* readingLines(market.roster, result.warnings);
  yield '';
  yield heading(`Quota ${figure(result.quota)}: ${matchingsText(result, 'pairwise-stable')}`);
  yield* table(
    matchings.map(({ pairs }, i) => [i + 1, several(pairs.length, 'pair'), briefly(pairs, rows, pairText)]),
  );
  yield* unlistedLines(result, matchings.length);
  if (comparison) {
    yield '';
    yield heading('Pairwise against cutoff stability');
    yield comparison.message;
  }
  if (comparison?.witness) {
    yield* table([
      ['Pairwise-stable only:', briefly(comparison.witness.pairs, rows, pairText)],
      ['Blocked, by cutoffs, by:', pairText(comparison.witness.blockingPair)],
    ]);
  }
  yield* certificateLines(result.certificate, rows);
}
