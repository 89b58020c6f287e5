import { zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { fold } from '../../ids.js';
import { LIMITS, overLimit } from '../../limits.js';
import { InputError, refuse } from '../../problems.js';
import type { Notes } from '../../notes.js';
import { counted, quote, someOf } from '../../wording.js';
import { stemOf } from '../side-names.js';
import { type FoundCells, Texts } from './cells.js';
import { type Condensed, condensed } from './distinct-cells.js';
import { sharedStringsIn } from './shared-strings.js';
import { mergesIn, sharedStringsPath, sheetParts, withFaultsAsText } from './sheet-parts.js';
import { columnOfLetters, type Table, type TableBudget } from './table.js';
import { entriesOf } from './zip.js';

const WORKBOOK = 'xl/workbook.xml';

/** The workbook's XML, by path. */
async function unpackParts(name: string, bytes: Buffer): Promise<Map<string, Buffer>> {
  const all = await entriesOf(bytes, LIMITS.workbookParts);
  if (!all) refuse(name, overLimit(LIMITS.workbookParts, 'parts in a workbook'));
  const entries = all.filter(({ path }) => /^xl\/.*\.(xml|rels)$/.test(path));
  if (!entries.some(({ path }) => path === WORKBOOK)) {
    refuse(name, 'This archive is not an .xlsx workbook. Save the data as .xlsx or as CSV.');
  }
  if (entries.reduce((total, { size }) => total + size, 0) > LIMITS.workbookBytes) {
    refuse(name, overLimit(LIMITS.workbookBytes, 'bytes in a workbook, unpacked'));
  }
  return new Map(await Promise.all(entries.map(async ({ path, read }) => [path, await read()] as const)));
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

/**
 * The workbook once it is known to be within the limits, as an archive that needs no inflating. Either all of its
 * sheets are condensed, and `sheets` has them by their labels, or none is.
 */
function vetted(
  name: string,
  parts: Map<string, Buffer>,
  budget: TableBudget,
): { archive: ArrayBuffer; sheets: Condensed[] | null } {
  if (occurrences(parts.get(WORKBOOK)?.toString('latin1') ?? '', /[<:]sheet\s/g) > parts.size)
    throw new Error('Sheets are missing.');
  const found = [...parts].filter(
    ([, part]) => part.includes('sheetData') && (part.includes('<sheetData') || part.includes(':sheetData')),
  );
  const shared = sharedStringsIn(parts.get(sharedStringsPath(parts)));
  const short = found.flatMap(([, part], label) => condensed(part, label, shared) ?? []);
  const sheets = short.length === found.length ? short : null;
  if (sheets && shared.length > 0) parts.set(sharedStringsPath(parts), Buffer.from('<sst/>'));
  found.forEach(([path, part], label) => {
    const sheet = sheets?.[label];
    const xml = sheet?.xml ?? part.toString('latin1');
    if (sheet) budget.spend(name, sheet.height, sheet.height * sheet.width);
    else measureSheet(name, xml, budget);
    parts.set(path, Buffer.from(withFaultsAsText(xml), 'latin1'));
  });
  return { archive: zipSync(Object.fromEntries(parts), { level: 0 }).buffer, sheets };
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

/** A sheet's cells, row by row. Code 0 is a blank. */
interface Rectangle {
  readonly texts: string[];
  readonly codes: Int32Array;
  readonly width: number;
}

function rectangleOf(data: readonly (readonly unknown[])[], short: Condensed | undefined): Rectangle {
  if (short) {
    const texts = short.valuesWith(data).map(textOf);
    const codes = short.codes();
    const isBlank = new Uint8Array(texts.length).map((_, code) => Number(texts[code] === ''));
    for (let at = 0; at < codes.length; at++) if (isBlank[codes[at]] === 1) codes[at] = 0;
    const height = Math.ceil((codes.findLastIndex(Boolean) + 1) / short.width);
    return { texts, codes: codes.subarray(0, height * short.width), width: short.width };
  }
  const [texts, width] = [new Texts(), data[0].length];
  const codes = new Int32Array(data.length * width).fill(texts.codeOf(''));
  data.forEach((cells, row) =>
    cells.forEach((value, column) => (codes[row * width + column] = texts.codeOf(textOf(value)))),
  );
  return { texts: texts.all, codes, width };
}

/** Gives a merged cell's text to each row beside it, unless that row is otherwise empty. */
function fillMerges(
  place: string,
  { codes, width }: Rectangle,
  xml: Buffer | undefined,
  budget: TableBudget,
): void {
  const height = codes.length / width;
  let isFilled: boolean[] | undefined;
  for (const { column, first, last } of mergesIn(xml)) {
    const [end, code] = [Math.min(last, height - 1), codes[first * width + column]];
    if (column >= width || !code || end <= first) continue;
    budget.spend(place, 0, end - first);
    isFilled ??= Array.from({ length: height }, (_, row) =>
      codes.subarray(row * width, (row + 1) * width).some(Boolean),
    );
    for (let row = first + 1; row <= end; row++) if (isFilled[row]) codes[row * width + column] ||= code;
  }
}

function cellsOf(place: string, { texts, codes, width }: Rectangle, budget: TableBudget): FoundCells {
  const lengths = new Int32Array(texts.length).map((_, code) => texts[code].length);
  let characters = 0;
  for (let at = 0; at < codes.length; at++) characters += lengths[codes[at]];
  budget.spendText(place, characters);
  return { texts, codes, ends: new Int32Array(codes.length / width + 1).map((_, row) => row * width) };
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
      const { archive, sheets } = vetted(name, parts, budget);
      const read = await readXlsxFile(archive, { trim: false });
      const tabs = sheetParts(parts);
      return read.map((sheet, k) => {
        // The first row of a condensed sheet is its label.
        const short = sheets?.[Number(sheet.data?.[0][0])];
        const hasCells = short
          ? short.valuesWith(sheet.data).some((value) => value !== null)
          : sheet.data?.length > 0;
        return { ...sheet, short, hasCells, ...(tabs.length === read.length ? tabs.at(k) : undefined) };
      });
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
  for (const { sheet, hasCells, isHidden } of wanted?.length ? [] : all)
    if (isHidden && hasCells)
      notes.warn('SHEET_HIDDEN', hidden, () => `${name}, sheet ${quote(String(sheet))}`);
  // Sheets that share their cells, or have none (a chart), count once or not at all.
  const sheets = chosen.filter(
    ({ data, hasCells }, k) => hasCells && chosen.findIndex((s) => s.data === data) === k,
  );
  if (sheets.length === 0) refuse(name, 'The workbook is empty.');

  return sheets.map(({ sheet, data, short, xml }) => {
    const place = `${name}, sheet ${quote(String(sheet))}`;
    const rectangle = rectangleOf(data, short);
    fillMerges(place, rectangle, xml, budget);
    return {
      place,
      file: name,
      sheet: String(sheet),
      label: all.length === 1 || /^sheet ?\d*$/i.test(sheet) ? stemOf(name) : String(sheet),
      ...budget.rowsOf(place, cellsOf(place, rectangle, budget)),
      delimiter: null,
      isOptional: sheets.length > 1 && !wanted?.length,
    };
  });
}
