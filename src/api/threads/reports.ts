import { type NamedPair, namePairs } from '../../market/names.js';
import type { Warning } from '../../market/problems.js';
import { warningsAt } from '../../market/report.js';
import type { Ladder } from '../../solver/ladder.js';
import type { PaperTrace } from '../../solver/paper-trace.js';
import { mapSlice, type Range, type Slice, sliceOf } from '../slice.js';
import { marketOf, resultOf, type Subject } from './subject.js';

export function warnings(subject: Subject, quota: number): Warning[] {
  return warningsAt(marketOf(subject), quota);
}

export function ladder(subject: Subject): Omit<Ladder, 'people'> {
  const { from, to, saturatesAt, rungs } = resultOf(subject, 'ladder').ladder;
  return { from, to, saturatesAt, rungs };
}

/** The paper's method bounds its own trace, so it can leave the thread whole. */
export function trace(subject: Subject): PaperTrace | null {
  return resultOf(subject, 'step').trace;
}

export interface PairwiseTotals {
  readonly count: string;
  readonly countIsExact: boolean;
  readonly message: string | null;
}

export function pairwise(subject: Subject): PairwiseTotals {
  const { matchings, complete, message } = resultOf(subject, 'pairwise');
  return { count: String(matchings.length), countIsExact: complete, message };
}

export function pairwiseMatchings(subject: Subject, range: Range): Slice<{ pairs: NamedPair[] }> {
  const page = sliceOf(resultOf(subject, 'pairwise').matchings, range);
  return mapSlice(page, (matching) => ({ pairs: namePairs(marketOf(subject), matching) }));
}
