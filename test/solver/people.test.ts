import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { generateMarket } from '../../src/market/generate/index.js';
import { givenMatchingOf } from '../../src/market/lookup.js';
import { indexMarket } from '../../src/market/market.js';
import { namePairs } from '../../src/market/names.js';
import { nativeOf, rosterOf } from '../../src/market/native.js';
import { releasedIndex } from '../../src/market/released.js';
import { reportAnswer } from '../../src/market/report.js';
import { cellOf } from '../../src/market/result.js';
import { cellSizes, solveCell } from '../../src/solver/cell.js';
import { choose, leastDisruption } from '../../src/solver/choose.js';
import { ladder } from '../../src/solver/ladder.js';
import { cursorOfMatching, eachMatching, listMatchings, matchingAt } from '../../src/solver/listing.js';
import { measure } from '../../src/solver/measure.js';
import { solve } from '../../src/solver/stable-set.js';
import { lossReason, splitStep } from '../../src/solver/step.js';
import {
  doubling,
  hasShared,
  peopleAtQuota,
  peopleCases,
  peopleMarkets,
  readShared,
  swapped,
} from '../markets.js';
import * as oracle from '../oracle.js';

const { keyOf, keysOf } = oracle;
const marketOf = (native) => indexMarket(rosterOf(native));
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const byKey = (matchings) =>
  Object.fromEntries(
    matchings.map(({ pairs, cutoffs, maximalPairs, meritSum, rankSum }) => [
      keyOf(pairs),
      { cutoffs, maximalPairs, meritSum, rankSum },
    ]),
  );
const allOf = (market, { groups }) =>
  [...eachMatching(market, groups)].map((each) => namePairs(market, each));

/** A market of people at a quota, and now and then at none. */
const anyQuestion = fc
  .tuple(peopleAtQuota(), fc.noBias(fc.nat(3)))
  .map(([[native, quota], kind]) => [native, kind === 0 ? null : quota]);

function expectAnswer(market, expected) {
  const stableSet = solve(market, expected.quota);
  const matchings = expected.matchings ? [...eachMatching(market, stableSet.groups)] : [];
  const report = reportAnswer(market, { stableSet, listed: matchings.map((each) => measure(market, each)) });
  const { count, groups, alwaysHired, neverHired } = expected;
  expect(report).toMatchObject({ count, countIsExact: true, groups, alwaysHired, neverHired });
  expect(stableSet.recommended).toMatchObject(expected.recommended);
  expect(report.matchings).toHaveLength(expected.matchings?.length ?? 0);
  expect(byKey(report.matchings)).toEqual(byKey(expected.matchings ?? []));
}

describe('the stable set of people', () => {
  it.each(peopleCases)('has the known answers for $name', ({ market: native, ordinary, quotas }) => {
    const market = marketOf(native);
    for (const expected of quotas) expectAnswer(market, expected);
    expect(keysOf(allOf(market, solve(market, null)))).toEqual(keysOf(ordinary));
  });

  it.skipIf(!hasShared)('has the known answers for a year of project centres', () => {
    const market = marketOf(readShared('cases/real/project-centres.market.json'));
    for (const expected of readShared('cases/real/project-centres.expected.json'))
      expectAnswer(market, expected);
  });

  it('agrees with the definitions', () => {
    const property = fc.property(anyQuestion, ([native, quota]) => {
      expectAnswer(marketOf(native), oracle.expectedAt(native, quota));
    });
    fc.assert(property, { numRuns: 400 });
  });

  it('refuses a quota below the number of fixed pairs', () => {
    const fixed = [
      ['d1', 'e1'],
      ['d2', 'e2'],
    ];
    expect(() => solve(marketOf({ ...doubling(2), fixed }), 1)).toThrow(
      'quota: The quota is 1, but there are 2 fixed pairs',
    );
  });
});

