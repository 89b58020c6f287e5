import { expect, test } from 'vitest';
import { matchingCount, ordinal, sidesOf } from '../../src/web/wording.js';

test.each([
  ['mentor', 'mentor', 'Mentors'],
  ['Mentees', 'mentee', 'Mentees'],
  ['women', 'woman', 'Women'],
  ['PhD student', 'PhD student', 'PhD students'],
  ['team 2', 'team 2', 'Team 2'],
  ['left', 'left-side person', 'Left-side people'],
])('a side called %s', (name, one, Many) => {
  expect(sidesOf({ left: { name }, right: { name } }).LEFT).toMatchObject({ one, Many });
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
