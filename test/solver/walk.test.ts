import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { LeftBest } from '../../src/certificate/checker/left-best.js';
import { latticesOf } from '../../src/certificate/lattices.js';
import { indexMarket } from '../../src/market/market.js';
import { DeferredAcceptance } from '../../src/solver/deferred-acceptance.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { solve, solveWithWitness } from '../../src/solver/stable-set.js';
import { rolesOf } from '../../src/solver/roles.js';
import { MAX_UNDONE } from '../../src/solver/undo.js';
import { checkWitnessLength } from '../../src/solver/witness/limit.js';
import { marketOf, mediumCases, nativeFrom, smallCases } from '../markets.js';

const listsOf = ({ size, start, partner }) =>
  Array.from({ length: size }, (_, a) => [...partner.subarray(start[a], start[a + 1])]);

/** The hired agents of one cell, by deferred acceptance from scratch. */
function hiredIn(left, right, t, s) {
  const holder = new Map();
  const untried = left.slice(0, t).map((list) => list.filter((e) => e < s));
  for (const free = [...untried.keys()]; free.length > 0;) {
    const d = free.pop();
    const e = untried[d].shift();
    if (e === undefined) continue;
    const suitors = [d, ...(holder.has(e) ? [holder.get(e)] : [])];
    const [kept, ...rejected] = suitors.sort((a, b) => right[e].indexOf(a) - right[e].indexOf(b));
    holder.set(e, kept);
    free.push(...rejected);
  }
  return { left: new Set(holder.values()), right: new Set(holder.keys()) };
}

// Markets too large for the oracle, where the routes have room to leave out a cell that they should not.
it('meets the same groups as solving every cell', () => {
  const side = fc.integer({ min: 4, max: 20 });
  const anyOptions = fc.record({
    kind: fc.constantFrom('uniform', 'correlated', 'popular-merit', 'same-list'),
    left: side,
    right: side,
    listLength: fc.integer({ min: 1, max: 4 }),
    seed: fc.nat(),
  });
  const property = fc.property(anyOptions, (options) => {
    const market = indexMarket(generateMarket(options));
    const [left, right] = [listsOf(market.left), listsOf(market.right)];
    const tight = left.flatMap((_, d) =>
      right.flatMap((_, e) => {
        const hired = hiredIn(left, right, d + 1, e + 1);
        const settled = left.every((list, a) => hired.left.has(a) || list.every((b) => hired.right.has(b)));
        const cell = { cutoffs: [d + 1, e + 1], size: hired.left.size, settled };
        return hired.left.has(d) && hired.right.has(e) ? [cell] : [];
      }),
    );
    for (let quota = 1; quota <= left.length + 1; quota++) {
      const expected = tight.filter(({ size, settled }) => size === quota || (size < quota && settled));
      expect(solve(market, quota).groups.map(({ cutoffs }) => cutoffs)).toEqual(
        expected.map(({ cutoffs }) => cutoffs),
      );
    }
  });
  fc.assert(property, { numRuns: 150 });
});

/** The stable set, and the most proposers that the solver and its witness admit, or that the checker hears. */
function effortOf(market, quota) {
  const spies = [
    vi.spyOn(DeferredAcceptance.prototype, 'admitProposer'),
    vi.spyOn(LeftBest.prototype, 'propose'),
  ];
  const { stableSet, witness } = solveWithWitness(market, quota);
  expect(latticesOf(market, quota, witness)).toHaveLength(stableSet.groups.length);
  const offers = Math.max(...spies.map(({ mock }) => mock.calls.length));
  vi.restoreAllMocks();
  return { stableSet, offers };
}

it('does not offer again, column after column, for agents whom everybody refused', () => {
  const n = 1000;
  const everybody = Array.from({ length: n }, (_, e) => n - 1 - e);
  const market = marketOf(nativeFrom([everybody, ...Array(n - 1).fill([])], Array(n).fill([0])));
  const { stableSet, offers } = effortOf(market, 1);
  expect(stableSet.groups).toHaveLength(n);
  expect(offers).toBeLessThan(6 * n);
});

it('does not walk down every column when only the last row can leave no free pair', () => {
  const n = 1000;
  const left = Array.from({ length: n }, (_, d) => [2 * n - 1 - d, d]);
  const right = Array.from({ length: 2 * n }, (_, e) => [Math.min(e, 2 * n - 1 - e)]);
  const { stableSet, offers } = effortOf(marketOf(nativeFrom(left, right)), n + 1);
  expect(stableSet.groups).toHaveLength(n + 1);
  expect(offers).toBeLessThan(10 * n);
});

it('refuses to retrace more steps than the limit, or to write a longer witness', () => {
  const roles = rolesOf(marketOf(nativeFrom([[0]], [[0]])));
  const run = new DeferredAcceptance(roles);
  const excursion = () => (run.mark(), run.admitProposer(), run.undo());
  run.state.undone = MAX_UNDONE - 3;
  excursion();
  expect(excursion).toThrow('more than 6,000,000,000 steps');

  expect(() => checkWitnessLength(50_000_001)).toThrow('--no-certify');
});

// Stored cursors name a matching by its rotations' places in this order. The hash is of what 0.1.0 gives.
it('finds the rotations in the order that it always has', () => {
  const hash = createHash('sha256');
  for (const { market: native, quotas } of [...smallCases, ...mediumCases]) {
    const market = marketOf(native);
    for (const { quota } of quotas) {
      const lattices = latticesOf(market, quota, solveWithWitness(market, quota).witness);
      hash.update(JSON.stringify(lattices.map(({ cutoffs, rotations }) => [cutoffs, rotations])));
    }
  }
  expect(hash.digest('hex')).toBe('fb5a969f76213740b27f01c038c5afd1ef1d98c3212f5c1875cba490a684e63d');
});
