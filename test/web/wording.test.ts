import { expect, test } from 'vitest';
import {
  clipped,
  matchingCount,
  nextReadingName,
  ordinal,
  plainSentence,
  sidesOf,
  withoutOverrides,
} from '../../src/web/wording.js';

test.each([
  ['mentor', 'mentor', 'Mentors'],
  ['Mentees', 'mentee', 'Mentees'],
  ['women', 'woman', 'Women'],
  ['PhD student', 'PhD student', 'PhD students'],
  ['team 2', '“team 2” person', '“team 2” people'],
  ['0', '“0” person', '“0” people'],
  ['x'.repeat(40), `“${'x'.repeat(27)}…” person`, `“${'x'.repeat(27)}…” people`],
  ['left', 'left-side person', 'Left-side people'],
])('a side called %s', (name, one, Many) => {
  expect(sidesOf({ left: { name }, right: { name } }).LEFT).toMatchObject({ one, Many });
});

test('a name is clipped between letters, and cannot turn a sentence backwards', () => {
  expect(clipped('Zoe\u0308 Adams', 4)).toBe('Zoe\u0308…');
  expect(withoutOverrides('Eve\u202e was not hired')).toBe('Eve was not hired');
});

test.each([
  ['Bo is not hired and accepts Xi. Both are hired.', 'Bo is not matched and accepts Xi. Both are matched.'],
  ['Xi could not be hired in this round.', 'Xi could not be matched in this round.'],
  [
    'Newly hired staff prefers Hired Hands to Market Hall.',
    'Newly hired staff prefers Hired Hands to Market Hall.',
  ],
])("the API's sentence is put plainly, and its names are left alone: %s", (sentence, plain) => {
  expect(plainSentence(sentence)).toBe(plain);
});

test('each reading gets the next number, in a name that the API takes', () => {
  expect(['Spring', 'Spring (reading 9)'].map(nextReadingName)).toEqual([
    'Spring (reading 2)',
    'Spring (reading 10)',
  ]);
  expect(nextReadingName('x'.repeat(256)).length).toBeLessThanOrEqual(256);
});

test('ordinals', () => {
  expect([1, 2, 3, 4, 11, 21, 112, 1003].map(ordinal).join(' ')).toBe(
    '1st 2nd 3rd 4th 11th 21st 112th 1,003rd',
  );
});

test('a count keeps every digit, and says when it is a lower bound', () => {
  expect(matchingCount({ count: '1', countIsExact: true })).toBe('1 stable matching');
  expect(matchingCount({ count: '9007199254740993', countIsExact: false })).toBe(
    'at least 9,007,199,254,740,993 stable matchings',
  );
});