// Too large for the oracle: several rotations at one receiver, and lists longer than one word of bits.
describe('larger markets with capacities', () => {
  const anyLarge = fc
    .record({
      applicants: fc.integer({ min: 6, max: 45 }),
      places: fc.integer({ min: 2, max: 6 }),
      seed: fc.nat(),
      isLeft: fc.boolean(),
    })
    .map(({ applicants, places, seed, isLeft }) => {
      const capacity = Math.max(2, Math.floor(applicants / places) - (seed % 2));
      const native = nativeOf(generateMarket({ left: applicants, right: places, capacity, seed }));
      // Places that like best those who like them least make many rotations.
      const placeOf = (id, place) => native.left.find((each) => each.id === id).prefers.indexOf(place);
      if (applicants < 14)
        for (const { id, prefers } of native.right) prefers.sort((a, b) => placeOf(b, id) - placeOf(a, id));
      return isLeft ? swapped(native) : native;
    });

  it('have the stable set of their seats, less what the definition rules out', () => {
    const property = fc.property(anyLarge, fc.noBias(fc.nat(12)), (native, below) => {
      const [market, seats] = [marketOf(native), releasedIndex(rosterOf(native))];
      const quota = Math.max(1, Math.min(seats.left.size, seats.right.size) + 1 - below);
      const isStable = (pairs) =>
        measure(market, givenMatchingOf(market, pairs, '').matching).maximalPairs.length > 0;
      const expected = keysOf(allOf(seats, solve(seats, quota)).filter(isStable));
      const stableSet = solve(market, quota);
      expect(keysOf(allOf(market, stableSet))).toEqual(expected);
      expect(stableSet.count).toBe(BigInt(expected.length));
      expect(keysOf(allOf(market, solve(market, null)))).toEqual(keysOf(allOf(seats, solve(seats, null))));
    });
    fc.assert(property, { numRuns: 200 });
  });

  it('list from the left side’s best, which also wins the last tie, and page by cursors', () => {
    const property = fc.property(anyLarge, (native) => {
      const market = marketOf(native);
      const { groups, recommended } = solve(market, null);
      const { items } = listMatchings(market, groups, { first: 10_000 });
      const leftSum = (matching) => sum(oracle.ranksOf(native, namePairs(market, matching)).left);
      const lowestOf = (some) => Math.min(...some.map(({ matching }) => leftSum(matching)));
      expect(leftSum(items[0].matching)).toBe(lowestOf(items));
      const tied = items.filter(({ matching }) => measure(market, matching).rankSum === recommended.rankSum);
      expect(leftSum(recommended.matching)).toBe(lowestOf(tied));
      for (const { matching, cursor } of items.slice(0, 6)) {
        expect(matchingAt(market, groups, cursor)).toEqual(matching);
        expect(cursorOfMatching(market, cellOf(groups[0]), matching)).toBe(cursor);
      }
    });
    fc.assert(property, { numRuns: 60 });
  });

  it('have a ladder whose rungs are their solves', () => {
    const property = fc.property(fc.oneof(anyLarge, peopleMarkets(7, 4)), (native) => {
      const market = marketOf(native);
      const to = Math.max(native.left.length, native.right.length) + 2;
      const { from, rungs, people, saturatesAt } = ladder(market, 1, to);
      expect(from).toBe(Math.max(1, market.fixed.length));
      const groupsAt = (quota) => JSON.stringify(solve(market, quota).groups.map(({ cutoffs }) => cutoffs));
      const last = groupsAt(to);
      for (const { quota, ...rung } of rungs) {
        const stableSet = solve(market, quota);
        const { size, meritSum, rankSum } = stableSet.recommended;
        const { count, groups, alwaysHired, neverHired } = reportAnswer(market, { stableSet, listed: [] });
        expect(rung).toEqual({ groups: groups.length, count, countIsExact: true, size, meritSum, rankSum });
        expect(groupsAt(quota) === last).toBe(quota >= saturatesAt);
        const within = (ranges) => ranges.some(([low, high]) => low <= quota && quota <= high);
        for (const side of ['left', 'right']) {
          const ids = (test) => people[side].filter(test).map(({ id }) => id);
          expect(ids(({ always }) => within(always))).toEqual(alwaysHired[side]);
          expect(ids(({ always, sometimes }) => !within(always) && !within(sometimes))).toEqual(
            neverHired[side],
          );
        }
      }
    });
    fc.assert(property, { numRuns: 100 });
  });
});

