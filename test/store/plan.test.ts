import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planRun } from '../../src/store/plan.js';

test('a small ladder is one job', () => {
  expect(planRun({ kind: 'ladder', from: 1, to: 100 }, 1000)).toEqual([{ stage: 'solve' }]);
});

test("a large ladder's parts cover its quotas once each, in order", () => {
  const [quotas, pairs] = [fc.integer({ min: 16, max: 10_000 }), fc.integer({ min: 250_000, max: 1e8 })];
  fc.assert(
    fc.property(quotas, quotas, pairs, (from, rungs, acceptable) => {
      const plan = planRun({ kind: 'ladder', from, to: from + rungs - 1 }, acceptable);
      expect(plan.pop()).toEqual({ stage: 'join' });
      expect(plan.every((part) => part.from <= part.to)).toBe(true);
      expect([...plan.map((part) => part.from), from + rungs]).toEqual([
        from,
        ...plan.map((part) => part.to + 1),
      ]);
    }),
  );
});
