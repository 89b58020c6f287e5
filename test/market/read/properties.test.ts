import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rosterOf } from '../../../src/market/native.js';
import { Notes } from '../../../src/market/notes.js';
import { InputError } from '../../../src/market/problems.js';
import {
  checkReadOptions,
  withRemedy,
  previewFiles,
  READ_FLAGS,
  readClaimed,
  readPairs,
  readRoster,
} from '../../../src/market/read/index.js';
import { plainNativeDraft } from '../../../src/market/read/plain-native.js';
import { anyMarket, nativeFrom } from '../../markets.js';
import { agentsOf, csvOf, file, fixture, read, workbookOf, workbookParts, zipOf } from '../files.js';

const NAMES = [
  'Ana',
  'Zoë Martín',
  'Omar, Jr.',
  'Bo "B" Li',
  '__proto__',
  '=SUM(A1)',
  '李雷',
  'a;b',
  '1',
  '2',
  '3',
  '1.5',
  'Mentor 1',
  "O'Hara",
  'x|y',
  '<b>',
  'None',
  'Q [x]',
];

/** Markets with awkward names, which the two sides may share. */
const namedMarket = fc
  .tuple(anyMarket(4), ...[0, 1].map(() => fc.shuffledSubarray(NAMES, { minLength: 4, maxLength: 4 })))
  .map(([market, d, e]) => {
    const rename = (id) => (id[0] === 'd' ? d : e)[id.slice(1) - 1];
    const side = (agents) =>
      agents.map(({ id, prefers }) => ({ id: rename(id), prefers: prefers.map(rename) }));
    return { left: side(market.left), right: side(market.right) };
  });

const CHOICES = ['First choice', 'Preference 2', 'Pick #3', 'choice 4'];
const both = ({ left, right }) => [
  ...left.map((each) => ['tutor', each]),
  ...right.map((each) => ['pupil', each]),
];
const score = ({ prefers }, id) => (prefers.includes(id) ? 9.5 - prefers.indexOf(id) : 0);
const matrix = (corner, rows, columns, cell) => [
  [corner, ...columns.map(({ id }) => id)],
  ...rows.map((row) => [row.id, ...columns.map((column) => cell(row, column))]),
];

const TABLES = {
  roster: (market) => ({
    all: [
      ['Role', 'Name', 'Rank', ...CHOICES],
      ...both(market).map(([side, { id, prefers }], k) => [side, id, k + 1, ...prefers]),
    ],
  }),
  'a roster a side': ({ left, right }) => {
    const rows = (agents) => [['Name', ...CHOICES], ...agents.map(({ id, prefers }) => [id, ...prefers])];
    return { tutors: rows(left), pupils: rows(right) };
  },
  ratings: (market) => ({
    all: [
      ['side', 'from', 'to', 'score'],
      ...both(market).flatMap(([side, agent]) => [
        [side, agent.id],
        ...agent.prefers.toSorted().map((id) => [side, agent.id, id, score(agent, id)]),
      ]),
    ],
  }),
  matrices: ({ left, right }) => ({
    'by tutors': matrix('tutor \\ pupil', left, right, (d, e) => score(d, e.id)),
    'by pupils': matrix('tutor \\ pupil', left, right, (d, e) => score(e, d.id)),
  }),
  'transposed matrices': ({ left, right }) => ({
    first: matrix('tutor \\ pupil', left, right, (d, e) => score(d, e.id)),
    second: matrix('pupil \\ tutor', right, left, (e, d) => score(e, d.id)),
  }),
  form: (market) => ({
    all: [
      ['Timestamp', 'Name', 'Role', ...both(market).map(([side, { id }]) => `Rank the ${side}s [${id}]`)],
      ...both(market).map(([side, { id, prefers }]) => [
        '9:10',
        id,
        side,
        ...both(market).map(([theirs, other]) => (theirs !== side && prefers.indexOf(other.id) + 1) || ''),
      ]),
    ],
  }),
};

const save = (tables, format) =>
  format === 'xlsx'
    ? { 'all.xlsx': workbookOf(tables) }
    : Object.fromEntries(Object.entries(tables).map(([name, rows]) => [`${name}.csv`, csvOf(rows, format)]));

