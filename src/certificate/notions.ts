import { entryOf, type Market, NONE } from '../market/market.js';
import { type NamedPair, nameOf, namePairs } from '../market/names.js';
import { checkQuota } from '../market/quota.js';
import type { Matching, Pair } from '../market/result.js';
import { otherSide } from '../market/roster.js';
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

/** For a matching without a flaw. */
function wishWithinCutoffs(market: Market, matching: Matching): Pair | null {
  const [own, other] = [market[market.single], market[otherSide(market.single)]];
  // An agent wants the entries before this one: the end of their list, or their worst partner's once they are full.
  const ownEnd = own.start.slice(1);
  const [seats, worst] = [other.capacity.slice(), other.start.slice()];
  matching.forEach((b, a) => {
    if (b === NONE) return;
    ownEnd[a] = entryOf(own, a, b);
    worst[b] = Math.max(worst[b], own.twin[ownEnd[a]]);
    seats[b]--;
  });
  const [t, s] = tally(market, matching).cutoffs;
  for (let a = 0; a < own.size; a++) {
    for (let entry = own.start[a]; entry < ownEnd[a]; entry++) {
      const b = own.partner[entry];
      const [d, e] = market.single === 'left' ? [a, b] : [b, a];
      if (d < t && e < s && (seats[b] > 0 || own.twin[entry] < worst[b])) return [d, e];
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
