import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { figure, LIMITS } from '../../../src/market/limits.js';
import { unpack } from '../../../src/market/read/bytes.js';
import { READ_FLAGS, readRoster } from '../../../src/market/read/index.js';
import { readCsv } from '../../../src/market/read/tables/csv.js';
import { TableBudget } from '../../../src/market/read/tables/table.js';
import { file, read, refusal, workbookOf, workbookParts, zipOf } from '../files.js';

const native = (left, right) => ({ 'm.json': JSON.stringify({ left, right }) });
const many = (count, make) => Array.from({ length: count }, (_, k) => make(k));

/** A workbook whose directory declares another unpacked size for its sheet. */
function declaring(size) {
  const bytes = workbookOf({ All: many(500, () => ['a', 'b']) });
  bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
  return { 'w.xlsx': bytes };
}

it.each([
  ['files', () => Object.fromEntries(many(17, (k) => [`${k}.csv`, 'a']))],
  ['characters in a name', () => native([{ id: 'a'.repeat(257), prefers: [] }], [])],
  ['levels of nesting', () => ({ 'm.json': `{"left": ${'['.repeat(1e6)}` })],
  ['objects and arrays', () => ({ 'm.json': `[${'[],'.repeat(LIMITS.jsonContainers)}[]]` })],
  ['agents a side', () => ({ 'm.txt': '1 99999999999\n1 1\n' })],
  ['seats a person', () => native([{ id: 'a', prefers: [], capacity: 1e15 }], [])],
  ['rows', () => ({ 't.csv': `a,b${'\n'.repeat(LIMITS.rows + 1)}` })],
  ['columns', () => ({ 't.csv': 'a,'.repeat(LIMITS.columns + 1) })],
  ['bytes in a row', () => ({ 't.csv': `side,name\n${'a'.repeat(LIMITS.rowBytes + 1)}` })],
  [
    'cells',
    () => ({ 'w.xlsx': workbookOf({ All: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' }) }),
  ],
  ['rows', () => ({ 'w.xlsx': workbookOf({ All: '<row r="999999999"/>' }) })],
  ['bytes in a workbook, unpacked', () => declaring(LIMITS.workbookBytes)],
  [
    'parts in a workbook',
    () => ({ 'w.xlsx': zipOf({ ...workbookParts({}), ...many(LIMITS.workbookParts, () => '') }) }),
  ],
])('refuses too many %s', async (what, files) => {
  expect(await refusal(read(files()))).toMatch(new RegExp(`past the limit of [\\d,]+ ${what}\\.`));
});

it('refuses too many bytes, packed or not', async () => {
  expect(await refusal(readRoster([{ name: 'm.csv', bytes: new Uint8Array(LIMITS.bytes + 1) }]))).toContain(
    'bytes.',
  );
  expect(await refusal(() => unpack(file('m.gz', gzipSync(Buffer.alloc(1e7))), 1e6))).toContain(
    'bytes, unpacked',
  );
});

it('refuses a table that cannot fit in memory', async () => {
  const text = Buffer.from('side,name\n'.repeat(10_000));
  expect(await refusal(() => readCsv('t.csv', text, ',', new TableBudget(2 ** 20)))).toContain(
    'the 1 MB of memory',
  );
});

it('refuses archives that lie about their size, are cut short, or are no workbook', async () => {
  expect(await refusal(read(declaring(100)))).toContain('damaged');
  expect(await refusal(read({ 'm.gz': gzipSync('side,name').subarray(0, 15) }))).toContain('damaged');
  expect(await refusal(read({ 'w.ods': zipOf({ 'content.xml': '' }) }))).toContain('not an .xlsx workbook');
});

it('states every limit and option in the manual', () => {
  const page = (name) => readFileSync(new URL(`../../../docs/${name}.md`, import.meta.url), 'utf8');
  for (const limit of Object.values(LIMITS))
    expect(page('limits')).toMatch(new RegExp(` ${figure(limit)}[ .]`));
  for (const { flag } of READ_FLAGS) expect(page('data')).toContain(`\`${flag}`);
});
