import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../../src/market/limits.js';
import { rosterOf } from '../../../src/market/native.js';
import { Notes } from '../../../src/market/notes.js';
import { InputError } from '../../../src/market/problems.js';
import { plainNativeDraft } from '../../../src/market/read/plain-native.js';
import { Spellings } from '../../../src/market/read/spellings.js';
import { parsedCsv, readCsv } from '../../../src/market/read/tables/csv.js';
import { condensed } from '../../../src/market/read/tables/distinct-cells.js';
import { plainCsv } from '../../../src/market/read/tables/plain-csv.js';
import { columnLetters, TableBudget } from '../../../src/market/read/tables/table.js';
import { readWorkbook } from '../../../src/market/read/tables/workbook.js';
import { csvOf, read, refusal, workbookParts, zipOf } from '../files.js';

const shown = ({ rows }) => rows.map(({ number, cells }) => [number, ...cells]);

async function outcome(work) {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

it('gives equal texts one number, and other texts another', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '\0'), maxLength: 14, size: 'max' });
  fc.assert(
    fc.property(fc.array(text, { maxLength: 3000, size: 'max' }), (texts) => {
      const all = [...texts, ...texts];
      const spellings = new Spellings(Buffer.from(all.join('')));
      all.reduce((from, { length }) => (spellings.add(from, from + length), from + length), 0);
      expect(Array.from(spellings.numbers(), (number) => spellings.textOf(number))).toEqual(all);
      expect(spellings.count).toBe(new Set(texts).size);
    }),
    { numRuns: 10 },
  );
});

it('keeps each text once for a name and a merit for everybody in the largest market', () => {
  const count = 3 * LIMITS.agents;
  const spellings = new Spellings(Buffer.from(new Int32Array(count).map((_, k) => k).buffer), count);
  for (let k = 0; k < count; k++) spellings.add(4 * k, 4 * k + 4);
  spellings.add(4 * count - 4, 4 * count);
  expect(spellings.numbers().at(-1)).toBe(count - 1);
});

describe('the fast way through a CSV file', () => {
  const room = { lines: 100, cells: 100 };

  it.each(['a,b\nc', '"a, b","c ""d"""\r\n"e\nf",\r\n', 'a, "b" ,5" disk\r'])('is taken for %j', (text) => {
    expect(plainCsv(Buffer.from(text), ','.charCodeAt(0), room)).not.toBeNull();
  });

  it('finds the rows that csv-parse does', () => {
    const pieces = [
      'a',
      'Zoë Martín',
      '"',
      '""',
      '"b"',
      '"c,\n;"',
      ' ',
      '\t',
      '\u00a0',
      '\0',
      ',',
      ';',
      '\n',
      '\r',
      '\r\n',
    ];
    return fc.assert(
      fc.asyncProperty(
        fc.array(fc.constantFrom(...pieces), { maxLength: 14, size: 'max' }),
        fc.constantFrom(',', ';', '\t'),
        async (chosen, delimiter) => {
          const bytes = Buffer.from(chosen.join(''));
          expect(await outcome(() => shown(readCsv('t', bytes, delimiter, new TableBudget())))).toEqual(
            await outcome(() => shown(new TableBudget().rowsOf('t', parsedCsv('t', bytes, delimiter)))),
          );
        },
      ),
      { numRuns: 2000 * Number(process.env.FUZZ ?? 1) },
    );
  });

  it('finds the cells that csv-parse does where rows start like the one before', () => {
    const cell = fc.constantFrom('', 'a', 'ab', ' a', 'Zoë Martín', '"a,"', '"a,b" ', '"\n"');
    const change = fc.tuple(fc.nat(11), fc.array(cell, { minLength: 1, maxLength: 4 }));
    fc.assert(
      fc.property(fc.array(change, { maxLength: 400, size: 'max' }), (changes) => {
        let row = [];
        const lines = changes.map(([kept, added]) => (row = [...row.slice(0, kept), ...added]).join());
        const bytes = Buffer.from(lines.join('\n'));
        const [fast, careful] = [
          plainCsv(bytes, ','.charCodeAt(0), { lines: lines.length, cells: 1 }),
          parsedCsv('t', bytes, ','),
        ].map((found) => shown(new TableBudget().rowsOf('t', found)));
        expect(fast).toEqual(careful);
      }),
      { numRuns: 30 },
    );
  });

  it.each(['\n', '\r', '\r\n'])('counts lines that end in %j, and measures each', async (end) => {
    const csv = (length) => Buffer.from(`a,b${end}`.repeat(40_000) + 'c'.repeat(length) + '\nd');
    expect(readCsv('t', csv(LIMITS.rowBytes), ',', new TableBudget()).rows.at(-1).number).toBe(40_002);
    expect(await refusal(() => readCsv('t', csv(LIMITS.rowBytes + 1), ',', new TableBudget()))).toContain(
      'line 40001',
    );
  });
});

