import type { Market } from '../market/market.js';
import { type NamedPair, nameOf, namePairs } from '../market/names.js';
import { checkQuota } from '../market/quota.js';
import { findDifference } from '../smt/notions.js';
import { workOf } from '../smt/reach.js';
import { attemptZ3, type CertifyOptions } from './options.js';

export interface NotionComparison {
  /** Null where Z3 did not run or did not finish. */
  readonly differ: boolean | null;
  /** A matching that is pairwise-stable and not cutoff-stable, and two agents who show the latter. */
  readonly witness: { readonly pairs: readonly NamedPair[]; readonly blockingPair: NamedPair } | null;
  readonly message: string;
}

/** Asks Z3 whether some pairwise-stable matching is not cutoff-stable. */
export async function compareNotions(
  market: Market,
  quota: number,
  options: CertifyOptions = {},
): Promise<NotionComparison> {
  checkQuota(quota, 'quota');
  const { result, note } = await attemptZ3(workOf(market, 0), options, (ask) =>
    findDifference(ask, market, quota),
  );
  options.onProgress?.(1);
  if (note !== undefined) {
    return { differ: null, witness: null, message: `Whether the two notions differ is not known. ${note}` };
  }
  if (!result) {
    const message = `The two notions agree at quota ${quota}: Z3 proved every pairwise-stable matching cutoff-stable.`;
    return { differ: false, witness: null, message };
  }
  const [d, e] = result.blocking;
  const blockingPair = [nameOf(market, 'left', d), nameOf(market, 'right', e)] as const;
  return {
    differ: true,
    witness: { pairs: namePairs(market, result.matching), blockingPair },
    message:
      `The two notions differ at quota ${quota}. Z3 found a matching that is pairwise-stable and not ` +
      `cutoff-stable: ${blockingPair.join(' and ')} wish for each other, and both are within its cutoffs.`,
  };
}
