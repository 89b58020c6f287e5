import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { generateMarket } from '../../src/market/generate/index.js';
import { indexMarket } from '../../src/market/market.js';
import { ALWAYS, SOMETIMES } from '../../src/market/result.js';
import { peopleWith } from '../../src/market/report.js';
import { joinLadders, ladder } from '../../src/solver/ladder.js';
import { solve } from '../../src/solver/stable-set.js';
import { anyMarket, doubling, marketOf, mediumCases, smallCases } from '../markets.js';
import { keysOf, stableMatchings } from '../oracle.js';

function expectEachQuotaSolved(market, from, to) {
  const { rungs, people } = ladder(market, from, to);
  expect(rungs.map(({ quota }) => quota)).toEqual(Array.from({ length: to - from + 1 }, (_, i) => from + i));
  for (const rung of rungs) {
    const { quota, groups, count, countIsExact, outlook, recommended } = solve(market, rung.quota);
    const { size, meritSum, rankSum } = recommended;
    expect(rung).toEqual({
      quota,
      groups: groups.length,
      count: String(count),
      countIsExact,
      size,
      meritSum,
      rankSum,
    });
    for (const [ranges, wanted] of Object.entries({ always: ALWAYS, sometimes: SOMETIMES })) {
      const of = (side) =>
        side.filter((p) => p[ranges].some(([lo, hi]) => lo <= quota && quota <= hi)).map((p) => p.id);
      expect({ left: of(people.left), right: of(people.right) }).toEqual(peopleWith(market, outlook, wanted));
    }
  }
}

describe('ladder', () => {
  it.each([...smallCases, ...mediumCases])('is each quota solved in turn, for $name', ({ market }) => {
    expectEachQuotaSolved(marketOf(market), 1, market.left.length + 1);
  });

  it('is each quota solved in turn, for any range', () => {
    const property = fc.property(
      anyMarket(8),
      fc.integer({ min: 1, max: 8 }),
      fc.nat(6),
      (native, from, more) => expectEachQuotaSolved(marketOf(native), from, from + more),
    );
    fc.assert(property, { numRuns: 200 });
  });

  it.each([
    { left: 60 },
    { left: 150, listLength: 6 },
    { left: 90, right: 12, capacity: 6 },
    { left: 20, right: 120, capacity: 4, capacitySide: 'left', kind: 'admissions', listLength: 5 },
  ])('is each quota solved in turn, for the random market %j', (options) => {
    expectEachQuotaSolved(
      indexMarket(generateMarket(options)),
      1,
      Math.max(options.left, options.right ?? 0),
    );
  });

  it('names the first quota from which more money changes nothing', () => {
    const property = fc.property(anyMarket(4), (native) => {
      const sets = [1, 2, 3, 4, 5].map((quota) => keysOf(stableMatchings(native, quota)).join());
      expect(ladder(marketOf(native), 1, 1).saturatesAt).toBe(
        sets.findLastIndex((set) => set !== sets[4]) + 2,
      );
    });
    fc.assert(property, { numRuns: 300 });
  });

  it('can be made in parts', () => {
    const market = marketOf(doubling(8));
    expect(joinLadders([ladder(market, 6, 9), ladder(market, 1, 2), ladder(market, 3, 5)])).toEqual(
      ladder(market, 1, 9),
    );
  });

  it.each([
    [0, 3, /^from: /],
    [3, 2, /before its start/],
    [1, 10_001, /at most 10000 quotas/],
  ])('refuses the range from %i to %i', (from, to, message) => {
    expect(() => ladder(marketOf(doubling(2)), from, to)).toThrow(message);
  });
});