describe('the fast way through a workbook', () => {
  /** What follows the address, as Excel, LibreOffice, openpyxl and others write it. */
  const USUAL = [
    ' t="s"><v>0</v></c>',
    ' s="0" t="s"><v>1</v></c>',
    '><v>0.30000000000000004</v></c>',
    ' s="0" t="n"><v>7</v></c>',
    ' s="1"><v>45000</v></c>',
    ' s="1"/>',
    ' t="s"/>',
    '><v>12</v></c>',
    ' s="1" />',
    ' t="n"></c>',
    ' t="b"><v>1</v></c>',
    ' t="e"><f>1/0</f><v>#DIV/0!</v></c>',
    '><f>A1+1</f><v></v></c>',
    ' t="str"><f t="shared" si="0"/><v>Xi &amp; Yan</v></c>',
    ' t="inlineStr"><is><t>Zoë Martín</t></is></c>',
    ' t="inlineStr"><is><t xml:space="preserve"> </t></is></c>',
    ' t="inlineStr"><is><t>a_x0041_ &lt;c</t></is></c>',
    ' t="inlineStr"><is><r><rPr><b/></rPr><t>Bo</t></r><r><t> Li</t></r></is></c>',
  ];
  const ODD = [
    ' t="s"><v>9</v></c>',
    ' t="s"><v>01</v></c>',
    ' s="9"><v>1</v></c>',
    '><v>x</v></c>',
    '><v>1</v>',
    '><v>1</c>',
    ' r="C9"><v>1</v></c>',
    ' x=">"><v>1</v></c>',
    '><v><![CDATA[</c>]]></v></c>',
    '><v>1</v></c><c r="A1"/>',
    '><v>1</v></c><c><v>2</v></c>',
    '><v>1</v></c></row><row r="1">',
  ];
  const STYLES = '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>';
  const sheetOf = (rows, space = '') =>
    rows
      .map((cells, k) => {
        const cell = (body, column) => (body ? `${space}<c r="${columnLetters(column)}${k + 1}"${body}` : '');
        return cells ? `${space}<row r="${k + 1}" spans="1:4">${cells.map(cell).join('')}</row>` : '';
      })
      .join('');

  it('is taken for the usual cells', () => {
    const xml = `<worksheet><sheetData>${sheetOf([USUAL, null, USUAL], '\n ')}</sheetData></worksheet>`;
    expect(condensed(Buffer.from(xml), 0, ['Bo', { xml: '<t>A &amp; B</t>' }])).toMatchObject({
      height: 3,
      width: USUAL.length,
    });
  });

  it('finds the rows that read-excel-file does in the whole sheet', () => {
    const cell = fc.oneof(
      { weight: 30, arbitrary: fc.constantFrom(null, null, ...USUAL) },
      { weight: 1, arbitrary: fc.constantFrom(...ODD) },
    );
    const rows = fc.array(fc.option(fc.array(cell, { maxLength: 5 })), { maxLength: 5 });
    const strings = fc.constantFrom(
      '<t>Bo</t>',
      '<t/>',
      '<t> </t>',
      '<t>é_x0041_</t>',
      '<t>東京</t><rPh sb="0" eb="1"><t>とう</t></rPh>',
      '<t>a</t></si><si/><si>',
      '<t>A &amp; B_x0041_</t>',
      '<r><t>B</t></r><r><t>o</t></r>',
    );
    return fc.assert(
      fc.asyncProperty(
        fc.tuple(rows, rows),
        fc.constantFrom('', '\n '),
        fc.subarray(['A1:A3', 'B2:B9', 'F1:F2']),
        fc.subarray(['Two']),
        strings,
        async ([one, two], space, merged, hidden, string) => {
          const parts = {
            ...workbookParts({ One: sheetOf(one, space), Two: sheetOf(two) }, { merged, hidden }),
            'xl/sharedStrings.xml': `<sst count="2"><si><t xml:space="preserve">Zoë </t></si><si>${string}</si></sst>`,
            'xl/styles.xml': STYLES,
          };
          // A comment is unusual enough for a sheet to be left whole.
          const path = 'xl/worksheets/sheet0.xml';
          const [fast, whole] = await Promise.all(
            [parts, { ...parts, [path]: parts[path].replace('<sheetData>', '<!-- --><sheetData>') }].map(
              (each) =>
                outcome(async () => {
                  const notes = new Notes();
                  const tables = await readWorkbook('w', zipOf(each), undefined, new TableBudget(), notes);
                  return [tables.map((table) => [table.place, shown(table)]), notes.warnings()];
                }),
            ),
          );
          expect(fast).toEqual(whole);
        },
      ),
      { numRuns: 150 * Number(process.env.FUZZ ?? 1) },
    );
  });
});

