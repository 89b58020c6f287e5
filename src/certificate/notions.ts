import { entryOf, type Market, NONE } from '../market/market.js';
import { type NamedPair, nameOf, namePairs } from '../market/names.js';
import { checkQuota } from '../market/quota.js';
import type { Matching, Pair } from '../market/result.js';
import { findDifference } from '../smt/notions.js';
import { workOf } from '../smt/reach.js';
import { flawOf, tally } from '../smt/tally.js';
import { checkEach } from './check-list.js';
import { attemptZ3, type CertifyOptions } from './options.js';

export interface NotionComparison {
  /** Null where no candidate shows a difference, and Z3 did not run or did not finish. */
  readonly differ: boolean | null;
  /** A matching that is pairwise-stable and not cutoff-stable, and two agents who show the latter. */
  readonly witness: { readonly pairs: readonly NamedPair[]; readonly blockingPair: NamedPair } | null;
  readonly message: string;
}

function wishWithinCutoffs(market: Market, matching: Matching): Pair | null {
  const { left, right } = market;
  // Each agent's entry for its partner, or the end of its list.
  const [ofLeft, ofRight] = [left.start.slice(1), right.start.slice(1)];
  matching.forEach((e, d) => {
    if (e === NONE) return;
    ofLeft[d] = entryOf(left, d, e);
    ofRight[e] = left.twin[ofLeft[d]];
  });
  const [t, s] = tally(market, matching).cutoffs;
  for (let d = 0; d < t; d++) {
    for (let entry = left.start[d]; entry < ofLeft[d]; entry++) {
      const e = left.partner[entry];
      if (e < s && left.twin[entry] < ofRight[e]) return [d, e];
    }
  }
  return null;
}

function difference(market: Market, quota: number, matching: Matching, [d, e]: Pair): NotionComparison {
  const blockingPair = [nameOf(market, 'left', d), nameOf(market, 'right', e)] as const;
  return {
    differ: true,
    witness: { pairs: namePairs(market, matching), blockingPair },
    message:
      `The two notions differ at quota ${quota}. One matching is pairwise-stable and not cutoff-stable: ` +
      `${blockingPair.join(' and ')} wish for each other, and both are within its cutoffs.`,
  };
}

/**
 * Whether some pairwise-stable matching is not cutoff-stable. The `candidates` are held to the definitions
 * first, which works at any size. If none of them shows a difference, Z3 looks for one.
 */
export async function compareNotions(
  market: Market,
  givenQuota: number,
  options: CertifyOptions & { readonly candidates?: readonly Matching[] } = {},
): Promise<NotionComparison> {
  const quota = checkQuota(givenQuota, 'quota');
  for (const matching of options.candidates ?? []) {
    const blocking = flawOf(market, matching) ? null : wishWithinCutoffs(market, matching);
    if (!blocking) continue;
    const { stable } = checkEach(market, {
      quota,
      matchings: [matching],
      notions: ['pairwise'],
      complete: false,
    });
    if (stable.length === 0) continue;
    options.onProgress?.(1);
    return difference(market, quota, matching, blocking);
  }

  const { result, note } = await attemptZ3(workOf(market, 0), options, (ask) =>
    findDifference(ask, market, quota),
  );
  options.onProgress?.(1);
  if (result) return difference(market, quota, result.matching, result.blocking);
  if (note !== undefined) {
    return { differ: null, witness: null, message: `Whether the two notions differ is not known. ${note}` };
  }
  const message = `The two notions agree at quota ${quota}: Z3 proved every pairwise-stable matching cutoff-stable.`;
  return { differ: false, witness: null, message };
}
