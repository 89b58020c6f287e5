/** A page's matchings are rebuilt by the solver long after their certificate was made, so each is checked anew. */
import { vouchFor } from '../../certificate/as-written.js';
import type { Matching, Measured } from '../../market/result.js';
import type { SetName } from './groups.js';
import { resultOf, stableSetOf, type ViewSource } from './source.js';

function quotasOf(source: ViewSource, set: SetName): (number | null)[] {
  if (set === 'stable') return [stableSetOf(source).quota];
  const { from, to } = resultOf(source, 'step').step;
  return { kept: [from.quota, to.quota], lost: [from.quota], gained: [to.quota] }[set];
}

/** Throws unless the lists as written bear out that the matching is in the set, with any measures that it has. */
export function vouched<Shown extends Matching | Measured>(
  source: ViewSource,
  set: SetName,
  shown: Shown,
): Shown {
  for (const quota of quotasOf(source, set))
    vouchFor(source.market, quota === null ? 'ordinary' : 'cutoff', quota, shown);
  return shown;
}
