import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { indexMarket } from '../../src/market/market.js';
import { namePairs } from '../../src/market/names.js';
import { checkMatching } from '../../src/solver/check.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { eachMatching } from '../../src/solver/listing.js';
import { measure } from '../../src/solver/measure.js';
import { listPairwise } from '../../src/solver/pairwise.js';
import { solve } from '../../src/solver/stable-set.js';
import { anyMarket, anyQuota, doubling, hasShared, marketOf, readShared, smallCases } from '../markets.js';
import { keysOf, stableMatchings } from '../oracle.js';

function expectExactly(native, quota, expected) {
  const market = marketOf(native);
  const { matchings, complete, message } = listPairwise(market, quota);
  expect([complete, message]).toEqual([true, null]);
  expect(keysOf(matchings.map((matching) => namePairs(market, matching)))).toEqual(keysOf(expected));
}

function expectDistinctAndStable(market, quota, matchings) {
  expect(new Set(matchings.map(String)).size).toBe(matchings.length);
  expect(
    matchings.filter((each) => !checkMatching(market, quota, each, { first: 0 }).pairwiseStable),
  ).toEqual([]);
}

describe('listPairwise', () => {
  it('finds the matchings of every small case', () => {
    for (const { market, quotas } of smallCases) {
      for (const { quota, pairwise } of quotas) expectExactly(market, quota, pairwise);
    }
  });

  it('agrees with the definition', () => {
    const property = fc.property(anyMarket(5), anyQuota(5), (native, quota) =>
      expectExactly(native, quota, stableMatchings(native, quota, 'pairwise')),
    );
    fc.assert(property, { numRuns: 400 });
  });

  it.skipIf(!hasShared)(
    'finishes every speed-dating wave at every quota, with all cutoff-stable matchings among its own',
    () => {
      for (const wave of readShared('cases/real/speed-dating.json')) {
        const market = marketOf(wave.market);
        for (let quota = 1; quota <= market.right.size; quota++) {
          const { matchings, complete } = listPairwise(market, quota);
          expect(complete).toBe(true);
          expectDistinctAndStable(market, quota, matchings);
          const found = new Set(matchings.map(String));
          const cutoffStable = [...eachMatching(market, solve(market, quota).groups)];
          expect(cutoffStable.filter((matching) => !found.has(String(matching)))).toEqual([]);
        }
      }
    },
  );

  it('lists the most pairs first, then the lowest meritSum', () => {
    const market = indexMarket(generateMarket({ left: 12, listLength: 2, seed: 3 }));
    const keys = listPairwise(market, 9)
      .matchings.map((each) => measure(market, each))
      .map(({ size, meritSum }) => meritSum - 1000 * size);
    expect(new Set(keys).size).toBeGreaterThan(2);
    expect(keys).toEqual(keys.toSorted((a, b) => a - b));
  });

  it('is complete at a limit that just fits, and a lower bound below it', () => {
    const market = marketOf(doubling(8));
    expect(listPairwise(market, 8, { limit: 268 }).complete).toBe(true);
    const { matchings, complete, message } = listPairwise(market, 8, { limit: 267 });
    expect([matchings.length, complete]).toEqual([267, false]);
    expect(message).toMatch(
      /stopped at its limit, so the count is a lower bound: .* at least 267 pairwise-stable/,
    );
    expectDistinctAndStable(market, 8, matchings);
  });

  it.each([0, 20_000, 300_000])(
    'has a true, non-empty lower bound when a budget of %i runs out',
    (budget) => {
      const market = indexMarket(generateMarket({ left: 30 }));
      const result = listPairwise(market, 15, { budget });
      expect(result).toMatchObject({
        complete: false,
        message: expect.stringMatching(/budget of work ran out/),
      });
      expect(BigInt(result.matchings.length)).toBeGreaterThanOrEqual(solve(market, 15).count);
      expectDistinctAndStable(market, 15, result.matchings);
      expect(listPairwise(market, 15, { budget })).toEqual(result);
    },
  );

  it('goes thousands of forks deep', () => {
    const market = indexMarket(generateMarket({ left: 6000, listLength: 1 }));
    const { matchings, message } = listPairwise(market, 3000, { limit: 2 });
    expect(message).toMatch(/at its limit/);
    expectDistinctAndStable(market, 3000, matchings);
  });

  it('refuses a bad quota or limit', () => {
    const market = marketOf(doubling(2));
    expect(() => listPairwise(market, 0)).toThrow(/^quota: /);
    for (const limit of [0, 1.5, 1_000_001])
      expect(() => listPairwise(market, 1, { limit })).toThrow(/^limit: /);
  });
});
