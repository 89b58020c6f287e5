import type { Market } from '../market/market.js';
import { checkQuota, openPlaces } from '../market/quota.js';
import type { Group, StableSet } from '../market/result.js';
import type { Witness } from '../market/witness.js';
import { counter } from './count.js';
import { byCutoffs, groupSet } from './groups.js';
import { measure } from './measure.js';
import { optimiser } from './optimum.js';
import { outlookOf } from './outlook.js';
import { mirrored, sweep, walkThrough } from './tour.js';
import { cellAt, type Walk, walkEmpty, walkFull, walkUnderFilled } from './walk.js';
import { WitnessWriter } from './witness/index.js';

export interface SolveOptions {
  /** Called with the share of the work done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  /** Replaces COUNT_BUDGET. */
  readonly countBudget?: number;
}

const GROUPS_BETWEEN_REPORTS = 16_384;

/** The cells of the full groups, and then those of the under-filled ones. */
function walksAt(market: Market, quota: number | null): Walk[] {
  const places = openPlaces(market, quota);
  if (quota === null) return [walkThrough(market, [[market.left.size, market.right.size]])];
  if (places === 0) return [walkEmpty(market)];
  return [walkFull(market, places, places), walkUnderFilled(market, places)];
}

function findStableSet<Quota extends number | null>(
  market: Market,
  asked: Quota,
  options: SolveOptions,
  writer: WitnessWriter | null,
): StableSet<Quota> {
  const quota = (asked === null ? null : checkQuota(asked, 'quota')) as Quota;
  const report = options.onProgress ?? ((): void => {});
  const walks = walksAt(market, quota);
  report(0.3);
  const tours = walks.map((walk) => mirrored(market, walk));
  report(0.5);

  // The recommended matching is in one of the rivals: the groups with the most pairs and the lowest meritSum.
  const fullest = tours[0].sizes.length > 0 ? 0 : 1;
  const { sizes, meritSums } = tours[fullest];
  const most = sizes.reduce((a, b) => Math.max(a, b));
  const lowest = meritSums.reduce((low, sum, i) => (sizes[i] === most ? Math.min(low, sum) : low), Infinity);
  const isRival = (i: number): boolean => sizes[i] === most && meritSums[i] === lowest;

  const total = tours.reduce((sum, tour) => sum + tour.sizes.length, 0);
  const countAt = counter(options.countBudget);
  const groups: Group[] = [];
  const recommender = optimiser(market, tours[fullest]);
  tours.forEach((tour, which) => {
    sweep(market, tour, (i, lattice) => {
      const { count, countIsExact, pivots } = countAt(lattice);
      groups.push({
        cutoffs: cellAt(tour, i),
        size: tour.sizes[i] + market.fixed.length,
        meritSum: tour.meritSums[i],
        count,
        countIsExact,
      });
      const mayBeRecommended = which === fullest && isRival(i);
      if (mayBeRecommended) recommender.consider(i, lattice);
      writer?.group([tour.rows[i], tour.columns[i]], lattice, pivots, mayBeRecommended);
      if (groups.length % GROUPS_BETWEEN_REPORTS === 0) report(0.5 + (0.4 * groups.length) / total);
    });
  });
  report(0.9);

  const recommended = measure(market, recommender.best().matching);
  if (quota === null) groups[0] = { ...groups[0], cutoffs: recommended.cutoffs, cell: groups[0].cutoffs };
  const stableSet = {
    quota,
    ...groupSet(groups.sort((a, b) => byCutoffs(a.cutoffs, b.cutoffs))),
    outlook: outlookOf(market, walks),
    recommended,
  };
  report(1);
  return stableSet;
}

/**
 * All cutoff-stable matchings at a quota, or with null all ordinary stable ones: as groups, with their count, outlook
 * and recommended matching.
 */
export function solve<Quota extends number | null>(
  market: Market,
  quota: Quota,
  options: SolveOptions = {},
): StableSet<Quota> {
  return findStableSet(market, quota, options, null);
}

/** The same stable set as `solve`, with what the cross-checks need. The same input gives the same witness. */
export function solveWithWitness<Quota extends number | null>(
  market: Market,
  quota: Quota,
  options: SolveOptions = {},
): { stableSet: StableSet<Quota>; witness: Witness } {
  const writer = new WitnessWriter(market);
  const stableSet = findStableSet(market, quota, options, writer);
  return { stableSet, witness: writer.finish(stableSet.quota) };
}
