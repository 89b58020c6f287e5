import type { Market } from '../../market/market.js';
import { notionAt } from '../../market/quota.js';
import { type People, peopleWith, warningsAt } from '../../market/report.js';
import { ALWAYS, type Measured, NEVER, SOMETIMES, type StableSet } from '../../market/result.js';
import type { SideName } from '../../market/roster.js';
import { ruleText } from '../../market/wording.js';
import { stableSetNotes } from '../../questions/notes.js';
import type { PairwiseResult } from '../../questions/pairwise.js';
import type { SolveAnswer } from '../../questions/solve.js';
import { unfilledOf } from '../../questions/unfilled.js';
import { certificateLines } from './certificate.js';
import { heading, type Line } from './line.js';
import { measuresText, pairsText, pairTable, peopleTable } from './matching.js';
import { readingLines } from './reading.js';
import { summaryLines } from './summary.js';
import { table, unlistedLines } from './table.js';
import { briefly, cellText, figure, matchingsText, pairText, quotaText, several } from './words.js';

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

/** Those with an empty list, where that keeps them out: often a form that was left blank. */
function blankLists({ roster }: Market, never: People): [string, People][] {
  const blank = (side: SideName): string[] => {
    const { ids, start, eligible } = roster[side];
    if (roster.acceptable !== 'mutual' && roster.acceptable !== side) return [];
    const empty = new Set(ids.filter((_, p) => eligible[p] && start[p] === start[p + 1]));
    return never[side].filter((id) => empty.has(id));
  };
  const people = { left: blank('left'), right: blank('right') };
  return people.left.length + people.right.length > 0 ? [['Of those, listed nobody', people]] : [];
}

function* unfilledLines(market: Market, stableSet: StableSet): Generator<Line> {
  const unfilled = unfilledOf(market, stableSet);
  if (!unfilled) return;
  yield '';
  yield heading(`${several(unfilled.places, 'place stays', 'places stay')} empty`);
  yield `  ${unfilled.reason}`;
  yield* table(
    unfilled.remedies.map(({ acceptable, size }) => [
      `--acceptable ${acceptable}`,
      `gives ${several(size, 'pair')}`,
      `by pairing two people ${ruleText(acceptable, market.roster.reading.sides)}`,
    ]),
  );
}

/** A certificate says these in notes of its own. */
const IN_CERTIFICATE = ['FIXED_PAIRS', 'THIS_TIE_BREAK'];

export function* solveLines(
  market: Market,
  answer: SolveAnswer,
  rows: number,
  certificateFollows: boolean,
): Generator<Line> {
  const { stableSet, decision, reason } = answer;
  const { quota, outlook } = stableSet;
  const never = peopleWith(market, outlook, NEVER);
  const groups = several(stableSet.groups.length, 'group');
  yield* readingLines(market.roster, warningsAt(market, quota));
  yield '';
  yield heading(
    `${quotaText(quota)}: ${matchingsText(stableSet, `${notionAt(quota)}-stable`)}${quota === null ? '' : `, in ${groups}`}`,
  );
  if (!stableSet.countIsExact) yield 'Counting ran past its budget, so that is a lower bound.';
  yield '';
  yield heading(`${titleOf(market, reason)}: ${measuresText(decision)}`);
  yield* pairTable(market, decision.matching, rows);
  yield* summaryLines(market, decision.matching);
  yield* unfilledLines(market, stableSet);
  yield '';
  yield heading('Hiring outlook');
  yield* peopleTable(
    market,
    [
      ['Always hired', peopleWith(market, outlook, ALWAYS)],
      ['Sometimes hired', peopleWith(market, outlook, SOMETIMES)],
      ['Never hired', never],
      ...blankLists(market, never),
    ],
    rows,
  );
  for (const { code, message } of stableSetNotes(market, stableSet))
    if (!certificateFollows || !IN_CERTIFICATE.includes(code)) yield* ['', `Note: ${message}`];
  yield* alternativeLines(market, answer, rows);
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
  const fixed = matchings[0]?.fixed;
  if (fixed) yield `  Fixed, and so outside the claim of stability: ${briefly(fixed, rows, pairText)}`;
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
