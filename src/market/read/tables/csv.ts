import { CsvError, type Options, parse } from 'csv-parse/sync';
import { LIMITS, overLimit } from '../../limits.js';
import { refuse } from '../../problems.js';
import { withRoom } from '../../room.js';
import { stemOf } from '../side-names.js';
import { type FoundCells, Texts } from './cells.js';
import { knownHeaders } from './headers.js';
import { plainCsv } from './plain-csv.js';
import type { Table, TableBudget } from './table.js';

/** In order of preference where they fit equally: a comma is the likeliest to stand inside a cell. */
const DELIMITERS = ['\t', ';', ',', '|'];
const [LF, CR] = [10, 13];

const dialect = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  max_record_size: LIMITS.rowBytes,
});

/** How well a delimiter splits the first rows: into known headers, then into several cells, then evenly. */
function fitOf(head: Buffer, delimiter: string): number[] {
  const sample = { ...dialect(delimiter), to: 50, skip_empty_lines: true, skip_records_with_error: true };
  const rows = parse(head, sample).filter((cells) => cells.length > 1);
  const headers = Math.max(0, ...rows.map(knownHeaders));
  const even = rows.filter((cells) => cells.length === rows[rows.length >> 1].length);
  // A cut inside a quoted name leaves half of its quotes.
  const whole = rows.filter((cells) => cells.every((cell) => cell.split('"').length % 2 === 1));
  return [headers < 2 ? 0 : headers, whole.length, even.length];
}

function detectDelimiter(bytes: Buffer): string {
  const head = bytes.subarray(0, 1 << 17);
  const present = DELIMITERS.filter((delimiter) => head.includes(delimiter));
  if (present.length < 2) return present[0] ?? ',';
  const fits = present.map((delimiter) => ({ delimiter, fit: fitOf(head, delimiter) }));
  fits.sort(({ fit: a }, { fit: b }) => b[0] - a[0] || b[1] - a[1] || b[2] - a[2]);
  return fits[0].delimiter;
}

function askedDelimiter(asked: string): string {
  const delimiter = asked === 'tab' || asked === '\\t' ? '\t' : asked;
  if (/^[\t -!#-~]$/.test(delimiter)) return delimiter;
  return refuse('--delimiter', 'The delimiter must be "tab" or one ASCII character other than a quote.');
}

/** How many of a word's four bytes equal the byte that `pattern` repeats. */
function matchesIn(word: number, pattern: number): number {
  const rest = word ^ pattern;
  const zeros = ~(((rest & 0x7f7f7f7f) + 0x7f7f7f7f) | rest) & 0x80808080;
  return Math.imul(zeros >>> 7, 0x01010101) >>> 24;
}

/** The ends of lines and the delimiters in a stretch. Four bytes are compared at a time. */
function countsIn(bytes: Buffer, from: number, to: number, delimiter: number): [lines: number, cuts: number] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pattern = Math.imul(delimiter, 0x01010101);
  const hasReturns = bytes.subarray(from, to).includes(CR);
  let lines = 0;
  let cuts = 0;
  let at = from;
  for (; at + 4 < to; at += 4) {
    const word = view.getInt32(at, true);
    cuts += matchesIn(word, pattern);
    lines += matchesIn(word, 0x0a0a0a0a);
    if (!hasReturns) continue;
    const returns = word ^ 0x0d0d0d0d;
    lines += matchesIn(returns, 0) - matchesIn(returns | (view.getInt32(at + 1, true) ^ 0x0a0a0a0a), 0);
  }
  for (; at < to; at++) {
    if (bytes[at] === delimiter) cuts++;
    else if (endsLine(bytes, at)) lines++;
  }
  return [lines, cuts];
}

const endsLine = (bytes: Buffer, at: number): boolean =>
  bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF);

const STRETCH = 1 << 16;

/** Counts lines and delimiters, so that a file past the limits is refused before any of it is built. */
function measure(
  name: string,
  bytes: Buffer,
  delimiter: number,
  budget: TableBudget,
): { lines: number; cells: number } {
  const { rows, rowBytes } = LIMITS;
  let [lines, cells, lineStart] = [0, 0, 0];
  for (let from = 0; from < bytes.length && lines <= rows; from += STRETCH) {
    const to = Math.min(from + STRETCH, bytes.length);
    const [ended, cuts] = countsIn(bytes, from, to, delimiter);
    let [first, last] = [ended > 0 ? from : to, to - 1];
    while (first < to && !endsLine(bytes, first)) first++;
    if (first - 1 - lineStart > rowBytes)
      refuse(`${name}, line ${lines + 1}`, overLimit(rowBytes, 'bytes in a row'));
    while (ended > 0 && !endsLine(bytes, last)) last--;
    if (ended > 0) lineStart = last;
    lines += ended;
    cells += ended + cuts;
  }
  budget.spend(name, lines, cells);
  // The last line may have no end.
  return { lines: lines + 1, cells: cells + 1 };
}

/** The careful way, which takes stray quotes too. */
export function parsedCsv(name: string, bytes: Buffer, delimiter: string): FoundCells {
  let ends = [0];
  const read = (rtrim: boolean): FoundCells => {
    const texts = new Texts();
    let codes: Int32Array = new Int32Array(0);
    ends = [0];
    const take = (cells: string[]): null => {
      const from = ends[ends.length - 1];
      codes = withRoom(codes, from + cells.length);
      cells.forEach((cell, column) => (codes[from + column] = texts.codeOf(cell)));
      ends.push(from + cells.length);
      return null;
    };
    parse(bytes, { ...dialect(delimiter), rtrim, on_record: take });
    return { texts: texts.all, codes, ends: Int32Array.from(ends) };
  };
  try {
    try {
      return read(true);
    } catch (error) {
      // Spaces after a closing quote need rtrim, but with it a cell such as `"Bo" Smith` is an error.
      if (!(error instanceof CsvError) || error.code !== 'CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE')
        throw error;
      return read(false);
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isTooLong = error.code === 'CSV_MAX_RECORD_SIZE';
    const unclosed = 'A quote is opened here and not closed properly.';
    return refuse(
      `${name}, row ${ends.length}`,
      isTooLong ? overLimit(LIMITS.rowBytes, 'bytes in a row') : unclosed,
    );
  }
}

/** Reads UTF-8 text whose cells are separated by commas, semicolons, tabs or bars. */
export function readCsv(name: string, text: Buffer, asked: string | undefined, budget: TableBudget): Table {
  // Excel takes a first line such as "sep=;" as an instruction, and does not count it as a row.
  const hint = /^"?sep=([\t -!#-~])"?(\r\n?|\n)/i.exec(text.toString('latin1', 0, 12));
  const bytes = text.subarray(hint?.[0].length ?? 0);
  const delimiter = asked === undefined ? (hint?.[1] ?? detectDelimiter(bytes)) : askedDelimiter(asked);
  const most = measure(name, bytes, delimiter.charCodeAt(0), budget);
  const found = plainCsv(bytes, delimiter.charCodeAt(0), most) ?? parsedCsv(name, bytes, delimiter);
  return {
    place: name,
    file: name,
    sheet: null,
    label: stemOf(name),
    ...budget.rowsOf(name, found),
    delimiter,
    isOptional: false,
  };
}
