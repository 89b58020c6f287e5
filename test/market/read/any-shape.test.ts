import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../src/market/problems.js';
import { nativeOf } from '../../../src/market/native.js';
import { csvOf, read, workbookOf } from '../files.js';

/** FUZZ=50 makes the properties that read files run fifty times as long. */
const RUNS = 20 * Number(process.env.FUZZ ?? 1);

const PEOPLE = ['Ilse', 'Omar Haddad', 'Pia', 'Quin, Jr.', 'Zoë', 'Bo Li', 'Nkem', 'Søren'];
const OTHERS = ['Tove', 'Ravi Rao', 'Wren', 'Sol', 'Clay and glaze', '李雷', "O'Hara", 'Max'];

/** Somebody on each side lists two, and every name is listed, so that the files can show what they are. */
const markets = fc
  .tuple(...[PEOPLE, OTHERS].map((names) => fc.shuffledSubarray(names, { minLength: 3, maxLength: 6 })))
  .chain(([d, e]) => {
    const side = (own, other) =>
      fc.tuple(
        ...own.map((id, k) =>
          fc
            .shuffledSubarray(other, { minLength: k === 0 ? other.length : 0 })
            .map((prefers) => ({ id, prefers })),
        ),
      );
    return fc.record({ left: side(d, e), right: side(e, d) });
  });

const NAME_HEADERS = ['Name', 'Wer', 'Nom complet', 'Who are you?', 'Deltaker', 'F1'];
const NUMBERED = [(k) => `Choice ${k + 1}`, (k) => `${k + 1}. Wahl`, (k) => `Pref${k + 1}`];
const UNNUMBERED = [
  (k) => ['Favourite', 'Backup 1', 'Backup 2', 'Backup 3', 'Backup 4', 'Backup 5'][k],
  (k) => ['Erstwunsch', 'Zweitwunsch', 'Drittwunsch', 'Viertwunsch', 'Fünftwunsch', 'Sechstwunsch'][k],
  (k) => `Ønske ${k + 1}`,
  (k) => `Q4_${k + 1}`,
  (k) => (k === 0 ? 'Mentee' : `Choice ${k + 1}`),
  (k) => ['Alpha', 'Beta', 'Gamma', 'Delta', 'Epsilon', 'Zeta'][k],
];
/** Columns that decide nothing: a header, and its cell for a row. */
const EXTRAS = [
  ['Email', (_, { id }) => `${id.charCodeAt(0)}.${id.length}@example.org`],
  ['Kontakt', (_, { id }) => `${id.charCodeAt(0)}.${id.length}@example.org`],
  ['Timestamp', (k) => `2026/03/0${1 + (k % 9)} 9:1${k % 10}`],
  ['Abteilung', (k) => ['Law', 'Physics', 'Art'][k % 3]],
  ['Anything else?', (k) => (k % 3 === 0 ? 'No, thanks' : '')],
  ['Year', (k) => 1 + (k % 3)],
  ['Phone', (k) => `0170 555 01${10 + k}`],
  ['Consent', () => 'yes'],
  ['Leer', () => ''],
];

const styles = fc.record({
  name: fc.constantFrom(...NAME_HEADERS),
  choice: fc.constantFrom(...NUMBERED, ...UNNUMBERED),
  extras: fc.shuffledSubarray(EXTRAS, { maxLength: 3 }),
  order: fc.array(fc.nat(100), { minLength: 20, maxLength: 20 }),
  format: fc.constantFrom(',', ';', '\t', 'xlsx'),
});

/** A table from groups of columns, shuffled among extra ones. The columns of a group stay together. */
function tableOf(items, groups, { extras, order }) {
  const all = [...groups, ...extras.map(([header, cell]) => [[header, (item, k) => cell(k, item)]])];
  const columns = all
    .map((group, k) => ({ group, key: order[k % order.length] }))
    .sort((a, b) => a.key - b.key)
    .flatMap(({ group }) => group);
  return [
    columns.map(([header]) => header),
    ...items.map((item, k) => columns.map(([, cell]) => cell(item, k) ?? '')),
  ];
}

const nameColumn = ({ name }) => [[name, ({ id }) => id]];
function choiceColumns(agents, { choice }) {
  const length = Math.max(...agents.map(({ prefers }) => prefers.length));
  const columns = Array.from({ length }, (_, k) => [choice(k), ({ prefers }) => prefers[k]]);
  return NUMBERED.includes(choice) ? columns.map((column) => [column]) : [columns];
}
const gridColumns = (others, header) =>
  others.map(({ id }) => [[header(id), ({ prefers }) => prefers.indexOf(id) + 1 || '']]);
const roster = (agents, style) =>
  tableOf(agents, [nameColumn(style), ...choiceColumns(agents, style)], style);
const grid = (agents, others, header, style) =>
  tableOf(agents, [nameColumn(style), ...gridColumns(others, header)], style);
