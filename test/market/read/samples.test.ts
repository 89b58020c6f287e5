import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { marketHash } from '../../../src/market/hash.js';
import { indexMarket } from '../../../src/market/market.js';
import { readRoster } from '../../../src/market/read/index.js';
import { releasedIndex } from '../../../src/market/released.js';
import { nativeText } from '../../../src/market/write/native.js';
import { solve } from '../../../src/solver/stable-set.js';
import { hasShared, readShared, sharedPath } from '../../markets.js';
import { agentsOf, codesOf, file, fixture, read, refusal, sketch, written } from '../files.js';

const LAYOUTS = [
  ['roster', ['roster.csv']],
  ['roster', ['mentors.csv', 'mentees.csv']],
  ['ratings', ['ratings.csv']],
  ['matrices', ['scores-by-mentors.csv', 'scores-by-mentees.csv']],
  ['matrices', ['scores-by-mentees.csv', 'scores-by-mentors.csv']],
  ['form', ['form.csv']],
  ['dictionaries', ['dictionaries.json']],
];
const example = (path) => file(path, readFileSync(new URL(`../../../examples/${path}`, import.meta.url)));

describe.each([
  ['sample', (name) => fixture(`layouts/${name}`), 'market.json'],
  ['template', (name) => example(`templates/${name}`), 'native.json'],
])('each %s', (_, open, native) => {
  const { left, right } = JSON.parse(open(native).bytes.toString());

  it.each(LAYOUTS)('is recognised as %s from %j, and survives conversion', async (layout, names) => {
    const roster = await readRoster(names.map(open));
    expect(agentsOf(roster)).toEqual({ left, right });
    expect(roster.reading.layout).toBe(layout);
    expect(Object.values(roster.reading.sides).join()).toMatch(/^mentors?,mentees?$/i);
    expect(roster.warnings).toEqual([]);
    const again = await read({ 'converted.json': [...nativeText(roster)].join('') });
    expect([marketHash(again), again.reading.sides]).toEqual([marketHash(roster), roster.reading.sides]);
  });

  it('has the same lists in the numbered layout', async () => {
    const numbered = await readRoster([open('numbered.txt')]);
    const named = await readRoster([open(native)]);
    for (const side of ['left', 'right'])
      expect(numbered[side]).toEqual({ ...named[side], ids: numbered[side].ids });
  });
});

it('adds the template of capacities to a market', async () => {
  const roster = await readRoster(
    ['native.json', 'capacities.csv'].map((name) => example(`templates/${name}`)),
  );
  expect([...roster.left.capacity]).toEqual([2, 1, 1]);
});

it.each([
  [['lists.txt'], 'Ana: Yan Xi, Bo: Xi Zoe Yan, Cem: Zoe Xi | Xi: Ana Cem Bo, Yan: Bo Ana, Zoe: Bo Cem', []],
  [
    ['students.csv', 'places.csv'],
    expect.stringMatching(/^Ana: Pottery Weaving, .* Pottery\*2:, Weaving:, Printing\*2:$/),
    ['ONE_SIDE_RANKS'],
  ],
  [['roster.csv', 'rules.csv'], expect.stringMatching(/ \| fixed Ana,Xi \| forbidden Bo,Zoe$/), []],
  [
    ['tiers.csv'],
    expect.stringMatching(/^Ana: \(Xi = Yan\) -Zoe, Bo: Xi \(Yan = Zoe\), /),
    ['REFUSALS_ASSUMED', 'CHOICE_ASSUMED'],
  ],
])('reads the templates %j', async (names, market, codes) => {
  const roster = await readRoster(names.map((name) => example(`templates/${name}`)));
  expect([written(roster), codesOf(roster)]).toEqual([market, codes]);
});

it('has an example with several groups, a choice within one, and every outlook', async () => {
  const roster = await readRoster([example('mentoring.json')]);
  const { groups, outlook } = solve(indexMarket(roster), roster.quota);
  expect(groups.map(({ count }) => count)).toEqual([1n, 1n, 1n, 1n, 1n, 2n]);
  expect([new Set(outlook.left).size, new Set(outlook.right).size]).toEqual([3, 3]);
});

