import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { indexMarket } from '../../src/market/market.js';
import { DeferredAcceptance } from '../../src/solver/deferred-acceptance.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { solve, solveWithWitness } from '../../src/solver/stable-set.js';
import { rolesOf } from '../../src/solver/roles.js';
import { MAX_UNDONE } from '../../src/solver/undo.js';
import { MAX_WITNESS } from '../../src/solver/witness-limit.js';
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

it('does not offer again, column after column, for agents whom everybody refused', () => {
  const n = 1000;
  const everybody = Array.from({ length: n }, (_, e) => n - 1 - e);
  const market = marketOf(nativeFrom([everybody, ...Array(n - 1).fill([])], Array(n).fill([0])));
  const { stableSet, witness } = solveWithWitness(market, 1);
  expect(stableSet.groups).toHaveLength(n);
  expect(witness.leftOffers.length).toBeLessThan(3 * n);
});

it('does not walk down every column when only the last row can leave no free pair', () => {
  const n = 1000;
  const left = Array.from({ length: n }, (_, d) => [2 * n - 1 - d, d]);
  const right = Array.from({ length: 2 * n }, (_, e) => [Math.min(e, 2 * n - 1 - e)]);
  const { stableSet, witness } = solveWithWitness(marketOf(nativeFrom(left, right)), n + 1);
  expect(stableSet.groups).toHaveLength(n + 1);
  expect(witness.leftOffers.length).toBeLessThan(5 * n);
});

it('refuses to retrace more steps than the limit, or to log more', () => {
  const roles = rolesOf(marketOf(nativeFrom([[0]], [[0]])));
  const run = new DeferredAcceptance(roles);
  const excursion = () => (run.mark(), run.admitProposer(), run.undo());
  run.state.undone = MAX_UNDONE - 3;
  excursion();
  expect(excursion).toThrow('more than 6,000,000,000 steps');

  const fullLog = { push: () => MAX_WITNESS + 1 };
  expect(() => new DeferredAcceptance(roles, fullLog).admitProposer()).toThrow('--no-certify');
});

// Stored bundles hold these offers and lattices, and stored cursors these rotations.
it('takes the routes of witness format 1', () => {
  const hash = createHash('sha256');
  for (const { market, quotas } of [...smallCases, ...mediumCases]) {
    for (const { quota } of quotas)
      hash.update(JSON.stringify(solveWithWitness(marketOf(market), quota).witness));
  }
  expect(hash.digest('hex')).toBe('3b59e869a4e25cd75391306b0911df6e58463079f53d9250a9965cd88ba96f88');
});
