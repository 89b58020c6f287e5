import type { Market } from '../market/market.js';
import type { Matching } from '../market/result.js';
import { byCutoffs } from './groups.js';
import type { Lattice } from './lattice.js';
import { lightestClosedSet, weightOf } from './min-cut.js';
import { rolesOf } from './roles.js';
import { applyRotations, type Poset, reversed, rotationWeights } from './rotations.js';
import { sweep, type Tour } from './tour.js';
import { entriesAt, sumsAlong } from './trace.js';
import { cellAt } from './walk.js';

/** A whole number for each acceptable pair, given by its proposer's entry. */
export type Weight = (entry: number) => number;

/** A pair's part of the rankSum. */
export function rankWeight(market: Market): Weight {
  const { proposers, receivers } = rolesOf(market);
  return (entry) => proposers.place[entry] + receivers.place[proposers.twin[entry]];
}

/** Of the closed sets with the lowest weight, the one that is best for the left side. */
function lightestForLeft({ single }: Market, poset: Poset, weights: readonly number[]): Uint8Array {
  if (single === 'left') return lightestClosedSet(poset, weights).chosen;
  const undone = lightestClosedSet(reversed(poset), weights.map((weight) => -weight).reverse()).chosen;
  return undone.map((flag) => 1 - flag).reverse();
}

interface Descent {
  readonly poset: Poset;
  readonly chosen: Uint8Array;
  /** What the chosen rotations add to the sums of the proposers' best matching. */
  readonly cost: number;
  readonly rankSum: number;
}

/** The closed set with the lowest cost, and among those the lowest rankSum. */
export function descend(market: Market, poset: Poset, cost: Weight = () => 0): Descent {
  if (poset.rotations.length === 0) return { poset, chosen: new Uint8Array(0), cost: 0, rankSum: 0 };
  const costs = rotationWeights(poset, cost);
  const ranks = rotationWeights(poset, rankWeight(market));
  // One unit of cost outweighs any difference in rankSum.
  const unit = ranks.reduce((sum, rank) => sum + Math.abs(rank), 1);
  const weights = costs.map((each, r) => each * unit + ranks[r]);
  const chosen = lightestForLeft(market, poset, weights);
  return { poset, chosen, cost: weightOf(chosen, costs), rankSum: weightOf(chosen, ranks) };
}

/** Keeps the best matching of the cells that it is shown, by one minimum cut a cell. */
export interface Optimiser {
  consider(index: number, lattice: Lattice): void;
  best(): { matching: Matching; cost: number };
}

/**
 * The best has the lowest cost, if there is one. Ties go to the lowest meritSum, the lowest rankSum, the lowest left
 * and then right cutoff, and the best for the left side.
 */
export function optimiser(market: Market, tour: Tour, cost?: Weight): Optimiser {
  const costs = cost && sumsAlong(tour.trace, cost);
  let ranks: Float64Array | undefined;
  type Candidate = Descent & { readonly index: number };
  const costOf = ({ index, cost }: Candidate): number => (costs?.[index] ?? 0) + cost;
  const rankSumOf = ({ index, rankSum }: Candidate): number =>
    (ranks ??= sumsAlong(tour.trace, rankWeight(market)))[index] + rankSum;
  const compare = (a: Candidate, b: Candidate): number =>
    costOf(a) - costOf(b) ||
    tour.meritSums[a.index] - tour.meritSums[b.index] ||
    rankSumOf(a) - rankSumOf(b) ||
    byCutoffs(cellAt(tour, a.index), cellAt(tour, b.index));

  let descent: Descent | undefined;
  let best: Candidate | undefined;
  return {
    consider(index, lattice) {
      if (descent?.poset !== lattice.poset()) descent = descend(market, lattice.poset(), cost);
      const candidate = { ...descent, index };
      if (!best || compare(candidate, best) < 0) best = candidate;
    },
    best() {
      if (!best) throw new Error('There is no group to choose from.');
      const top = entriesAt(tour.trace, best.index, market[market.single].size);
      return { matching: applyRotations(market, top, best.poset, best.chosen), cost: costOf(best) };
    },
  };
}

/** The matching with the lowest cost in the tour's cells. */
export function optimum(market: Market, tour: Tour, cost: Weight): { matching: Matching; cost: number } {
  const search = optimiser(market, tour, cost);
  sweep(market, tour, (index, lattice) => search.consider(index, lattice));
  return search.best();
}
