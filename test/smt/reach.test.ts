import { expect, test } from 'vitest';
import { generateMarket } from '../../src/market/generate/index.js';
import { indexMarket } from '../../src/market/market.js';
import { fitsTime, workOf } from '../../src/smt/reach.js';

const admissions = { kind: 'admissions', left: 1000, listLength: 12 };

// The numbers of groups are about those that such markets have at half their size.
test.each([
  [{ left: 1000, listLength: 10 }, 636, true],
  [{ left: 2000, listLength: 10 }, 1300, false],
  [{ left: 170 }, 120, true],
  [{ left: 200 }, 141, false],
  [{ ...admissions, right: 50, capacity: 25 }, 160, true],
  [{ ...admissions, right: 12, capacity: 200 }, 20, false],
])('whether %j with %i groups is put to Z3 in a minute is %s', (options, groups, fits) => {
  expect(fitsTime(workOf(indexMarket(generateMarket(options)), groups + 21), 60)).toBe(fits);
});