const places = (agents, style) => tableOf(agents, [nameColumn(style), [['Capacity', () => 1]]], style);
const sided = ({ left, right }) => [
  ...left.map((each) => ({ ...each, side: 'coach' })),
  ...right.map((each) => ({ ...each, side: 'player' })),
];
const ratings = (agents, style) =>
  tableOf(
    agents.flatMap(({ id, prefers }) => [...prefers.map((to, k) => ({ id, to, score: 90 - 7 * k })), { id }]),
    [[['From', ({ id }) => id]], [['To', ({ to }) => to]], [['Score', ({ score }) => score]]],
    style,
  );
const matrix = (agents, others) => [
  ['', ...others.map(({ id }) => id)],
  ...agents.map(({ id, prefers }) => [
    id,
    ...others.map((other) => (prefers.includes(other.id) ? 90 - 7 * prefers.indexOf(other.id) : '')),
  ]),
];
const listRows = (agents) => agents.map(({ id, prefers }) => [id, ...prefers]);
const turned = (rows) =>
  Array.from({ length: Math.max(...rows.map(({ length }) => length)) }, (_, k) => [
    k || '',
    ...rows.map((row) => row[k] ?? ''),
  ]);
const colons = (agents) => agents.map(({ id, prefers }) => `${id}: ${prefers.join('; ')}\n`).join('');

const SHAPES = {
  'a roster a side': ({ left, right }, style) => ({ a: roster(left, style), b: roster(right, style) }),
  'one roster': (market, style) => ({
    a: tableOf(
      sided(market),
      [nameColumn(style), [['Role', ({ side }) => side]], ...choiceColumns(sided(market), style)],
      style,
    ),
  }),
  'a grid a side': ({ left, right }, style) => ({
    a: grid(left, right, (id) => `Rank them [${id}]`, style),
    b: grid(right, left, (id) => `Rank them - ${id}`, style),
  }),
  'a roster and a grid': ({ left, right }, style) => ({
    a: roster(left, style),
    b: grid(right, left, (id) => `Rank: ${id}`, style),
  }),
  ratings: ({ left, right }, style) => ({ a: ratings(left, style), b: ratings(right, style) }),
  matrices: ({ left, right }) => ({ a: matrix(left, right), b: matrix(right, left) }),
  'rows with no header': ({ left, right }) => ({ a: listRows(left), b: listRows(right) }),
  'columns of names': ({ left, right }) => ({ a: turned(listRows(left)), b: turned(listRows(right)) }),
  'lines with colons': ({ left, right }) => `${colons(left)}\n${colons(right)}`,
  'one side, and places': ({ left, right }, style) => ({ a: roster(left, style), b: places(right, style) }),
  'one side in a grid, and places': ({ left, right }, style) => ({
    a: grid(left, right, (id) => `Rank them [${id}]`, style),
    b: places(right, style),
  }),
  'one side alone': ({ left }, style) => ({ a: roster(left, style) }),
};

function filesOf(tables, format) {
  if (typeof tables === 'string') return { 'lists.txt': tables };
  if (format === 'xlsx') return { 'all.xlsx': workbookOf(tables) };
  return Object.fromEntries(
    Object.entries(tables).map(([name, rows]) => [`${name}.csv`, csvOf(rows, format)]),
  );
}

it.each(Object.entries(SHAPES))(
  'a market as %s comes back, or is refused with a way on, and is never another',
  async (shape, write) => {
    let refused = 0;
    await fc.assert(
      fc.asyncProperty(markets, styles, async (drawn, style) => {
        // With no table of places, columns under unknown headers are choices only if they share names.
        const [first, second, ...rest] = drawn.left;
        const rotated = { ...second, prefers: [...first.prefers.slice(1), first.prefers[0]] };
        const market = shape === 'one side alone' ? { ...drawn, left: [first, rotated, ...rest] } : drawn;
        const files = filesOf(write(market, style), style.format);
        let found;
        try {
          found = nativeOf(await read(files), { keepTies: true, details: false });
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          refused++;
          // Nobody is misspelt or missing here, so the message may not say so.
          expect(error.message).toMatch(/--[a-z]/);
          expect(error.message).not.toMatch(
            /is unknown on|defined twice|one pool|several columns|has the \w+ layout/,
          );
          return;
        }
        const silent = (agents) => agents.map(({ id }) => ({ id, prefers: [] }));
        const named = market.left[0].prefers.map((id) => ({ id }));
        const right =
          shape === 'one side alone'
            ? silent(named)
            : shape.startsWith('one side')
              ? silent(market.right)
              : market.right;
        expect([found.left, found.right], JSON.stringify(write(market, style))).toEqual([market.left, right]);
      }),
      { numRuns: RUNS, endOnFailure: true },
    );
    expect(refused).toBeLessThan(RUNS / 4);
  },
);