describe('a market written out and read back', () => {
  it.each(Object.entries(TABLES))('is the same as %s', (_, write) =>
    fc.assert(
      fc.asyncProperty(namedMarket, fc.constantFrom(',', ';', '\t', 'xlsx'), async (market, format) => {
        expect(agentsOf(await read(save(write(market), format)))).toEqual(market);
      }),
    ),
  );

  it('is the same as dictionaries', () =>
    fc.assert(
      fc.asyncProperty(namedMarket, async (market) => {
        const side = (agents) =>
          `{${agents.map(({ id, prefers }) => `${JSON.stringify(id)}: ${JSON.stringify(prefers)}`)}}`;
        expect(
          agentsOf(await read({ 'm.json': `{"b": ${side(market.left)}, "a": ${side(market.right)}}` })),
        ).toEqual(market);
      }),
    ));

  it('is the same in the numbered layout', () =>
    fc.assert(
      fc.asyncProperty(anyMarket(), async (named) => {
        const market = JSON.parse(JSON.stringify(named).replace(/"[de](\d)"/g, '"$1"'));
        const lines = both(market).map(([, { id, prefers }]) => [id, ...prefers].join(' '));
        const text = [`${market.left.length} ${market.right.length}`, ...lines].join('\n');
        expect(agentsOf(await read({ 'm.txt': text }))).toEqual(market);
      }),
    ));
});

const SPLINTERS = [
  ...',;"\n\t()[]{}:\\=0 é\0',
  '',
  '',
  '-1',
  '1e999',
  '1,234',
  '"id"',
  '"left"',
  'null',
  '\\u0041',
  '"Xi",',
  'Total',
  'rank',
  '<row r="9">',
  'ZZZ',
];
const edits = fc.array(
  fc.tuple(fc.nat(5000), fc.constantFrom(0, 0, 1, 3, 40), fc.constantFrom(...SPLINTERS)),
  { minLength: 1, maxLength: 4 },
);
const mangle = (text, changes) =>
  changes.reduce(
    (sofar, [at, cut, splinter]) =>
      sofar.slice(0, at % (sofar.length + 1)) + splinter + sofar.slice((at % (sofar.length + 1)) + cut),
    text,
  );

describe('the fast way through native JSON', () => {
  const outcome = async (work) => {
    try {
      const { warnings, ...roster } = await work();
      return { ...roster, codes: warnings.map(({ code }) => code) };
    } catch (error) {
      if (error instanceof InputError || error instanceof SyntaxError) return 'refused';
      throw error;
    }
  };

  it('is taken for a plain market, however long its ids', async () => {
    const lists = Array.from({ length: 3000 }, (_, k) => [k, (k + 1) % 3000]);
    const text = JSON.stringify({ quota: 2, ...nativeFrom(lists, lists) }, null, 1).replace(
      /"d(\d)/g,
      '"long \\u00e9 name $1',
    );
    expect(plainNativeDraft('m.json', Buffer.from(text), new Notes())).not.toBeNull();
    expect(await read({ 'm.json': text })).toEqual(rosterOf(JSON.parse(text)));
  });

  it('accepts and refuses just what JSON.parse and zod do', () =>
    fc.assert(
      fc.asyncProperty(
        namedMarket,
        fc.oneof(
          edits,
          edits.map((all) => all.slice(0, 1)),
        ),
        async ({ left, right }, changes) => {
          const market = {
            right,
            name: 'left',
            left: left.map((each, k) => ({ capacity: k + 1, ...each, eligible: k !== 1 })),
          };
          const text = mangle(JSON.stringify(market), changes);
          expect(await outcome(() => read({ 'm.json': text }, { layout: 'native' }))).toEqual(
            await outcome(() => rosterOf(JSON.parse(text))),
          );
        },
      ),
      { numRuns: 500 },
    ));
});

