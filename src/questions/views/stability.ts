import { peopleAsShown } from '../../market/in-force.js';
import type { GivenMatching } from '../../market/lookup.js';
import { type NamedPair, nameOf, namePeople } from '../../market/names.js';
import type { Matching, Notion } from '../../market/result.js';
import { checkMatching, type CheckReport } from '../../solver/check.js';
import { gridWindow, type GridWindow, type Staircase, staircase } from '../../solver/grid.js';
import { frontier } from '../../solver/measure.js';
import { lossReason, type LossReason } from '../../solver/step.js';
import { answerCheck } from '../check.js';
import { answerExplain, type ExplainQuestion, type ExplainResult } from '../explain.js';
import type { GridCorners } from './groups.js';
import { asPeople } from './released.js';
import { mapSlice, type Range, type Slice, sliceAcross, sliceOf } from './slice.js';
import type { ViewSource } from './source.js';

export function check(
  { market }: ViewSource,
  quota: number | null,
  given: GivenMatching,
): CheckReport<number | null> & GivenMatching {
  return { ...answerCheck(market, { ...given, quota, limit: 100 }), ...given };
}

export function blocking(
  { market }: ViewSource,
  matching: Matching,
  quota: number | null,
  notions: readonly Notion[],
  range: Range,
): Slice<CheckReport['blocking'][number]> {
  return sliceAcross(notions, range, (notion, part) => {
    const report = checkMatching(market, notion === 'ordinary' ? null : quota, matching, { ...part, notion });
    return { items: report.blocking, totalCount: report.blockingCount[notion] ?? 0 };
  });
}

/** The pairs with somebody ineligible, who has no merit rank, come last. */
export function namedPairs({ market }: ViewSource, given: GivenMatching, range: Range): Slice<NamedPair> {
  return mapSlice(sliceOf(peopleAsShown(market, given), range), (pair) => namePeople(market.roster, pair));
}

export function explanation(
  source: ViewSource,
  question: ExplainQuestion<number | null> & { matching: Matching },
  range: Range,
): ExplainResult<number | null> {
  const { market, matching } = asPeople(source, question.matching);
  return answerExplain(market, { ...question, ...range, matching }, { person: 'id', side: 'side' });
}

export function loss({ market }: ViewSource, matching: Matching, quota: number): LossReason | null {
  return checkMatching(market, quota, matching, { first: 0 }).cutoffStable
    ? null
    : lossReason(market, matching, quota);
}

export type FrontierPair = Staircase['frontier'][number];

export function frontierPairs({ market }: ViewSource, matching: Matching, range: Range): Slice<FrontierPair> {
  return mapSlice(sliceOf(frontier(market, matching), range), ([d, e]) => ({
    pair: [nameOf(market, 'left', d), nameOf(market, 'right', e)],
    cell: [d + 1, e + 1],
  }));
}

export function stairs({ market }: ViewSource, matching: Matching, most: number): Staircase {
  return staircase(market, matching, { most });
}

export function grid({ market }: ViewSource, corners: GridCorners, maxSide: number): GridWindow {
  return gridWindow(market, { ...corners, maxSide });
}
