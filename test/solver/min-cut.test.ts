import fc from 'fast-check';
import { expect, it } from 'vitest';
import { counter } from '../../src/solver/count.js';
import { lightestClosedSet, weightOf } from '../../src/solver/min-cut.js';

const anyPoset = fc.integer({ min: 1, max: 10 }).chain((n) => {
  const edges = Array.from({ length: n }, (_, a) =>
    Array.from({ length: n - a - 1 }, (_, i) => [a, a + i + 1]),
  ).flat();
  return fc.record({
    rotations: fc.constant(Array(n).fill({})),
    precedes: fc.subarray(edges, { maxLength: Math.min(edges.length, 2 * n) }),
    weights: fc.array(fc.integer({ min: -9, max: 9 }), { minLength: n, maxLength: n }),
  });
});

function closedSets({ rotations, precedes }) {
  const subsets = Array.from({ length: 2 ** rotations.length }, (_, bits) =>
    rotations.map((_, r) => (bits >> r) & 1),
  );
  return subsets.filter((chosen) => precedes.every(([a, b]) => chosen[a] >= chosen[b]));
}

it('cuts out the smallest of the lightest closed sets, with a flow that proves it', () => {
  const property = fc.property(anyPoset, (poset) => {
    const { weights, precedes } = poset;
    const size = (set) => set.reduce((a, b) => a + b);
    const [best] = closedSets(poset).sort(
      (a, b) => weightOf(a, weights) - weightOf(b, weights) || size(a) - size(b),
    );
    const { chosen, flow } = lightestClosedSet(poset, weights);
    expect([...chosen]).toEqual(best);
    // With the flow's weight shifted to later rotations, no closed set is lighter than the negative weights together.
    const shifted = [...weights];
    precedes.forEach(([a, b], i) => {
      expect(flow[i]).toBeGreaterThanOrEqual(0);
      shifted[a] -= flow[i];
      shifted[b] += flow[i];
    });
    expect(shifted.reduce((sum, weight) => sum + Math.min(weight, 0), 0)).toBe(weightOf(best, weights) + 0);
  });
  fc.assert(property, { numRuns: 500 });
});

it('counts closed sets exactly, and never overstates them when out of budget', () => {
  const property = fc.property(anyPoset, fc.nat(15), (poset, budget) => {
    const stop = { moving: new Set([0]), poset: () => poset };
    const truth = BigInt(closedSets(poset).length);
    expect(counter()(stop)).toMatchObject({ count: truth, countIsExact: true });
    const { count, countIsExact } = counter(budget)(stop);
    expect(countIsExact ? count === truth : count <= truth).toBe(true);
  });
  fc.assert(property, { numRuns: 300 });
});