describe('a choice among people', () => {
  function expectBest(native, quota, pairs, cost) {
    const all = oracle.stableMatchings(native, quota);
    const key = (m) => [-m.length, cost(m), oracle.meritSumOf(native, m), oracle.rankSumOf(native, m)];
    const [best] = all.map(key).sort((a, b) => a.map((value, i) => value - b[i]).find(Boolean) ?? 0);
    expect(keysOf(all)).toContain(keyOf(pairs));
    expect(key(pairs)).toEqual(best);
  }

  it('is the best for each objective, by places as written', () => {
    const costs = {
      'rank-sum': ({ left, right }) => sum(left) + sum(right),
      'best-for-left': ({ left }) => sum(left),
      'best-for-right': ({ right }) => sum(right),
      'worst-rank': ({ left, right }) => Math.max(0, ...left, ...right),
    };
    const property = fc.property(
      anyQuestion,
      fc.constantFrom(...Object.keys(costs)),
      ([native, quota], objective) => {
        const market = marketOf(native);
        const { matching } = choose(market, solve(market, quota), objective);
        expectBest(native, quota, namePairs(market, matching), (m) =>
          costs[objective](oracle.ranksOf(native, m)),
        );
      },
    );
    fc.assert(property, { numRuns: 200 });
  });

  it('keeps the most pairs in force, even of a matching from before pairs were fixed', () => {
    const property = fc.property(anyQuestion, fc.nat(), ([native, quota], pick) => {
      const market = marketOf(native);
      const feasible = oracle.feasibleMatchings(pick % 3 === 0 ? { ...native, fixed: [] } : native);
      const current = feasible[pick % feasible.length];
      const keptBy = (m) => m.filter((pair) => current.some((each) => String(each) === String(pair))).length;
      const given = givenMatchingOf(market, current, 'm');
      const { measured, kept, moves } = leastDisruption(market, solve(market, quota), given);
      const pairs = namePairs(market, measured.matching);
      expectBest(native, quota, pairs, (m) => m.length - keptBy(m));
      expect(kept).toBe(keptBy(pairs));
      const ofLeft = moves.filter(({ side }) => side === 'left');
      expect(ofLeft.filter(({ from }) => from !== null)).toHaveLength(current.length - kept);
      expect(ofLeft.filter(({ to }) => to !== null)).toHaveLength(pairs.length - kept);
    });
    fc.assert(property, { numRuns: 150 });
  });
});

it('gives each cell of people its size and its number of stable matchings', () => {
  const property = fc.property(peopleMarkets(4, 3), (native) => {
    const market = marketOf(native);
    const [lefts, rights] = [market.left, market.right].map(({ size }) => [...Array(size + 1).keys()]);
    cellSizes(market, lefts, rights).forEach((row, t) =>
      row.forEach((size, s) => {
        const expected = oracle.cellMatchings(native, [t, s]);
        expect(size).toBe(oracle.chosenOf(native, expected[0]).length);
        expect(solveCell(market, [t, s])).toMatchObject({ size, count: BigInt(expected.length) });
      }),
    );
  });
  fc.assert(property, { numRuns: 40 });
});

it('names two people with free seats for each matching that a higher quota loses', () => {
  const property = fc.property(peopleAtQuota(), ([native, quota]) => {
    const market = marketOf(native);
    for (const matching of eachMatching(
      market,
      splitStep(solve(market, quota), solve(market, quota + 1)).lost.groups,
    )) {
      const { pair } = lossReason(market, matching, quota + 1);
      expect(oracle.isFeasible(native, quota + 1, [...namePairs(market, matching), pair])).toBe(true);
    }
  });
  fc.assert(property, { numRuns: 100 });
});
