import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { agentsOf, codesOf, csvOf, fixture, read, refusal, sketch, workbookOf } from '../files.js';

const textOf = (name) => fixture(`layouts/${name}`).bytes.toString();
const market = JSON.parse(textOf('market.json'));
const TABLES = [
  ['roster.csv'],
  ['mentors.csv', 'mentees.csv'],
  ['ratings.csv'],
  ['scores-by-mentors.csv', 'scores-by-mentees.csv'],
  ['form.csv'],
];
const eachCell = (rows, change) => rows.map((row) => row.map(change));
const typed = (rows) =>
  eachCell(rows, (cell) => (cell !== '' && Number.isFinite(Number(cell)) ? Number(cell) : cell));

const TEXT_VARIANTS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'big-endian UTF-16 with no mark': (text) => iconv.encode(text, 'utf-16be'),
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  'CRLF line ends': (text) => text.replaceAll('\n', '\r\n'),
  'CR line ends': (text) => text.replaceAll('\n', '\r'),
  'mixed line ends': (text) => text.replace('\n', '\r\n').trimEnd(),
  'a code fence': (text) => `\`\`\`\n${text}\n\`\`\`\n`,
  gzip: (text) => gzipSync(text),
};

const TABLE_VARIANTS = {
  tabs: (rows) => csvOf(rows, '\t'),
  'semicolons and decimal commas': (rows) =>
    eachCell(rows, (cell) => cell.replace(/(\d)\.(\d)/, '$1,$2'))
      .map((row) => row.join(';'))
      .join('\n'),
  'a sep= line': (rows) => `sep=|\n${csvOf(rows, '|')}`,
  'a title and export details': (rows) => csvOf([['Choices, spring'], ['Name', 'export 1'], [], ...rows]),
  'empty rows and columns': (rows) => csvOf(rows.flatMap((row) => [['', ...row, ''], ['', '', ''], [' ']])),
  'stray spaces': (rows) =>
    csvOf(
      eachCell(rows, (cell) => ` ${cell.replace(' ', '\u00a0 ')} \u200b`),
      ', ',
    ),
  'decomposed accents': (rows) => csvOf(rows).normalize('NFD'),
  'an extra column': (rows) => csvOf(rows.map((row, k) => [...row, k === 0 ? 'Notes' : 'says "hi";\nbye'])),
  'a row of totals': (rows) => csvOf([...rows, ['Total', '', '9']]),
  'a workbook': (rows) => workbookOf({ Sheet1: typed(rows) }),
  'a workbook with notes': (rows) =>
    workbookOf({ 'Read me': [['Fill in by Friday']], Sheet2: typed(rows), Empty: [] }),
};

describe('a file as it was saved', () => {
  const readAll = (names, save) => read(Object.fromEntries(names.map((name) => [name, save(textOf(name))])));

  it.each(Object.entries(TEXT_VARIANTS))('gives the same market with %s', async (_, save) => {
    for (const names of [...TABLES, ['market.json'], ['dictionaries.json']]) {
      expect(agentsOf(await readAll(names, save)), names[0]).toEqual(market);
    }
    expect(await readAll(['numbered.txt'], save)).toEqual(await readAll(['numbered.txt'], (text) => text));
  });

  it.each(Object.entries(TABLE_VARIANTS))('gives the same market with %s', async (_, save) => {
    for (const names of TABLES) {
      expect(agentsOf(await readAll(names, (text) => save(parse(text)))), names[0]).toEqual(market);
    }
  });

  it('gives the same market with a sheet a side, named for the sheets', async () => {
    const [Mentors, Mentees] = ['mentors.csv', 'mentees.csv'].map((name) => parse(textOf(name)));
    const roster = await read({ 'all.xlsx': workbookOf({ Mentors, Mentees }) });
    expect([agentsOf(roster), roster.reading.sides]).toEqual([market, { left: 'Mentors', right: 'Mentees' }]);

    const three = { 'all.xlsx': workbookOf({ Mentees, Old: Mentees, Mentors }) };
    expect(await refusal(read(three))).toContain('--sheet');
    expect(agentsOf(await read(three, { sheet: ['mentors', 'Mentees'] }))).toEqual(market);
    expect(await refusal(read(three, { sheet: ['New'] }))).toContain('It has "Mentees", "Old", "Mentors"');
  });
});

