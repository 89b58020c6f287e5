import type { Market } from '../../market/market.js';
import type { StableSet } from '../../market/result.js';
import type { RunResult } from '../stored/results.js';

/** A view is a page, a count or a download. It is cut from a market, and perhaps the result of one of its runs. */
export interface ViewSource {
  /** The index that the result is about. */
  readonly market: Market;
  /** For a market that qstable 0.1 stored, today's index and that of the release. */
  readonly indexes?: Readonly<Record<'people' | 'released', Market>>;
  readonly result: RunResult | null;
}

export function resultOf<Kind extends RunResult['kind']>(
  { result }: ViewSource,
  kind: Kind,
): Extract<RunResult, { kind: Kind }> {
  if (result?.kind !== kind) throw new Error(`Expected the result of a ${kind} run.`);
  return result as Extract<RunResult, { kind: Kind }>;
}

export const stableSetOf = (source: ViewSource): StableSet => resultOf(source, 'solve').stableSet;
