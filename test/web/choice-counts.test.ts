import { expect, test } from 'vitest';
import { choiceBars, share } from '../../src/web/charts/choice-counts.js';

const none = { byPlace: [], unlisted: 0, nobody: 0 };
const described = (bars) => bars.map(({ label, count }) => `${label} ${count}`).join(', ');

test('both sides get the same bars, and a kind that neither has gets none', () => {
  expect(
    choiceBars([
      { ...none, byPlace: [4, 0, 0, 0, 0], unlisted: 2 },
      { ...none, nobody: 1 },
    ]).map(described),
  ).toEqual([
    '1st choice 4, 2nd choice 0, 3rd choice 0, Not on their list 2, Nobody 0',
    '1st choice 0, 2nd choice 0, 3rd choice 0, Not on their list 0, Nobody 1',
  ]);
});

test('low choices share one bar, so that everybody is counted', () => {
  const last = (byPlace) => described(choiceBars([{ ...none, byPlace, unlisted: 3 }])[0].slice(5));
  expect(last([1, 1, 1, 1, 1, 2])).toBe('6th choice 2, Not on their list 3, Nobody 0');
  expect(last([1, 1, 1, 1, 1, 2, 0, 5])).toBe('6th or lower 7, Not on their list 3, Nobody 0');
});

test('a share never rounds somebody away', () => {
  expect([share(0, 0), share(1, 999), share(1, 3), share(998, 999), share(9, 9)].join(' ')).toBe(
    '0% <1% 33% >99% 100%',
  );
});
