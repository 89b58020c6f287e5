import type { Lattice } from '../../market/witness.js';
import { demand, isIndex } from './rules.js';

/**
 * The least that any closed set adds to rankSum. Shifting weight from an earlier rotation to a later one never
 * makes a closed set dearer, since one that holds the later holds the earlier. So after the flow's shifts the
 * negative weights add up to a lower bound, and a closed set that meets it is the cheapest.
 */
export function lowestWeight({ precedes, cheapest, flow }: Lattice, weights: readonly number[]): number {
  const chosen = new Set(cheapest);
  const areRotations = cheapest.every(
    (r, i) => isIndex(r, weights.length) && (i === 0 || cheapest[i - 1] < r),
  );
  demand(areRotations && precedes.every(([a, b]) => chosen.has(a) || !chosen.has(b)), 'cheapest-closed');
  demand(flow.length === precedes.length && flow.every((amount) => isIndex(amount, Infinity)), 'flow-valid');

  const shifted = weights.map(BigInt);
  precedes.forEach(([a, b], i) => {
    shifted[a] -= BigInt(flow[i]);
    shifted[b] += BigInt(flow[i]);
  });
  const bound = shifted.reduce((sum, weight) => (weight < 0n ? sum + weight : sum), 0n);
  const cost = cheapest.reduce((sum, r) => sum + weights[r], 0);
  demand(BigInt(cost) === bound, 'flow-tight');
  return cost;
}
