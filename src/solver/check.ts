import type { GivenMatching } from '../market/lookup.js';
import { type Market, personPair } from '../market/market.js';
import { type NamedPair, namePair } from '../market/names.js';
import { checkQuota } from '../market/quota.js';
import type { Cell, Matching, Notion } from '../market/result.js';
import { counted } from '../market/wording.js';
import { blocksCutoff, eachWishingPair, pairwiseWay, situationOf, type Way } from './blocking.js';
import { blockingReason, type Fault, pairFault } from './check-reasons.js';
import { type Page, pageFilter } from './page.js';

export interface BlockingPair {
  readonly pair: NamedPair;
  readonly notion: Notion;
  readonly reason: string;
}

export interface CheckReport<Quota extends number | null = number> {
  /** Null for no quota. The cutoff and pairwise notions are then judged with room for everybody. */
  readonly quota: Quota;
  readonly size: number;
  readonly cutoffs: Cell;
  readonly feasible: boolean;
  readonly cutoffStable: boolean;
  readonly pairwiseStable: boolean;
  /** Whether it is stable in the textbook sense, in which the quota and merit play no part. */
  readonly ordinaryStable: boolean;
  readonly summary: string;
  readonly faultCount: number;
  readonly faults: readonly Fault[];
  /** Those who block pairwise stability block cutoff stability too. `ordinary` is there when there is no quota. */
  readonly blockingCount: { readonly cutoff: number; readonly pairwise: number; readonly ordinary?: number };
  /** A page for cutoff stability and then one for pairwise stability; with no quota, one for ordinary stability. */
  readonly blocking: readonly BlockingPair[];
}

/** The page applies to the faults and to each notion's blocking pairs. */
export interface CheckOptions extends Page, Partial<Omit<GivenMatching, 'matching'>> {
  /** Lists this notion's blocking pairs alone. All notions are still judged. */
  readonly notion?: Notion;
}

function verdictAtQuota({ cutoff, pairwise }: Record<Notion, number>): string {
  if (cutoff === 0) return 'The matching is cutoff-stable, and so pairwise-stable too.';
  const blockers = counted(cutoff, 'blocking pair');
  if (pairwise === 0) return `The matching is pairwise-stable, but not cutoff-stable: it has ${blockers}.`;
  return `The matching is stable under neither notion: it has ${blockers} under cutoff stability, and ${counted(pairwise, 'blocking pair')} under pairwise stability.`;
}

function ordinaryVerdict({ ordinary }: Record<Notion, number>): string {
  return ordinary === 0
    ? 'The matching is stable in the ordinary sense, with no quota.'
    : `The matching is not stable in the ordinary sense, with no quota: it has ${counted(ordinary, 'blocking pair')}.`;
}

function infeasibleVerdict(quota: number | null, barred: number): string {
  const verdict = `The matching is not feasible, so it is ${quota === null ? 'not stable' : 'stable under neither notion'}.`;
  if (barred === 0) return verdict;
  return `${verdict} Its cutoffs and blocking pairs are those that it has without the ${counted(barred, 'pair')} with somebody who is not eligible.`;
}

/** Judges any matching under every notion, in time linear in the acceptable pairs. */
export function checkMatching<Quota extends number | null>(
  market: Market,
  asked: Quota,
  matching: Matching,
  options: CheckOptions = {},
): CheckReport<Quota> {
  const onPage = pageFilter(options);
  const quota = (asked === null ? null : checkQuota(asked, 'quota')) as Quota;
  const { barred = [], lacking = [] } = options;
  const situation = situationOf(market, quota, matching, lacking.length);
  const size = situation.size + barred.length;
  const isOverQuota = size > (quota ?? Infinity);

  const faults: Fault[] = [];
  let faultCount = 0;
  const fault = (describe: () => Fault): void => void (onPage(faultCount++) && faults.push(describe()));
  if (isOverQuota) {
    fault(() => ({
      kind: 'over-quota',
      pair: null,
      reason: `The matching has ${counted(size, 'pair')}, and the quota is ${quota}.`,
    }));
  }
  for (const pair of lacking.map((each) => namePair(market, each))) {
    fault(() => ({
      kind: 'lacks-fixed',
      pair,
      reason: `${pair[0]} and ${pair[1]} are a fixed pair, and the matching lacks it.`,
    }));
  }
  for (const pair of barred) fault(() => pairFault(market, pair));
  for (const [d, e] of situation.unacceptable) {
    fault(() => pairFault(market, personPair(market, [d, e])));
  }

  const counts = { cutoff: 0, pairwise: 0, ordinary: 0 };
  const listed: Notion[] = options.notion
    ? [options.notion]
    : quota === null
      ? ['ordinary']
      : ['cutoff', 'pairwise'];
  const pages: Partial<Record<Notion, BlockingPair[]>> = Object.fromEntries(
    listed.map((notion) => [notion, []]),
  );
  const record = (notion: Notion, d: number, e: number, way: Way | null = null): void => {
    if (!onPage(counts[notion]++)) return;
    pages[notion]?.push({
      pair: namePair(market, [d, e]),
      notion,
      reason: blockingReason(market, situation, notion, [d, e], way),
    });
  };
  eachWishingPair(market, situation, (d, e, k) => {
    record('ordinary', d, e);
    if (!blocksCutoff(situation, d, e)) return;
    record('cutoff', d, e);
    const way = pairwiseWay(market, situation, d, k);
    if (way) record('pairwise', d, e, way);
  });

  const feasible = faultCount === 0;
  const verdict = quota === null ? ordinaryVerdict(counts) : verdictAtQuota(counts);
  const outside = market.fixed.length > 0 ? ' Fixed pairs are outside that claim.' : '';
  return {
    quota,
    size,
    cutoffs: situation.cutoffs,
    feasible,
    cutoffStable: feasible && counts.cutoff === 0,
    pairwiseStable: feasible && counts.pairwise === 0,
    ordinaryStable: faultCount === Number(isOverQuota) && counts.ordinary === 0,
    summary: feasible ? verdict + outside : infeasibleVerdict(quota, barred.length),
    faultCount,
    faults,
    blockingCount: quota === null ? counts : { cutoff: counts.cutoff, pairwise: counts.pairwise },
    blocking: listed.flatMap((notion) => pages[notion] ?? []),
  };
}
