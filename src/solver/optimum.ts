import type { Market } from '../market/market.js';
import type { Matching } from '../market/result.js';
import { lightestClosedSet, weightOf } from './min-cut.js';
import { rolesOf } from './roles.js';
import { applyRotations, type Poset, reversed, rotationWeights } from './rotations.js';
import { sweep, type Tour } from './tour.js';
import { entriesAt, sumsAlong, type Trace } from './trace.js';
import { cellAt } from './walk.js';

/** A whole number for each acceptable pair, given by its proposer's entry. */
export type Weight = (entry: number) => number;

/** A pair's part of the rankSum. */
export function rankWeight(market: Market): Weight {
  const { proposers, receivers } = rolesOf(market);
  return (entry) => proposers.place[entry] + receivers.place[proposers.twin[entry]];
}

/** The meritSum of each matching of a trace. */
export function meritSums(market: Market, trace: Trace): Float64Array {
  const { proposers, receivers } = rolesOf(market);
  return sumsAlong(trace, (entry) => receivers.partner[proposers.twin[entry]] + proposers.partner[entry] + 2);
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

function comesFirst(a: readonly number[], b: readonly number[]): boolean {
  const differing = a.findIndex((value, i) => value !== b[i]);
  return a[differing] < b[differing];
}

/**
 * The matching with the lowest cost in the tour's `wanted` cells, by one minimum cut a cell. Ties go to the
 * lowest meritSum, the lowest rankSum, the lowest left and then right cutoff, and the best for the left side.
 */
export function optimum(
  market: Market,
  tour: Tour,
  cost: Weight,
  wanted: (index: number) => boolean = () => true,
): { matching: Matching; cost: number } {
  const costs = sumsAlong(tour.trace, cost);
  const merits = meritSums(market, tour.trace);
  const ranks = sumsAlong(tour.trace, rankWeight(market));
  let descent: Descent | undefined;
  let best: { index: number; descent: Descent; key: number[] } | undefined;
  sweep(market, tour, (index, stop) => {
    if (!wanted(index)) return;
    if (descent?.poset !== stop.poset()) descent = descend(market, stop.poset(), cost);
    const key = [
      costs[index] + descent.cost,
      merits[index],
      ranks[index] + descent.rankSum,
      ...cellAt(tour, index),
    ];
    if (!best || comesFirst(key, best.key)) best = { index, descent, key };
  });
  if (!best) throw new Error('There is no group to choose from.');
  const top = entriesAt(tour.trace, best.index, market[market.single].size);
  return {
    matching: applyRotations(market, top, best.descent.poset, best.descent.chosen),
    cost: best.key[0],
  };
}
