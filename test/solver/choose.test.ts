import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { givenMatchingOf } from '../../src/market/lookup.js';
import { namePairs } from '../../src/market/names.js';
import { choose, leastDisruption } from '../../src/solver/choose.js';
import { solve } from '../../src/solver/stable-set.js';
import { anyMarket, anyQuota, marketOf } from '../markets.js';
import {
  feasibleMatchings,
  keyOf,
  keysOf,
  meritSumOf,
  ranksOf,
  rankSumOf,
  stableMatchings,
} from '../oracle.js';

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

function expectBest(native, quota, pairs, cost) {
  const all = stableMatchings(native, quota);
  const key = (m) => [-m.length, cost(m), meritSumOf(native, m), rankSumOf(native, m)];
  const [best] = all.map(key).sort((a, b) => a.map((value, i) => value - b[i]).find(Boolean) ?? 0);
  expect(keysOf(all)).toContain(keyOf(pairs));
  expect(key(pairs)).toEqual(best);
}

describe('choose', () => {
  it.each([
    ['recommended', () => 0],
    ['rank-sum', ({ left, right }) => sum(left) + sum(right)],
    ['best-for-left', ({ left }) => sum(left)],
    ['best-for-right', ({ right }) => sum(right)],
    ['worst-rank', ({ left, right }) => Math.max(0, ...left, ...right)],
  ])('finds the best matching for %s', (objective, cost) => {
    const property = fc.property(anyMarket(), anyQuota(), (native, quota) => {
      const market = marketOf(native);
      const { matching } = choose(market, solve(market, quota), objective);
      expectBest(native, quota, namePairs(market, matching), (m) => cost(ranksOf(native, m)));
    });
    fc.assert(property, { numRuns: 150 });
  });
});

describe('leastDisruption', () => {
  it('keeps the most pairs of any matching in force, and lists who moves', () => {
    const property = fc.property(anyMarket(), anyQuota(), fc.nat(), (native, quota, pick) => {
      const market = marketOf(native);
      const feasible = feasibleMatchings(native);
      const current = feasible[pick % feasible.length];
      const keptBy = (m) =>
        m.filter(([d, e]) => current.some((pair) => pair[0] === d && pair[1] === e)).length;
      const { measured, kept, moves } = leastDisruption(
        market,
        solve(market, quota),
        givenMatchingOf(market, current, 'm'),
      );
      const pairs = namePairs(market, measured.matching);
      expectBest(native, quota, pairs, (m) => m.length - keptBy(m));
      expect(kept).toBe(keptBy(pairs));

      const partner = (m, own, id) => m.find((pair) => pair[own] === id)?.[1 - own] ?? null;
      const everybody = ['left', 'right'].flatMap((side, own) =>
        native[side].map(({ id }) => ({
          side,
          id,
          from: partner(current, own, id),
          to: partner(pairs, own, id),
        })),
      );
      expect(moves).toEqual(everybody.filter(({ from, to }) => from !== to));
    });
    fc.assert(property, { numRuns: 200 });
  });

  it('does not take a change of seat for a move', () => {
    const market = marketOf({
      left: [{ id: 'M', capacity: 2, prefers: ['b', 'a'] }],
      right: [
        { id: 'a', prefers: ['M'] },
        { id: 'b', prefers: ['M'] },
      ],
    });
    expect(
      leastDisruption(market, solve(market, 2), givenMatchingOf(market, [['M', 'a']], 'm')),
    ).toMatchObject({
      kept: 1,
      moves: [
        { side: 'left', id: 'M', from: null, to: 'b' },
        { side: 'right', id: 'b', from: null, to: 'M' },
      ],
    });
  });
});
