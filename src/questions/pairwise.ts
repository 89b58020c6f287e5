/** Which matchings are pairwise-stable? They are a wider set than the stable set. */
import type { CertifyOptions, NotionComparison } from '../certificate/certify.js';
import type { Certificate } from '../certificate/claim.js';
import type { Market } from '../market/market.js';
import { namePairs } from '../market/names.js';
import { refuse } from '../market/problems.js';
import { type MatchingReport, reportFixed } from '../market/report.js';
import type { Matching } from '../market/result.js';
import { counted } from '../market/wording.js';
import { checkCount } from '../solver/page.js';
import { listPairwise, MAX_PAIRWISE_LIMIT, PAIRWISE_LIMIT } from '../solver/pairwise.js';
import { checkLimit, DEFAULT_LIMIT } from './listing.js';
import { type MarketNotes, marketNotes } from './notes.js';
import { type AtQuota, certifyingOptions, partOf, type RunOptions, solvingOptions } from './options.js';

export { MAX_PAIRWISE_LIMIT, PAIRWISE_LIMIT };

export interface PairwiseQuestion extends AtQuota<number>, RunOptions {
  /** How many matchings to count before the count becomes a lower bound. */
  readonly searchLimit?: number;
}

export interface PairwiseResult<Form = Pick<MatchingReport, 'pairs' | 'fixed'>>
  extends AtQuota<number>, MarketNotes {
  readonly notion: 'pairwise';
  readonly count: string;
  readonly countIsExact: boolean;
  readonly matchings: readonly Form[];
  /** Whether some pairwise-stable matching is not cutoff-stable. */
  readonly comparison: NotionComparison | null;
  readonly certificate: Certificate | null;
}

export type PairwiseAnswer = PairwiseResult<Matching>;

/** The cross-check. The list and the comparison each get the whole budget. */
export async function certifyPairwiseList(
  market: Market,
  quota: number,
  list: { readonly matchings: readonly Matching[]; readonly complete: boolean },
  options: CertifyOptions = {},
): Promise<{ certificate: Certificate; comparison: NotionComparison }> {
  const { certifyPairwise, compareNotions } = await import('../certificate/certify.js');
  return {
    certificate: await certifyPairwise(market, quota, list, { ...options, ...partOf(options, 0, 2) }),
    comparison: await compareNotions(market, quota, {
      ...options,
      ...partOf(options, 1, 2),
      candidates: list.matchings,
    }),
  };
}

export async function answerPairwise(
  market: Market,
  { quota, ...options }: PairwiseQuestion,
): Promise<PairwiseAnswer> {
  const limit = checkLimit(options.limit ?? DEFAULT_LIMIT);
  const searchLimit = options.searchLimit ?? Math.min(Math.max(limit, PAIRWISE_LIMIT), MAX_PAIRWISE_LIMIT);
  if (checkCount(searchLimit, 'searchLimit', 1) > MAX_PAIRWISE_LIMIT) {
    refuse('searchLimit', `The search finds at most ${counted(MAX_PAIRWISE_LIMIT, 'matching')}.`);
  }
  const list = listPairwise(market, quota, { limit: searchLimit, ...solvingOptions(options) });
  const proof =
    options.certify === false
      ? null
      : await certifyPairwiseList(market, quota, list, certifyingOptions(options));
  const { reading, warnings } = marketNotes(market, quota);
  const cutShort = list.message === null ? [] : [{ code: 'PAIRWISE_LOWER_BOUND', message: list.message }];
  return {
    quota,
    notion: 'pairwise',
    count: String(list.matchings.length),
    countIsExact: list.complete,
    matchings: list.matchings.slice(0, limit),
    comparison: proof?.comparison ?? null,
    certificate: proof?.certificate ?? null,
    reading,
    warnings: [...warnings, ...cutShort],
  };
}

export function reportPairwise(market: Market, answer: PairwiseAnswer): PairwiseResult {
  return {
    ...answer,
    matchings: answer.matchings.map((matching) => ({
      pairs: namePairs(market, matching),
      ...reportFixed(market),
    })),
  };
}
