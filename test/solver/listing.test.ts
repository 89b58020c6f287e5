import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { namePairs } from '../../src/market/names.js';
import { InputError } from '../../src/market/problems.js';
import { cellSizes, solveCell } from '../../src/solver/cell.js';
import { cursorOfMatching, eachMatching, listMatchings, matchingAt } from '../../src/solver/listing.js';
import { measure } from '../../src/solver/measure.js';
import { solve } from '../../src/solver/stable-set.js';
import { anyMarket, anyQuota, caseNamed, doubling, marketOf, smallCases } from '../markets.js';
import { cellMatchings, isStable, keysOf } from '../oracle.js';

const upTo = (n) => Array.from({ length: n }, (_, i) => i + 1);

function allPages(market, groups, first) {
  const items = [];
  for (let hasMore = true; hasMore;) {
    const page = listMatchings(market, groups, { first, after: items.at(-1)?.cursor });
    expect(page.items.length).toBeGreaterThan(0);
    items.push(...page.items);
    hasMore = page.hasMore;
  }
  return items;
}

describe('listing', () => {
  it('gives the same matchings and cursors whatever the page size', () => {
    const property = fc.property(
      anyMarket(7),
      anyQuota(7),
      fc.integer({ min: 1, max: 4 }),
      (native, quota, first) => {
        const market = marketOf(native);
        const { groups, count } = solve(market, quota);
        const items = allPages(market, groups, first);
        expect(BigInt(items.length)).toBe(count);
        expect(items).toEqual(listMatchings(market, groups, { first: 1000 }).items);
        for (const { matching, cursor } of items) {
          expect(matchingAt(market, groups, cursor)).toEqual(matching);
          expect(cursorOfMatching(market, measure(market, matching).cutoffs, matching)).toBe(cursor);
        }
      },
    );
    fc.assert(property);
  });

  it('lists each of the 268 matchings of the doubling family at 8 once', () => {
    const native = caseNamed('doubling-8').market;
    const market = marketOf(native);
    const listed = allPages(market, solve(market, 8).groups, 50).map(({ matching }) =>
      namePairs(market, matching),
    );
    expect(new Set(keysOf(listed)).size).toBe(268);
    expect(listed.filter((pairs) => !isStable(native, 8, pairs))).toEqual([]);
  });

  it('is lazy', () => {
    const [first, second] = eachMatching(marketOf(doubling(64)), [{ cutoffs: [64, 64] }]);
    expect(first.filter((e, d) => e !== second[d])).toHaveLength(2);
  });

  it.each(['', 'x', '3-3-0', '4-4-', '4-4-000', '4-4-0g', '4-4-02', '04-4-00', '4-4-0-0'])(
    'refuses the cursor "%s"',
    (after) => {
      const market = marketOf(doubling(4));
      expect(() => listMatchings(market, solve(market, 4).groups, { first: 1, after })).toThrow(InputError);
    },
  );
});

describe('cells', () => {
  it.each(smallCases)('have the known sizes in $name', ({ market, sizes }) => {
    expect(cellSizes(marketOf(market), upTo(market.left.length), upTo(market.right.length))).toEqual(sizes);
  });

  it('have the stable matchings of the definition, tight or not', () => {
    const property = fc.property(anyMarket(), fc.nat(), fc.nat(), (native, t, s) => {
      const market = marketOf(native);
      const cell = [t % (market.left.size + 1), s % (market.right.size + 1)];
      const expected = cellMatchings(native, cell);
      const group = solveCell(market, cell);
      expect(group).toMatchObject({ size: expected[0].length, count: BigInt(expected.length) });
      expect(keysOf([...eachMatching(market, [group])].map((m) => namePairs(market, m)))).toEqual(
        keysOf(expected),
      );
    });
    fc.assert(property, { numRuns: 200 });
  });
});