describe('input that breaks other tools', () => {
  const trouble = (name) => readRoster([fixture(`trouble/${name}`)]);

  it('counts and shows one-sided entries', async () => {
    const { warnings } = await trouble('one-sided.csv');
    expect(warnings[0].message).toMatch(/^2 one-sided entries .*: "Ana" lists "Xi"; "Yan" lists "Bo"\.$/);
  });

  it.each([
    ['empty-lists.csv', 'Ana:, Bo: Xi | Xi: Bo Ana, Yan:, Zed:', ['ONE_SIDED']],
    ['repeated-choice.csv', 'Ana: Xi Yan | Xi: Ana, Yan: Ana', ['REPEATED_CHOICE']],
    ['numeric-keys.json', '30: 2 1, 4: 1 | 2: 30, 1: 4 30', []],
    ['ties.txt', '1: 1 2, 2: 1 2 | 1: 1 2, 2: 2 1', []],
  ])('reads %s', async (name, market, codes) => {
    const roster = await trouble(name);
    expect([sketch(roster), codesOf(roster)]).toEqual([market, codes]);
  });

  it.each([
    [
      'misspelt.csv',
      /row 2, column C: "Yann" .* "Yan"\?.*\n.*row 4, column D: "Anna" .* "Ana"\?.*--unknown.*$/,
    ],
    ['listed-twice.csv', /row 3, column B: "Ana" is defined twice: .*row 2/],
    ['bare-matrix.csv', /four ways.*--bare-matrix/],
  ])('refuses %s', async (name, message) => {
    expect(await refusal(trouble(name))).toMatch(message);
  });
});

describe.skipIf(!hasShared)('public data, as published', () => {
  const data = (path) => file(path, readFileSync(sharedPath(`data/${path}`)));
  const wpi = (year) =>
    ['project_capacity', 'project_preference', 'student_preference'].map((name) =>
      data(`wpi/${year}/${name}.csv`),
    );
  const unprefixed = (agents) =>
    agents.map(({ id, prefers }) => ({ id: id.slice(1), prefers: prefers.map((each) => each.slice(1)) }));
  const expectSame = (roster, { left, right }) =>
    expect(agentsOf(roster)).toEqual({ left: unprefixed(left), right: unprefixed(right) });

  it.each([
    ['2017-2018', 928, 46],
    ['2018-2019', 927, 47],
    ['2019-2020', 1126, 57],
  ])('reads the project centres of %s', async (year, students, centres) => {
    const roster = await readRoster(wpi(year));
    const seats = wpi(year)[0]
      .bytes.toString()
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => Number(line.split(',')[1]));
    expect([roster.left.ids.length, roster.right.ids.length]).toEqual([students, centres]);
    expect([...roster.right.capacity]).toEqual(seats);
    expect(roster.reading.sides).toEqual({ left: 'Student', right: 'Project' });
  });

  it('gives the known answers for the project centres, with merit from the mean score', async () => {
    // These answers count seats, as the index of version 0.1 did.
    const market = releasedIndex(await readRoster(wpi('2017-2018').reverse(), { merit: 'mean-score' }));
    for (const { quota, count, groups } of readShared('cases/real/project-seats.expected.json')) {
      const stableSet = solve(market, quota);
      expect(String(stableSet.count)).toBe(count);
      expect(stableSet.groups.map(({ cutoffs }) => cutoffs)).toEqual(groups.map(({ cutoffs }) => cutoffs));
    }
  });

  it.each(['wave-3-all', 'wave-5-all', 'wave-9-all', 'wave-9-yes', 'wave-14-yes'])(
    'reads speed dating as %s',
    async (name) => {
      const [, wave, kind] = name.split('-');
      const options = {
        where: [`wave=${wave}`],
        scoreColumn: 'like',
        merit: 'mean-score',
        acceptColumn: kind === 'yes' ? 'dec' : null,
      };
      const { market } = readShared('cases/real/speed-dating.json').find((each) => each.name === name);
      expectSame(await readRoster([data('speed-dating/ratings.csv')], options), market);
    },
  );

  it('reads the textbook instances', async () => {
    for (const { name, market } of readShared('cases/real/classic.json')) {
      expectSame(await readRoster([data(`classic/${name}.txt`)]), market);
    }
  });

  it('reads hospitals and residents, who share their numbers', async () => {
    const { left, right } = agentsOf(await readRoster([data('hospitals-residents-100x50.json')]));
    expect([left.length, right.length]).toEqual([50, 100]);
    expect([left[1], right[0]]).toEqual([
      { id: '1', prefers: ['28', '98', '1'] },
      { id: '0', prefers: ['0', '45', '7'] },
    ]);
    expect([...left, ...right].filter(({ prefers }) => prefers.length === 0)).toHaveLength(48);
  });
});
