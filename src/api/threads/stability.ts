import { findPerson, type Proposal } from '../../market/lookup.js';
import { NONE } from '../../market/market.js';
import { type NamedPair, nameOf } from '../../market/names.js';
import type { Cell, Matching, Notion } from '../../market/result.js';
import type { SideName } from '../../market/roster.js';
import { checkMatching, type CheckReport } from '../../solver/check.js';
import { explain, type Explanation } from '../../questions/explain/reasons.js';
import { gridWindow, type GridWindow, staircase } from '../../solver/grid.js';
import { frontier } from '../../solver/measure.js';
import { lossReason, type LossReason } from '../../solver/step.js';
import { mapSlice, type Range, type Slice, sliceAcross, sliceOf, sliceWhere } from '../slice.js';
import { type GivenMatching, readGiven } from './given.js';
import type { GridCorners } from './groups.js';
import { marketOf, type Subject } from './subject.js';

/** Any matching, and the quota that it is judged at. */
export interface Judged {
  readonly matching: Matching;
  readonly quota: number;
}

export async function check(
  subject: Subject,
  quota: number,
  given: GivenMatching,
): Promise<CheckReport & Proposal> {
  const market = marketOf(subject);
  const { matching, barred } = await readGiven(market, given);
  return { ...checkMatching(market, quota, matching, { barred }), matching, barred };
}

export function blocking(
  subject: Subject,
  { matching, quota }: Judged,
  notions: readonly Notion[],
  range: Range,
): Slice<CheckReport['blocking'][number]> {
  return sliceAcross(notions, range, (notion, part) => {
    const report = checkMatching(marketOf(subject), quota, matching, { ...part, notion });
    return { items: report.blocking, totalCount: report.blockingCount[notion] };
  });
}

/** The pairs with somebody ineligible, who has no merit rank, come last. */
export function namedPairs(subject: Subject, { matching, barred }: Proposal, range: Range): Slice<NamedPair> {
  const market = marketOf(subject);
  const { length } = matching;
  const hired = sliceWhere(length + barred.length, (d) => d >= length || matching[d] !== NONE, range);
  return mapSlice(hired, (d) => {
    if (d < length) return [nameOf(market, 'left', d), nameOf(market, 'right', matching[d])];
    const [p, q] = barred[d - length];
    return [market.roster.left.ids[p], market.roster.right.ids[q]];
  });
}

export interface Inquiry extends Judged {
  readonly side: SideName;
  readonly id: string;
  readonly discreet: boolean;
}

export function explanation(subject: Subject, inquiry: Inquiry, range: Range): Explanation {
  const { matching, quota, side, id, discreet } = inquiry;
  const market = marketOf(subject);
  return explain(market, quota, matching, side, findPerson(market, side, id, 'id'), { ...range, discreet });
}

export function loss(subject: Subject, { matching, quota }: Judged): LossReason | null {
  const market = marketOf(subject);
  return checkMatching(market, quota, matching, { first: 0 }).cutoffStable
    ? null
    : lossReason(market, matching, quota);
}

export interface FrontierPair {
  readonly pair: NamedPair;
  readonly cell: Cell;
}

export function frontierPairs(subject: Subject, matching: Matching, range: Range): Slice<FrontierPair> {
  const market = marketOf(subject);
  return mapSlice(sliceOf(frontier(market, matching), range), ([d, e]) => ({
    pair: [nameOf(market, 'left', d), nameOf(market, 'right', e)],
    cell: [d + 1, e + 1],
  }));
}

export function stairs(subject: Subject, matching: Matching, most: number): ReturnType<typeof staircase> {
  return staircase(marketOf(subject), matching, { most });
}

export function grid(subject: Subject, corners: GridCorners, maxSide: number): GridWindow {
  return gridWindow(marketOf(subject), { ...corners, maxSide });
}
