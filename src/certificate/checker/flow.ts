import type { WitnessedCut } from '../../market/witness.js';
import { demand, isIndex } from './demands.js';
import type { Poset } from './rotations.js';

/** A whole number for each acceptable pair, given by its left entry. */
export type Cost = (entry: number) => number;

/**
 * What the cut's closed set adds to the base's cost, and a bound below what any closed set adds. Shifting weight
 * from an earlier rotation to a later one never makes a closed set dearer, since one that holds the later holds the
 * earlier. So after the flow's shifts, no closed set is cheaper than the negative weights together.
 */
export function boundOf(
  { rotations }: Poset,
  cost: Cost,
  { cheapest, flow }: Omit<WitnessedCut, 'poset'>,
): { attained: number; bound: number } {
  const weights = rotations.map(({ from, to }) => to.reduce((sum, k, i) => sum + cost(k) - cost(from[i]), 0));
  const chosen = new Set(cheapest);
  const isClosed = cheapest.every(
    (r, i) =>
      isIndex(r, rotations.length) &&
      (i === 0 || cheapest[i - 1] < r) &&
      [...rotations[r].needs].every((a) => chosen.has(a)),
  );
  demand(isClosed, 'cheapest-closed');

  const shifted = weights.map(BigInt);
  for (let i = 0; i < flow.length; i += 3) {
    const [a, b, amount] = [flow[i], flow[i + 1], flow[i + 2]];
    demand(
      isIndex(b, rotations.length) && rotations[b].needs.has(a) && isIndex(amount - 1, Infinity),
      'flow-valid',
    );
    shifted[a] -= BigInt(amount);
    shifted[b] += BigInt(amount);
  }
  return {
    attained: cheapest.reduce((sum, r) => sum + weights[r], 0),
    bound: Number(shifted.reduce((sum, weight) => (weight < 0n ? sum + weight : sum), 0n)),
  };
}
