import { buffer } from 'node:stream/consumers';
import { zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import yauzl from 'yauzl';
import { fold } from '../../ids.js';
import { LIMITS, overLimit } from '../../limits.js';
import { InputError, refuse } from '../../problems.js';
import type { Notes } from '../../notes.js';
import { counted, quote, someOf } from '../../wording.js';
import { stemOf } from '../side-names.js';
import { mergesIn, sheetParts, withFaultsAsText } from './sheet-parts.js';
import { columnOfLetters, type Row, type Table, type TableBudget } from './table.js';

const WORKBOOK = 'xl/workbook.xml';

/** The workbook's XML, by path. yauzl stops an entry that unpacks to more than its declared size. */
async function unpackParts(name: string, bytes: Buffer): Promise<Map<string, Buffer>> {
  const zip = await yauzl.fromBufferPromise(bytes);
  if (zip.entryCount > LIMITS.workbookParts)
    refuse(name, overLimit(LIMITS.workbookParts, 'parts in a workbook'));
  const entries: yauzl.Entry[] = [];
  for await (const entry of zip.eachEntry())
    if (/^xl\/.*\.(xml|rels)$/.test(entry.fileName)) entries.push(entry);
  if (!entries.some(({ fileName }) => fileName === WORKBOOK)) {
    refuse(name, 'This archive is not an .xlsx workbook. Save the data as .xlsx or as CSV.');
  }
  if (entries.reduce((total, entry) => total + entry.uncompressedSize, 0) > LIMITS.workbookBytes) {
    refuse(name, overLimit(LIMITS.workbookBytes, 'bytes in a workbook, unpacked'));
  }
  const parts = new Map<string, Buffer>();
  for (const entry of entries)
    parts.set(entry.fileName, await buffer(await zip.openReadStreamPromise(entry)));
  return parts;
}

function occurrences(text: string, pattern: RegExp): number {
  let count = 0;
  while (pattern.test(text)) count++;
  return count;
}

/** read-excel-file fills in the whole rectangle up to a sheet's last value, so that is what is paid for. */
function measureSheet(name: string, xml: string, budget: TableBudget): void {
  let [rows, columns] = [0, 0];
  for (const { 1: address, index } of xml.matchAll(/(?<!\sxmlns)[\s:"']r\s*=\s*["']([^"'<]*)/g)) {
    const [, letters, digits] = /^([A-Z]{0,3})(\d{1,9})$/.exec(address) ?? [];
    if (digits === undefined) throw new Error(`A cell's address is ${address}.`);
    rows = Math.max(rows, Number(digits));
    const isOnlyStyled = /^[^<>]*\/>/.test(xml.slice(index, index + 60));
    if (!isOnlyStyled) columns = Math.max(columns, columnOfLetters(letters) + 1);
  }
  rows += occurrences(xml, /[<:]row(?![^<>]{0,200}\sr\s*=\s*["']\d)/g);
  budget.spend(name, rows, rows * columns);
}

/** The workbook once it is known to be within the limits, as an archive that needs no inflating. */
function vetted(name: string, parts: Map<string, Buffer>, budget: TableBudget): ArrayBuffer {
  for (const [path, part] of parts) {
    const xml = part.toString('latin1');
    if (path === WORKBOOK && occurrences(xml, /[<:]sheet\s/g) > parts.size)
      throw new Error('Sheets are missing.');
    if (!/[<:]sheetData/.test(xml)) continue;
    measureSheet(name, xml, budget);
    parts.set(path, Buffer.from(withFaultsAsText(xml), 'latin1'));
  }
  return zipSync(Object.fromEntries(parts), { level: 0 }).buffer;
}

function textOf(value: unknown): string {
  if (value instanceof Date) {
    const second = new Date(1000 * Math.round(value.getTime() / 1000));
    if (Number.isNaN(second.getTime())) return '#DATE';
    return second.toISOString().slice(0, 19).replace('T00:00:00', '').replace('T', ' ');
  }
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  // A spreadsheet shows and compares 15 digits, so 0.1 + 0.2 ties with 0.3.
  if (typeof value === 'number')
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
  return typeof value === 'string' ? value : '';
}

/** Gives a merged cell's text to each row beside it, unless that row is otherwise empty. */
function fillMerges(place: string, rows: string[][], xml: Buffer | undefined, budget: TableBudget): void {
  let isFilled: boolean[] | undefined;
  for (const { column, first, last } of mergesIn(xml)) {
    const end = Math.min(last, rows.length - 1);
    if (!rows[first]?.[column] || end <= first) continue;
    budget.spend(place, 0, end - first);
    isFilled ??= rows.map((cells) => cells.some(Boolean));
    for (let row = first + 1; row <= end; row++) if (isFilled[row]) rows[row][column] ||= rows[first][column];
  }
}

const hidden = (count: number): string =>
  `${counted(count, 'sheet is', 'sheets are')} hidden, and left out (unless named with --sheet)`;

/** The sheets of an .xlsx file that show anything, or those named, in the order named. */
export async function readWorkbook(
  name: string,
  bytes: Buffer,
  wanted: readonly string[] | undefined,
  budget: TableBudget,
  notes: Notes,
): Promise<Table[]> {
  const all = await unpackParts(name, bytes)
    .then(async (parts) => {
      const read = await readXlsxFile(vetted(name, parts, budget), { trim: false });
      const tabs = sheetParts(parts);
      return read.map((sheet, k) => ({
        ...sheet,
        ...(tabs.length === read.length ? tabs.at(k) : undefined),
      }));
    })
    .catch((error: unknown) => {
      if (error instanceof InputError) throw error;
      return refuse(name, 'The workbook is damaged. Open it and save it again, as .xlsx or as CSV.');
    });
  const named = (sheetName: string): (typeof all)[number] =>
    all.find(({ sheet }) => fold(sheet) === fold(sheetName)) ??
    refuse(
      '--sheet',
      `${name} has no sheet ${quote(sheetName)}. It has ${someOf(all.map((s) => quote(s.sheet)))}.`,
    );
  const chosen = wanted?.length ? wanted.map(named) : all.filter(({ isHidden }) => !isHidden);
  for (const { sheet, data, isHidden } of wanted?.length ? [] : all)
    if (isHidden && data?.length > 0)
      notes.warn('SHEET_HIDDEN', hidden, () => `${name}, sheet ${quote(String(sheet))}`);
  // Sheets that share their cells, or have none (a chart), count once or not at all.
  const sheets = chosen.filter(
    ({ data }, k) => data?.length > 0 && chosen.findIndex((s) => s.data === data) === k,
  );
  if (sheets.length === 0) refuse(name, 'The workbook is empty.');

  return sheets.map(({ sheet, data, xml }) => {
    const place = `${name}, sheet ${quote(String(sheet))}`;
    const texts = data.map((cells) => cells.map(textOf));
    fillMerges(place, texts, xml, budget);
    const rows = texts.map((cells, k) => budget.row(place, k + 1, cells));
    return {
      place,
      file: name,
      sheet: String(sheet),
      label: all.length === 1 || /^sheet ?\d*$/i.test(sheet) ? stemOf(name) : String(sheet),
      rows: rows.filter((row): row is Row => row !== null),
      delimiter: null,
      isOptional: sheets.length > 1 && !wanted?.length,
    };
  });
}
