import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { reportAnswer } from '../../src/market/report.js';
import { eachMatching } from '../../src/solver/listing.js';
import { measure } from '../../src/solver/measure.js';
import { solve, solveWithWitness } from '../../src/solver/stable-set.js';
import {
  anyMarket,
  anyQuota,
  doubling,
  hasShared,
  marketOf,
  mediumCases,
  nativeFrom,
  readShared,
  smallCases,
} from '../markets.js';
import { expectedAt, isStable, keyOf } from '../oracle.js';

const byPairs = (matchings) => matchings.toSorted((a, b) => (keyOf(a.pairs) < keyOf(b.pairs) ? -1 : 1));

function expectAnswer(market, expected) {
  const stableSet = solve(market, expected.quota);
  const listed = expected.matchings ? [...eachMatching(market, stableSet.groups)] : [];
  const report = reportAnswer(market, {
    stableSet,
    listed: listed.map((matching) => measure(market, matching)),
  });
  const { count, groups, alwaysHired, neverHired } = expected;
  expect(report).toMatchObject({ count, countIsExact: true, groups, alwaysHired, neverHired });
  expect(stableSet.recommended).toMatchObject(expected.recommended);
  expect(byPairs(report.matchings)).toEqual(byPairs(expected.matchings ?? []));
  return report;
}

function expectCase({ market, quotas }) {
  const indexed = marketOf(market);
  for (const expected of quotas) expectAnswer(indexed, expected);
}

describe('solve', () => {
  it.each([...smallCases, ...mediumCases])('gives the known answers for $name', expectCase);

  it.skipIf(!hasShared)('gives the known answers for public data', () => {
    readShared('cases/real/classic.json').forEach(expectCase);
    readShared('cases/real/speed-dating.json').forEach(expectCase);
    expectCase({
      market: readShared('cases/real/project-seats.market.json'),
      quotas: readShared('cases/real/project-seats.expected.json'),
    });
  });

  it('agrees with the definitions', () => {
    const property = fc.property(anyMarket(), anyQuota(), (native, quota) => {
      const { recommended } = expectAnswer(marketOf(native), expectedAt(native, quota));
      expect(isStable(native, quota, recommended.pairs)).toBe(true);
    });
    fc.assert(property, { numRuns: 500 });
  });

  it('counts the doubling family at 32 without listing it', () => {
    expect(solve(marketOf(doubling(32)), 32)).toMatchObject({ count: 104310534400n, countIsExact: true });
  });

  it('gives a lower bound that says so when the budget for counting runs out', () => {
    const stableSet = solve(marketOf(doubling(16)), 16, { countBudget: 1000 });
    expect(stableSet.countIsExact).toBe(false);
    expect(stableSet.groups[0].countIsExact).toBe(false);
    expect(stableSet.count).toBeGreaterThan(120n);
    expect(stableSet.count).toBeLessThan(195472n);
    expect(stableSet.recommended.rankSum).toBe(16 * 17);
  });

  it('breaks a last tie in favour of the left side', () => {
    expect([...solve(marketOf(doubling(4)), 4).recommended.matching]).toEqual([0, 1, 2, 3]);
  });

  it('follows a chain of displacements as long as the market without recursion', () => {
    const n = 50_000;
    const left = Array.from({ length: n }, (_, d) => [d, (d + 1) % n]);
    const right = Array.from({ length: n }, (_, e) => [(e + n - 1) % n, e]);
    const { groups } = solve(marketOf(nativeFrom(left, right)), n);
    expect(groups.at(-1)).toMatchObject({ cutoffs: [n, n], size: n, count: 2n });
  });

  it('reports rising progress that ends at 1', () => {
    const seen = [];
    solve(marketOf(doubling(4)), 2, { onProgress: (fraction) => seen.push(fraction) });
    expect(seen).toEqual(seen.toSorted());
    expect(seen.at(-1)).toBe(1);
  });

  it('takes a quota in digits for its number', () => {
    expect(solve(marketOf(doubling(4)), '2')).toEqual(solve(marketOf(doubling(4)), 2));
  });

  it.each([0, -1, 1.5, NaN])('refuses the quota %s', (quota) => {
    expect(() => solve(marketOf(doubling(2)), quota)).toThrow(/^quota: /);
  });

  it('finds the same stable set with a witness as without, and the same witness every time', () => {
    fc.assert(
      fc.property(anyMarket(7), anyQuota(7), (native, quota) => {
        const { stableSet, witness } = solveWithWitness(marketOf(native), quota);
        expect(stableSet).toEqual(solve(marketOf(native), quota));
        expect(JSON.stringify(solveWithWitness(marketOf(native), quota).witness)).toBe(
          JSON.stringify(witness),
        );
      }),
    );
  });
});
