import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { indexMarket } from '../../src/market/market.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { cellMatchings, gridWindow, labelGrid, staircase } from '../../src/solver/grid.js';
import { anyMarket, caseNamed, doubling, marketOf, smallCases } from '../markets.js';
import * as oracle from '../oracle.js';
import { anyMatching, matchingFrom } from './any-matching.js';

const example14 = marketOf(caseNamed('paper-example-14').market);
const cellsOf = ({ left, right }) =>
  Array.from({ length: left.length + 1 }, (_, t) =>
    Array.from({ length: right.length + 1 }, (_, s) => [t, s]),
  ).flat();

describe('gridWindow', () => {
  it('gives the sizes of every small case', () => {
    for (const { market, sizes } of smallCases) {
      expect(gridWindow(marketOf(market))).toMatchObject({ sizes, thinned: false });
    }
  });

  it('thins a large window evenly, and keeps its corners', () => {
    const market = indexMarket(generateMarket({ left: 500, right: 300, listLength: 3 }));
    const window = gridWindow(market, { from: [0, 296], to: [400, 300], maxSide: 5 });
    expect(window).toMatchObject({
      extent: [500, 300],
      lefts: [0, 100, 200, 300, 400],
      rights: [296, 297, 298, 299, 300],
      leftIds: [null, 'd100', 'd200', 'd300', 'd400'],
      thinned: true,
    });
    const sizeAt = (cell) => cellMatchings(market, cell, { first: 1 }).matchings[0].pairs.length;
    expect(window.sizes).toEqual(window.lefts.map((t) => window.rights.map((s) => sizeAt([t, s]))));
  });

  it('has one row when nobody on a side is eligible', () => {
    const market = marketOf({
      left: [{ id: 'a', prefers: ['x'], eligible: false }],
      right: [{ id: 'x', prefers: ['a'] }],
    });
    expect(gridWindow(market)).toMatchObject({ lefts: [0], rights: [1], sizes: [[0]] });
  });

  it.each([
    [{ to: [4, 1] }, 'to: The cell (4, 1) is off the grid, which runs from (0, 0) to (3, 4).'],
    [{ from: [-1, 1] }, 'from: The cell (-1, 1) is off the grid'],
    [{ from: [1, 1.5] }, 'from: The cell (1, 1.5) is off the grid'],
    [{ from: [3, 1], to: [2, 4] }, 'from: The window starts at (3, 1), which is past its end at (2, 4).'],
    [{ maxSide: 1 }, 'maxSide: Give a whole number of at least 2'],
    [{ maxSide: 201 }, 'maxSide: A window shows at most 200'],
  ])('refuses %j', (options, message) => {
    expect(() => gridWindow(example14, options)).toThrow(message);
  });
});

describe('labelGrid', () => {
  it("gives the table of the paper's Example 14, with the paper's labels", () => {
    const { labels, matchings } = labelGrid(example14, gridWindow(example14));
    expect(labels.map((row) => row.join(' '))).toEqual(['μ1 μ1 μ1 μ2', 'μ1 μ1 μ3 μ5', 'μ1 μ4 μ6 μ7']);
    expect(matchings[3]).toMatchObject({
      label: 'μ4',
      pairs: [
        ['d1', 'e1'],
        ['d3', 'e2'],
      ],
    });
  });

  it('gives up on a window with too many matchings', () => {
    const market = marketOf(doubling(16));
    expect(labelGrid(market, gridWindow(market, { from: [16, 16] }))).toBeNull();
  });
});

describe('cellMatchings', () => {
  it('lists, like the labels, the stable matchings of every cell', () => {
    const property = fc.property(anyMarket(4), (native) => {
      const market = marketOf(native);
      const { labels, matchings } = labelGrid(market, gridWindow(market, { from: [0, 0] }));
      const pairsOf = (label) => (label === '∅' ? [] : matchings.find((each) => each.label === label).pairs);
      for (const [t, s] of cellsOf(native)) {
        const expected = oracle.cellMatchings(native, [t, s]);
        const report = cellMatchings(market, [t, s]);
        expect(report).toMatchObject({
          size: expected[0].length,
          count: String(expected.length),
          hasMore: false,
        });
        expect(oracle.keysOf(report.matchings.map(({ pairs }) => pairs))).toEqual(oracle.keysOf(expected));
        expect(oracle.keysOf(labels[t][s].map(pairsOf))).toEqual(oracle.keysOf(expected));
      }
    });
    fc.assert(property, { numRuns: 50 });
  });

  it('pages, and refuses a cell off the grid', () => {
    const market = marketOf(doubling(8));
    const { matchings, count, hasMore } = cellMatchings(market, [8, 8], { first: 5 });
    expect([count, hasMore]).toEqual(['268', true]);
    expect(cellMatchings(market, [8, 8], { first: 2, after: matchings[2].cursor }).matchings).toEqual(
      matchings.slice(3),
    );
    expect(() => cellMatchings(market, [8, 9])).toThrow(/^cell: The cell \(8, 9\) is off the grid/);
  });
});

describe('staircase', () => {
  it('covers exactly the cells where a matching is stable, and is bounded by its frontier', () => {
    const property = fc.property(anyMatching(), ({ native, pairs, market, matching }) => {
      const wishing = oracle
        .wishingPairs(native, pairs)
        .map((pair) => ({ pair, cell: oracle.cutoffsOf(native, [pair]) }));
      const frontier = wishing.filter(
        (a) => !wishing.some((b) => b !== a && b.cell[0] <= a.cell[0] && b.cell[1] <= a.cell[1]),
      );
      expect(staircase(market, matching)).toMatchObject({
        frontier,
        maximalPairs: oracle.maximalPairsOf(native, pairs),
        cellCount: cellsOf(native).filter((cell) => oracle.isStableInCell(native, pairs, cell)).length,
        thinned: false,
      });
    });
    fc.assert(property, { numRuns: 400 });
  });

  it('thins long lists but not their counts', () => {
    expect(staircase(example14, matchingFrom(example14, 'd1-e1'), { most: 2 })).toMatchObject({
      cellCount: 6,
      frontierCount: 3,
      maximalPairCount: 3,
      maximalPairs: [
        [1, 3],
        [3, 1],
      ],
      thinned: true,
    });
  });

  it('is empty for a matching with an unacceptable pair', () => {
    const market = marketOf({ left: [{ id: 'a', prefers: ['x'] }], right: [{ id: 'x', prefers: [] }] });
    expect(staircase(market, matchingFrom(market, 'a-x'))).toMatchObject({ cellCount: 0, maximalPairs: [] });
  });
});
