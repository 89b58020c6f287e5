import { expect, it } from 'vitest';
import { findPerson, matchingOf } from '../../src/market/lookup.js';
import { releasedIndex } from '../../src/market/released.js';
import { marketOf } from '../markets.js';
import { refusal } from './files.js';

const market = marketOf({
  left: [
    { id: 'Out', prefers: [], eligible: false },
    { id: 'Ana', prefers: ['Zoë', 'Xi'], capacity: 3 },
    { id: 'Bo Li', prefers: ['Xi'] },
  ],
  right: ['Xi', 'Yan', 'Zoë', 'Wu'].map((id) => ({ id, prefers: ['Ana', 'Bo Li'] })),
});

it('finds a person however the name was typed, or suggests one', async () => {
  expect(findPerson(market, 'right', ' ZOE\u0308', 'id')).toBe(2);
  expect(await refusal(() => findPerson(market, 'right', 'Zoe', 'id'))).toContain('Did you mean "Zoë"?');
  expect(await refusal(() => findPerson(market, 'left', 'Bo', 'id'))).toContain('Did you mean "Bo Li"?');
  expect(await refusal(() => findPerson(market, 'left', 'Quentin', 'id'))).toBe(
    'id: "Quentin" is unknown on the left side.',
  );
});

it("gives each partner the person, or in the release's index a seat in the order of that person's list", () => {
  const pairs = [
    ['Ana', 'Yan'],
    ['Ana', 'Xi'],
    ['Bo Li', 'Wu'],
    ['Ana', 'Zoë'],
  ];
  expect([...matchingOf(market, pairs, 'm')]).toEqual([0, 0, 0, 1]);
  expect([...matchingOf(releasedIndex(market.roster), pairs, 'm')]).toEqual([2, 0, 1, 3]);
  expect([...matchingOf(market, [['Ana', 'Xi']], 'm')]).toEqual([0, -1, -1, -1]);
});

it('refuses the unknown, the ineligible and the overbooked, all at once', async () => {
  const pairs = [
    ['Out', 'Xi'],
    ['Ana', 'Xi'],
    ['Ana', 'Yann'],
    ['Ana', 'Wu'],
    ['Ana', 'Zoë'],
  ];
  expect((await refusal(() => matchingOf(market, pairs, 'm'))).split('\n')).toEqual([
    'm[0][0]: "Out" is not eligible.',
    'm[1][1]: "Xi" is in two pairs: here and at m[0][1].',
    'm[2][1]: "Yann" is unknown on the right side. Did you mean "Yan"?',
    'm[4][0]: "Ana" is in more pairs than their 3 seats.',
  ]);
});
