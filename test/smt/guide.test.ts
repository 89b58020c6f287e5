import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indexMarket } from '../../src/market/market.js';
import { rosterOf } from '../../src/market/native.js';
import { guide } from '../../src/smt/guide.js';
import { notionsAt, stableUnknown } from '../../src/smt/stability.js';
import { withZ3 } from '../../src/smt/z3.js';
import { caseNamed, peopleAtQuota } from '../markets.js';

const stableOf = (native, quota) => stableUnknown(indexMarket(rosterOf(native)), quota, notionsAt(quota)[0]);

test('Z3 proves every step that is suggested, so none is wasted', async () => {
  let steps = 0;
  const property = fc.asyncProperty(
    peopleAtQuota(7, 4),
    fc.boolean(),
    async ([native, quota], isOrdinary) => {
      const stable = stableOf(native, isOrdinary ? null : quota);
      await withZ3({ seconds: 60, megabytes: 1024 }, (ask) => {
        const proving = async (...question) => {
          steps++;
          expect(await ask(...question)).toBeNull();
          return null;
        };
        return guide(proving, stable, []);
      });
    },
  );
  await fc.assert(property, { numRuns: 50 });
  expect(steps).toBeGreaterThan(100);
});

test('a step that Z3 does not prove is left out of the formula', async () => {
  const { market } = caseNamed('two-hired-people-object');
  const added = async (answer) => {
    const stable = stableOf(market, 2);
    const before = stable.formula.constraints.length;
    await guide(async () => answer, stable, [[2, 2]]);
    return stable.formula.constraints.length - before;
  };
  expect(await added(() => true)).toBe(0);
  expect(await added(null)).toBeGreaterThan(0);
});
