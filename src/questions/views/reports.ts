import { vouchFor } from '../../certificate/as-written.js';
import { type NamedPair, namePairs, namePeople } from '../../market/names.js';
import type { Warning } from '../../market/problems.js';
import { warningsAt } from '../../market/report.js';
import { wholeSize } from '../../solver/cell.js';
import type { Ladder } from '../../solver/ladder.js';
import type { PaperTrace } from '../../solver/paper-trace.js';
import { stableSetNotes } from '../notes.js';
import { type Unfilled, unfilledOf } from '../unfilled.js';
import { corrections } from './released.js';
import { mapSlice, type Range, type Slice, sliceOf } from './slice.js';
import { resultOf, stableSetOf, type ViewSource } from './source.js';

export function warnings(source: ViewSource, quota: number | null): Warning[] {
  return [...corrections(source), ...warningsAt(source.market, quota)];
}

export function notes(source: ViewSource): Warning[] {
  return stableSetNotes(source.market, stableSetOf(source));
}

export function unfilled(source: ViewSource): Unfilled | null {
  return unfilledOf(source.indexes?.people ?? source.market, stableSetOf(source));
}

export const mostPairs = ({ market }: ViewSource): number => wholeSize(market);

export function ruledPairs(
  { market: { roster } }: ViewSource,
  rule: 'fixed' | 'forbidden',
  range: Range,
): Slice<NamedPair> {
  return mapSlice(sliceOf(roster[rule], range), (pair) => namePeople(roster, pair));
}

export function ladder(source: ViewSource): Omit<Ladder, 'people'> {
  const { from, to, saturatesAt, rungs } = resultOf(source, 'ladder').ladder;
  return { from, to, saturatesAt, rungs };
}

/** The paper's method bounds its own trace, so it can leave the thread whole. */
export function trace(source: ViewSource): PaperTrace | null {
  return resultOf(source, 'step').trace;
}

export interface PairwiseTotals {
  readonly count: string;
  readonly countIsExact: boolean;
  readonly message: string | null;
}

export function pairwise(source: ViewSource): PairwiseTotals {
  const { matchings, complete, message } = resultOf(source, 'pairwise');
  return { count: String(matchings.length), countIsExact: complete, message };
}

export function pairwiseMatchings(
  source: ViewSource,
  quota: number,
  range: Range,
): Slice<{ pairs: NamedPair[] }> {
  const page = sliceOf(resultOf(source, 'pairwise').matchings, range);
  return mapSlice(page, (matching) => ({
    pairs: namePairs(source.market, vouchFor(source.market, 'pairwise', quota, matching)),
  }));
}