describe('encodings', () => {
  const roster = (name) => `side,name,choice 1\na,${name},X\nb,X,${name}\n`;

  it('says when it assumed Windows-1252', async () => {
    const { warnings } = await read({ 'r.csv': iconv.encode(roster('O’Néill'), 'windows-1252') });
    expect(warnings).toEqual([{ code: 'ENCODING_ASSUMED', message: expect.stringContaining('"O’Néill"') }]);
  });

  it.each([
    ['Борис', 'windows-1251'],
    ['Michał', 'windows-1250'],
    ['Zoë', 'macintosh'],
    ['山田', 'shift_jis'],
  ])('asks for the encoding of %s in %s', async (name, encoding) => {
    const files = { 'r.csv': iconv.encode(roster(name), encoding) };
    expect(await refusal(read(files))).toMatch(/^r.csv, line 2: .*--encoding/);
    expect((await read(files, { encoding })).left.ids).toEqual([name]);
  });

  it('refuses a stray byte in UTF-8, an unknown encoding and files that are not text', async () => {
    const mixed = Buffer.concat([Buffer.from(roster('Zoë')), Buffer.of(0x62, 0x2c, 0xe9)]);
    expect(await refusal(read({ 'r.csv': mixed }))).toContain('line 4');
    expect(await refusal(read({ 'r.csv': mixed }, { encoding: 'utf-8' }))).toContain('not valid utf-8');
    expect(await refusal(read({ 'r.csv': mixed }, { encoding: 'klingon' }))).toContain('no known encoding');
    expect(await refusal(read({ 'r.xls': Buffer.from('d0cf11e0a1b1', 'hex') }))).toContain('as .xlsx');
    expect(await refusal(read({ 'r.csv': ' \n' }))).toBe('r.csv: The file is empty.');
  });
});

describe('cells', () => {
  const ratings = (first, second) => ({
    'r.csv': `side;from;to;score\na;A;X;${first}\na;A;Y;${second}\nb;X;A;1\nb;Y;A;1`,
  });
  const firstList = async (...given) => agentsOf(await read(...given)).left[0].prefers.join();

  it('reads 1.0 as the id 1, and keeps 1.10 and 007', async () => {
    const roster = await read({ 'r.csv': 'side,name,choice 1,choice 2\na,1.0,1.10,7\nb,1.10,1\nb,007,1.00' });
    expect(sketch(roster)).toBe('1: 1.10 007 | 1.10: 1, 007: 1');
  });

  it('reads a choice in another case where only one name fits, and says so', async () => {
    const roster = await read({ 'r.csv': 'side,name,choice 1\nTutor,Groß,ＸＩ\npupils,Xi,GROSS' });
    expect([sketch(roster), codesOf(roster)]).toEqual(['Groß: Xi | Xi: Groß', ['LOOSE_NAME']]);
  });

  it('asks what 1.234 is, unless another number shows it', async () => {
    expect(await refusal(read(ratings('1.234', '2')))).toMatch(/row 2, column D: .*--decimal point/);
    expect(await firstList(ratings('1.234', '2'), { decimal: 'point' })).toBe('Y,X');
    expect(await firstList(ratings('1.234', '2'), { decimal: 'comma' })).toBe('X,Y');
    expect(await firstList(ratings('1.234', '2,5'))).toBe('X,Y');
    expect(await firstList(ratings('1,234', '2,5'))).toBe('Y,X');
    expect(await firstList(ratings('1 234,5', '9e2'))).toBe('X,Y');
  });

  it("reports a workbook's error cell instead of reading a blank", async () => {
    const rows = [
      ['side', 'name', 'eligible', 'choice 1'],
      ['a', 'A', true, { error: '#REF!' }],
      ['b', 'X', false, 'A'],
    ];
    expect(await refusal(read({ 'w.xlsx': workbookOf({ All: rows }) }))).toContain(
      'w.xlsx, sheet "All", row 2, column D: "#REF!" is unknown on the b side.',
    );
  });

  it('takes quotes inside a name, and places one that is never closed', async () => {
    expect(sketch(await read({ 'r.csv': 'side,name,choice 1\na,"Bo" Li,X\nb,X,"""Bo"" Li"' }))).toBe(
      '"Bo" Li: X | X: "Bo" Li',
    );
    expect(await refusal(read({ 'r.csv': 'side,name,choice 1\n\na,"Bo,X\nb,X,Bo' }))).toMatch(
      /^r.csv, row 3: A quote/,
    );
  });
});

it.each([
  [
    '{"left": [],\n "right": [],}',
    'line 2, column 14: This is not valid JSON: there is a comma after the last item.',
  ],
  ["{'a': {}}", 'text needs double quotes'],
  ['// mine\n{}', 'comments are not allowed'],
  ['{"left": [', 'the file ends too soon'],
])('places the fault in %j', async (text, message) => {
  expect(await refusal(read({ 'm.json': text }))).toContain(message);
});
