import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { nameOf } from '../../src/market/names.js';
import { reportAnswer } from '../../src/market/report.js';
import { solve } from '../../src/solver/stable-set.js';
import { anyMarket, marketOf } from '../markets.js';
import { acceptablePairs } from '../oracle.js';

function listsOf(market, side) {
  const { size, start, partner, place } = market[side];
  return Array.from({ length: size }, (_, a) =>
    Array.from(partner.subarray(start[a], start[a + 1]), (b, i) => [b, place[start[a] + i]]),
  );
}

const reportOf = (native, quota) => {
  const market = marketOf(native);
  return reportAnswer(market, { stableSet: solve(market, quota), listed: [] });
};

describe('indexMarket', () => {
  it('keeps the acceptable pairs in order, each with its twin and its place in the written list', () => {
    const property = fc.property(anyMarket(7), (native) => {
      const market = marketOf(native);
      const pairs = listsOf(market, 'left').flatMap((list, d) => list.map(([e]) => [d, e]));
      expect(pairs.map(([d, e]) => [nameOf(market, 'left', d), nameOf(market, 'right', e)])).toEqual(
        acceptablePairs(native),
      );
      expect(market.right.partner).toHaveLength(pairs.length);
      pairs.forEach(([d, e], k) => {
        const twin = market.left.twin[k];
        expect([market.right.partner[twin], market.right.twin[twin]]).toEqual([d, k]);
        expect(native.left[d].prefers[market.left.place[k] - 1]).toBe(native.right[e].id);
        expect(native.right[e].prefers[market.right.place[twin] - 1]).toBe(native.left[d].id);
      });
    });
    fc.assert(property);
  });

  it('takes the ineligible out of merit ranks but not out of places, and reports them as never hired', () => {
    const native = {
      left: [
        { id: 'a', prefers: ['x'], eligible: false },
        { id: 'b', prefers: ['x'] },
      ],
      right: [{ id: 'x', prefers: ['a', 'b'] }],
    };
    expect(reportOf(native, 1)).toMatchObject({
      recommended: { pairs: [['b', 'x']], cutoffs: [1, 1], meritSum: 2, rankSum: 3 },
      neverHired: { left: ['a'], right: [] },
    });
  });

  it('makes one agent of a person with seats', () => {
    const market = marketOf({
      left: [
        { id: 'a', prefers: ['y'], eligible: false },
        { id: 'b', prefers: ['y', 'x'], capacity: 2 },
      ],
      right: [
        { id: 'x', prefers: ['b'] },
        { id: 'y', prefers: ['a', 'b'] },
      ],
    });
    expect([...market.left.person, ...market.left.capacity]).toEqual([1, 2]);
    expect(JSON.stringify(listsOf(market, 'left'))).toBe('[[[1,1],[0,2]]]');
    expect(JSON.stringify(listsOf(market, 'right'))).toBe('[[[0,1]],[[0,2]]]');
  });
});

it('answers a quota above the smaller side, with a warning', () => {
  const native = { left: [{ id: 'a', prefers: ['x'] }], right: [{ id: 'x', prefers: ['a'] }] };
  expect(reportOf(native, 1).warnings).toEqual([]);
  expect(reportOf(native, 2)).toMatchObject({ count: '1', warnings: [{ code: 'QUOTA_ABOVE_MARKET' }] });
});
