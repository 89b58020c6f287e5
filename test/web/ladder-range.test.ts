import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ladderRange, MOST_RUNGS } from '../../src/web/views/what-if/ladder-range.js';

test('a small market is charted whole, and a very large one at five quotas', () => {
  expect(ladderRange({ most: 10, acceptablePairs: 0 }, 6, 700)).toEqual({ from: 1, to: 11 });
  expect(ladderRange({ most: 100_000, acceptablePairs: 2_000_000 }, 50_000, 50_001)).toEqual({
    from: 49_998,
    to: 50_002,
  });
});

test('the chart holds the new quota, and choosing a quota on it keeps the chart', () => {
  const upTo = (max) => fc.integer({ min: 1, max });
  fc.assert(
    fc.property(upTo(300), fc.nat(3_000_000), upTo(400), upTo(400), (most, acceptablePairs, quota, next) => {
      const range = ladderRange({ most, acceptablePairs }, quota, next);
      expect(range.from).toBeLessThanOrEqual(Math.min(next, most));
      expect(range.to).toBeGreaterThanOrEqual(Math.min(next, most));
      expect(range.to - range.from).toBeLessThan(MOST_RUNGS);
      for (const end of [range.from, range.to])
        expect(ladderRange({ most, acceptablePairs }, quota, end)).toEqual(range);
    }),
  );
});
