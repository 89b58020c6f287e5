import { CsvError, type Options, parse } from 'csv-parse/sync';
import { LIMITS, overLimit } from '../../limits.js';
import { refuse } from '../../problems.js';
import { stemOf } from '../side-names.js';
import { knownHeaders } from './headers.js';
import type { Row, Table, TableBudget } from './table.js';

/** In order of preference where they fit equally: a comma is the likeliest to stand inside a cell. */
const DELIMITERS = ['\t', ';', ',', '|'];
const [LF, CR, QUOTE] = [10, 13, 34];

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
  const fits = DELIMITERS.filter((delimiter) => head.includes(delimiter)).map((delimiter) => ({
    delimiter,
    fit: fitOf(head, delimiter),
  }));
  fits.sort(({ fit: a }, { fit: b }) => b[0] - a[0] || b[1] - a[1] || b[2] - a[2]);
  return fits[0]?.delimiter ?? ',';
}

function askedDelimiter(asked: string): string {
  const delimiter = asked === 'tab' || asked === '\\t' ? '\t' : asked;
  if (/^[\t -!#-~]$/.test(delimiter)) return delimiter;
  return refuse('--delimiter', 'The delimiter must be "tab" or one ASCII character other than a quote.');
}

/** Counts lines and delimiters, so that a file past the limits is refused before any of it is built. */
function measure(name: string, bytes: Buffer, delimiter: number, budget: TableBudget): void {
  const { rows, rowBytes } = LIMITS;
  let [lines, cells, lineStart] = [0, 0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === delimiter) cells++;
    else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) {
      if (++lines > rows) break;
      lineStart = at;
    }
    if (at - lineStart > rowBytes)
      refuse(`${name}, line ${lines + 1}`, overLimit(rowBytes, 'bytes in a row'));
  }
  budget.spend(name, lines, cells + lines);
}

/** Text with no quote needs no parser. This is several times faster, above all where rows differ in length. */
function splitLines(bytes: Buffer, delimiter: string, take: (cells: string[]) => void): void {
  for (let from = 0, at = 0; from < bytes.length; from = ++at) {
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    take(bytes.toString('utf8', from, at).split(delimiter));
    if (bytes[at] === CR && bytes[at + 1] === LF) at++;
  }
}

/** Reads UTF-8 text whose cells are separated by commas, semicolons, tabs or bars. */
export function readCsv(name: string, text: Buffer, asked: string | undefined, budget: TableBudget): Table {
  // Excel takes a first line such as "sep=;" as an instruction, and does not count it as a row.
  const hint = /^"?sep=([\t -!#-~])"?(\r\n?|\n)/i.exec(text.toString('latin1', 0, 12));
  const bytes = text.subarray(hint?.[0].length ?? 0);
  const delimiter = asked === undefined ? (hint?.[1] ?? detectDelimiter(bytes)) : askedDelimiter(asked);
  measure(name, bytes, delimiter.charCodeAt(0), budget);

  const rows: Row[] = [];
  let number = 0;
  const take = (cells: string[]): null => {
    const row = budget.row(name, ++number, cells);
    if (row) rows.push(row);
    return null;
  };
  const read = (rtrim: boolean): void => {
    [rows.length, number] = [0, 0];
    parse(bytes, { ...dialect(delimiter), rtrim, on_record: take });
  };
  try {
    try {
      if (delimiter === ' ' || bytes.includes(QUOTE)) read(true);
      else splitLines(bytes, delimiter, take);
    } catch (error) {
      // Spaces after a closing quote need rtrim, but with it a cell such as `"Bo" Smith` is an error.
      if (!(error instanceof CsvError) || error.code !== 'CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE')
        throw error;
      read(false);
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isTooLong = error.code === 'CSV_MAX_RECORD_SIZE';
    const unclosed = 'A quote is opened here and not closed properly.';
    refuse(`${name}, row ${number + 1}`, isTooLong ? overLimit(LIMITS.rowBytes, 'bytes in a row') : unclosed);
  }
  return { place: name, file: name, sheet: null, label: stemOf(name), rows, delimiter, isOptional: false };
}