describe('mangled input gives a market or a clean error', () => {
  const isClean = (work) =>
    work.then(
      () => true,
      (error) =>
        error instanceof InputError ? !/undefined|\[object/.test(error.message) : Promise.reject(error),
    );
  const SAMPLES = [
    'roster.csv',
    'mentors.csv mentees.csv',
    'ratings.csv',
    'scores-by-mentors.csv scores-by-mentees.csv',
    'form.csv',
    'dictionaries.json',
    'market.json',
    'numbered.txt',
    '../trouble/bare-matrix.csv ../trouble/bare-matrix.csv',
  ];
  const anyOption = fc
    .constantFrom(...READ_FLAGS)
    .chain(({ key, kind, choices }) =>
      fc
        .constantFrom(
          ...(choices ??
            (kind === 'integer'
              ? [1, 2, 99]
              : [
                  'A',
                  'C',
                  'name',
                  'B:D',
                  'A=mentor',
                  ';',
                  'B=choice',
                  'C=rating',
                  'A=ignore',
                  'B=name',
                  'Ilse=Omar',
                ])),
        )
        .map((value) => [key, value]),
    );

  it('in text, under any options', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...SAMPLES),
        edits,
        fc.array(anyOption, { maxLength: 2 }),
        (names, changes, options) => {
          const [first, ...rest] = names.split(' ').map((name) => fixture(`layouts/${name}`));
          return isClean(
            readRoster(
              [file(first.name, mangle(first.bytes.toString(), changes)), ...rest],
              Object.fromEntries(options),
            ),
          );
        },
      ),
      { numRuns: 400 * Number(process.env.FUZZ ?? 1) },
    ));

  it("in a programme's files, with a preview whose remedies are options", () => {
    const kinds = JSON.parse(fixture('programmes/expected.json').bytes.toString());
    return fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...kinds),
        fc.nat(2),
        edits,
        fc.array(anyOption, { maxLength: 2 }),
        async ({ name, files }, which, changes, given) => {
          const mangled = files
            .map((each) => fixture(`programmes/${name}/${each}`))
            .map((each, k) =>
              k === which % files.length ? file(each.name, mangle(each.bytes.toString(), changes)) : each,
            );
          const options = Object.fromEntries(given);
          const { problems, warnings, tables } = await previewFiles(mangled, options);
          const said = [...problems, ...warnings];
          expect(JSON.stringify([said, tables])).not.toMatch(/undefined|\[object|NaN/);
          for (const remedy of said.flatMap(({ remedies = [] }) => remedies).slice(0, 2)) {
            const next = await previewFiles(mangled, withRemedy(checkReadOptions(options), remedy));
            expect(JSON.stringify(next.problems)).not.toMatch(/undefined|\[object/);
          }
        },
      ),
      { numRuns: 250 * Number(process.env.FUZZ ?? 1) },
    );
  });

  it('in tables of odd cells', () => {
    const cell = fc.constantFrom(
      '',
      '',
      '1',
      '2',
      'A',
      'X',
      'name',
      'side',
      'choice 1',
      'to',
      'score',
      'capacity',
      'Q [A]',
      'a \\ b',
      'Total',
      'matching',
      'A: X',
      'A X',
      'A, X',
      'never',
      'Response',
    );
    const table = fc
      .array(fc.array(cell, { maxLength: 4 }), { maxLength: 4 })
      .map((rows) => file('t.csv', csvOf(rows)));
    return fc.assert(
      fc.asyncProperty(
        fc.array(table, { minLength: 1, maxLength: 3 }),
        fc.array(anyOption, { maxLength: 1 }),
        async (files, options) => {
          const works = [
            readRoster(files, Object.fromEntries(options)),
            readPairs(files[0]),
            readClaimed(files[0]),
          ];
          return (await Promise.all(works.map(isClean))).every(Boolean);
        },
      ),
      { numRuns: 300 * Number(process.env.FUZZ ?? 1) },
    );
  });

  it('in a workbook', () => {
    const parts = workbookParts(TABLES.roster(nativeFrom([[0, 1], [1]], [[0], [1, 0]])));
    return fc.assert(
      fc.asyncProperty(fc.constantFrom(...Object.keys(parts), 'zip'), edits, (path, changes) => {
        const bytes =
          path === 'zip'
            ? Buffer.from(mangle(zipOf(parts).toString('latin1'), changes), 'latin1')
            : zipOf({ ...parts, [path]: mangle(parts[path], changes) });
        return isClean(readRoster([file('w.xlsx', bytes)]));
      }),
      { numRuns: 150 },
    );
  });
});
