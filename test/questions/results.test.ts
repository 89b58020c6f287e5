import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generateMarket } from '../../src/market/generate/index.js';
import { indexMarket } from '../../src/market/market.js';
import { ladder } from '../../src/solver/ladder.js';
import { listPairwise } from '../../src/solver/pairwise.js';
import { paperStep } from '../../src/solver/paper.js';
import { solve } from '../../src/solver/stable-set.js';
import { decodeResult, encodeResult } from '../../src/questions/stored/results.js';
import { anyMarket, anyQuota, doubling, marketOf } from '../markets.js';

test('every kind of result reads back as it was', () => {
  fc.assert(
    fc.property(anyMarket(), anyQuota(), (native, quota) => {
      const market = marketOf(native);
      const results = [
        { kind: 'solve', stableSet: solve(market, quota) },
        { kind: 'step', ...paperStep(market, quota, quota + 1) },
        { kind: 'pairwise', ...listPairwise(market, quota) },
        { kind: 'ladder', ladder: ladder(market, 1, quota) },
      ];
      for (const result of results) expect(decodeResult(encodeResult(result))).toEqual(result);
    }),
  );
});

test('a count past 2 ** 53, and a lower bound, are kept as they are', () => {
  const solved = solve(marketOf(doubling(4)), 4);
  const huge = { count: 2n ** 80n + 1n, countIsExact: false };
  const stableSet = { ...solved, ...huge, groups: [{ ...solved.groups[0], ...huge }] };
  expect(decodeResult(encodeResult({ kind: 'solve', stableSet }))).toEqual({ kind: 'solve', stableSet });
});

test('storage grows with the groups, not with groups × quota', () => {
  const stableSet = solve(indexMarket(generateMarket({ left: 4000, listLength: 10 })), 2000);
  expect(stableSet.groups.length).toBeGreaterThan(1000);
  expect(encodeResult({ kind: 'solve', stableSet }).length).toBeLessThan(30 * stableSet.groups.length);
});

test('a result in a later format is refused, not misread', () => {
  expect(() => decodeResult(gzipSync('{"version":3,"value":{"kind":"ladder"}}'))).toThrow('newer qstable');
});
