import { describe, expect, it } from 'vitest';
import { marketHash } from '../../src/market/hash.js';
import { indexMarket } from '../../src/market/market.js';
import { nativeOf, rosterOf } from '../../src/market/native.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { caseNamed } from '../markets.js';

const DRAWN = ['uniform', 'correlated', 'popular-merit', 'same-list'];
const listsOf = (roster, side) => nativeOf(roster)[side].map(({ prefers }) => prefers);

/** Each right agent's mean place in the left side's lists, as a share of the list. */
function meanPlaces(options) {
  const lists = listsOf(generateMarket({ left: 400, right: 40, ...options }), 'left');
  const meanOf = (id) => lists.reduce((sum, list) => sum + list.indexOf(id), 0) / lists.length / 39;
  return Array.from({ length: 40 }, (_, e) => meanOf(`e${e + 1}`));
}
const spread = (values) => Math.max(...values) - Math.min(...values);
const inversions = (values) => values.flatMap((a, i) => values.slice(i).filter((b) => b < a)).length;

describe('generateMarket', () => {
  it.each([8, 16])('makes the doubling family at %i', (n) => {
    const { left, right } = nativeOf(generateMarket({ kind: 'doubling', left: n }));
    expect({ left, right }).toEqual(caseNamed(`doubling-${n}`).market);
  });

  it.each(DRAWN)('makes valid %s markets whose lists are all mutual', (kind) => {
    for (const listLength of [undefined, 1, 7, 50]) {
      const roster = generateMarket({ kind, left: 37, right: 50, listLength, quota: 9 });
      expect(marketHash(rosterOf(nativeOf(roster)))).toBe(marketHash(roster));
      expect(roster.quota).toBe(9);
      expect(new Set(listsOf(roster, 'left').map((list) => list.length))).toEqual(
        new Set([listLength ?? 50]),
      );
      expect(roster.right.choices).toHaveLength(37 * (listLength ?? 50));
      expect(indexMarket(roster).left.partner).toHaveLength(37 * (listLength ?? 50));
    }
  });

  it.each(DRAWN)('gives the same %s market for the same seed only', (kind) => {
    const hashAt = (seed) => marketHash(generateMarket({ kind, left: 12, seed }));
    expect(hashAt(7)).toBe(hashAt('7'));
    expect(new Set([1, 2, 12, 21, 'spring', ''].map(hashAt)).size).toBe(6);
  });

  it('keeps what a seed means, since published figures cite seeds', () => {
    const firstLists = DRAWN.map((kind) => listsOf(generateMarket({ kind, left: 6 }), 'right')[0].join(' '));
    expect(firstLists).toMatchInlineSnapshot(`
      [
        "d1 d3 d6 d2 d5 d4",
        "d2 d5 d1 d3 d4 d6",
        "d1 d3 d4 d2 d6 d5",
        "d2 d3 d5 d4 d1 d6",
      ]
    `);
  });

  it.each(['left', 'right'])('draws every order of a uniform %s list about equally often', (side) => {
    const sizes = side === 'left' ? { left: 6000, right: 3 } : { left: 3, right: 6000 };
    const times = new Map();
    for (const list of listsOf(generateMarket(sizes), side))
      times.set(list.join(), (times.get(list.join()) ?? 0) + 1);
    expect(times.size).toBe(6);
    for (const count of times.values()) expect(Math.abs(count - 1000)).toBeLessThan(120);
  });

  it('makes some agents popular, by merit only where that is asked for', () => {
    expect(spread(meanPlaces({ kind: 'uniform' }))).toBeLessThan(0.12);
    expect(spread(meanPlaces({ kind: 'correlated', correlation: 0 }))).toBeLessThan(0.12);
    expect(spread(meanPlaces({ kind: 'correlated' }))).toBeGreaterThan(0.5);
    expect(inversions(meanPlaces({ kind: 'correlated' }))).toBeGreaterThan(250);
    expect(inversions(meanPlaces({ kind: 'popular-merit' }))).toBeLessThan(30);
    expect(inversions(meanPlaces({ kind: 'popular-merit', correlation: 1 }))).toBe(0);
  });

  it.each([10, 50])('gives all %i agents of a side the same list', (left) => {
    const roster = generateMarket({ kind: 'same-list', left });
    for (const side of ['left', 'right']) expect(new Set(listsOf(roster, side).map(String)).size).toBe(1);
  });

  it.each([
    [{ left: 0 }, /^left: Give a whole number from 1 to 2,000,000, not 0/],
    [{}, /^left: /],
    [{ left: 2.5, right: -1, quota: 0 }, /^left: .*\nright: .*\nquota: /],
    [{ left: 3, kind: 'normal' }, /^kind: The kinds are uniform, /],
    [{ left: 3, listLength: 4 }, /^listLength: .*which has 3/],
    [{ left: 100_000 }, /^listLength: .*Ask for shorter lists/],
    [{ left: 3, correlation: 0.5 }, /^correlation: Only /],
    [{ left: 3, kind: 'correlated', correlation: NaN }, /^correlation: Give /],
    [
      { left: 6, right: 5, listLength: 2, kind: 'doubling' },
      /power of two.*\n.*equal sides.*\n.*complete lists/,
    ],
  ])('refuses %j', (options, message) => {
    expect(() => generateMarket(options)).toThrow(message);
  });
});
