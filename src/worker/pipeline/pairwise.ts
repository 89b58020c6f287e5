import type { CertifyOptions, NotionComparison } from '../../certificate/certify.js';
import type { Certificate } from '../../certificate/claim.js';
import type { Market } from '../../market/market.js';
import { type NamedPair, namePairs } from '../../market/names.js';
import { refuse, type Warning } from '../../market/problems.js';
import { warningsAt } from '../../market/report.js';
import type { Matching } from '../../market/result.js';
import type { Reading } from '../../market/roster.js';
import { counted } from '../../market/wording.js';
import { checkCount } from '../../solver/page.js';
import { listPairwise, MAX_PAIRWISE_LIMIT, PAIRWISE_LIMIT } from '../../solver/pairwise.js';
import { checkLimit, DEFAULT_LIMIT } from './limit.js';
import { certifyingOptions, partOf, type RunOptions, solvingOptions } from './run-options.js';

/** What the solving half, `listPairwise`, returns: every matching that was counted. */
export type PairwiseList = ReturnType<typeof listPairwise>;

export interface PairwiseProof {
  readonly certificate: Certificate;
  /** Whether some pairwise-stable matching is not cutoff-stable. */
  readonly comparison: NotionComparison;
}

export interface Searched {
  readonly quota: number;
  readonly list: PairwiseList;
  /** The matchings shown. */
  readonly listed: readonly Matching[];
  readonly proof: PairwiseProof | null;
}

/** What `solve --notion pairwise --json` prints. */
export interface PairwiseResult {
  readonly quota: number;
  readonly notion: 'pairwise';
  readonly count: string;
  readonly countIsExact: boolean;
  readonly matchings: readonly { readonly pairs: readonly NamedPair[] }[];
  readonly comparison: NotionComparison | null;
  readonly certificate: Certificate | null;
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
}

export interface PairwiseOptions extends RunOptions {
  /** How many matchings to count before the count becomes a lower bound. */
  readonly searchLimit?: number;
}

/** The certifying half. The list and the comparison each get the whole budget. */
export async function certifyPairwiseList(
  market: Market,
  quota: number,
  list: Pick<PairwiseList, 'matchings' | 'complete'>,
  options: CertifyOptions = {},
): Promise<PairwiseProof> {
  const { certifyPairwise, compareNotions } = await import('../../certificate/certify.js');
  return {
    certificate: await certifyPairwise(market, quota, list, { ...options, ...partOf(options, 0, 2) }),
    comparison: await compareNotions(market, quota, {
      ...options,
      ...partOf(options, 1, 2),
      candidates: list.matchings,
    }),
  };
}

/** Both halves. */
export async function runPairwise(
  market: Market,
  quota: number,
  options: PairwiseOptions = {},
): Promise<Searched> {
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
  return { quota, list, listed: list.matchings.slice(0, limit), proof };
}

export function reportPairwise(market: Market, { quota, list, listed, proof }: Searched): PairwiseResult {
  const cutShort = list.message === null ? [] : [{ code: 'PAIRWISE_LOWER_BOUND', message: list.message }];
  return {
    quota,
    notion: 'pairwise',
    count: String(list.matchings.length),
    countIsExact: list.complete,
    matchings: listed.map((matching) => ({ pairs: namePairs(market, matching) })),
    comparison: proof?.comparison ?? null,
    certificate: proof?.certificate ?? null,
    reading: market.roster.reading,
    warnings: [...warningsAt(market, quota), ...cutShort],
  };
}