it('takes the fast way through native JSON with ties, repeats, refusals and details', () => {
  const agents = (own, other) => {
    const id = fc.constantFrom(...other);
    const fields = {
      prefers: fc.array(fc.oneof(id, fc.array(id, { minLength: 1, maxLength: 3 })), { maxLength: 4 }),
      refuses: fc.array(fc.oneof(id, fc.constantFrom('Nobody', null)), { maxLength: 1 }),
      details: fc.dictionary(fc.constantFrom('Email', '}', '1'), fc.constantFrom('a"]', 2, true, null)),
    };
    return fc.tuple(
      ...own.map((each) =>
        fc.record({ id: fc.constant(each), ...fields }, { requiredKeys: ['id', 'prefers'] }),
      ),
    );
  };
  const [left, right] = [
    ['Ana', 'Bo', 'Zoë Martín'],
    ['Xi', 'Yan "Y" Li', 'Wu'],
  ];
  return fc.assert(
    fc.asyncProperty(agents(left, right), agents(right, left), fc.nat(1), async (d, e, indent) => {
      const text = JSON.stringify({ left: d, right: e }, null, indent);
      expect(plainNativeDraft('m.json', Buffer.from(text), new Notes())).not.toBeNull();
      const fast = await outcome(() => read({ 'm.json': text }));
      // A field's name with an escape in it sends the file the careful way.
      expect(fast).toEqual(await outcome(() => read({ 'm.json': text.replace('"left"', '"\\u006ceft"') })));
      if (typeof fast !== 'string') expect(fast.left).toEqual(rosterOf(JSON.parse(text)).left);
    }),
    { numRuns: 200 },
  );
});

it('reads the choices of a roster by their codes as it does name by name', () => {
  const NAMES = ['Xi', 'xi', 'Li, Yan', 'Li', 'Yan', 'A = B', 'None', '0', '1', '1.0', 'Zoë M.', 'Wu'];
  const side = (name, own, other) =>
    fc
      .tuple(...own.map(() => fc.tuple(fc.nat(3), fc.array(fc.constantFrom('', ...other), { maxLength: 3 }))))
      .map((people) => people.map(([rank, choices], k) => [name, own[k], rank + 1, ...choices]));
  const ids = fc.shuffledSubarray(NAMES, { minLength: 2, maxLength: 5 });
  const rows = fc.tuple(ids, ids).chain(([d, e]) => fc.tuple(side('mentor', d, e), side('mentee', e, d)));
  const header = ['side', 'name', 'rank', 'choice 1', 'choice 2', 'choice 3'];
  return fc.assert(
    fc.asyncProperty(rows, async (sides) => {
      const files = { 'r.csv': csvOf([header, ...sides.flat()]) };
      // Any correction sends every choice through by its name.
      const [coded, named] = await Promise.all(
        [{}, { rename: ['Absent=Away'] }].map((options) =>
          outcome(async () => {
            const { left, right, warnings } = await read(files, options);
            return [left, right, warnings.filter(({ message }) => !message.includes('Absent'))];
          }),
        ),
      );
      expect(coded).toEqual(named);
    }),
    { numRuns: 200 },
  );
});
