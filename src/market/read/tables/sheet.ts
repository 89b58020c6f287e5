import { fold } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { counted, quote, someOf } from '../../wording.js';
import { flagOf, type ReadOptions } from '../flags.js';
import { choiceNumberOf, gridOf, knownHeaders, type Role, roleOf, wordsOf } from './headers.js';
import { cellAt, columnLetters, columnOfLetters, placeIn, type Row, type Table } from './table.js';

/** A table with its header row found and its columns understood. */
export interface Sheet {
  readonly table: Table;
  readonly header: Row;
  readonly rows: readonly Row[];
  /** The columns that could have each role. An option leaves one. */
  readonly roles: Readonly<Partial<Record<Role, readonly number[]>>>;
  /** By their numbers, best first. A form with branches has several columns with one number. */
  readonly choices: readonly { readonly column: number; readonly number: number }[];
  readonly grid: readonly number[];
  /** The columns with no known meaning. */
  readonly others: readonly number[];
}

/** Titles and export details stand above the header, but not more of them than this. */
export const HEADER_SEARCH = 30;

export const COLUMN_OPTIONS = {
  side: 'sideColumn',
  id: 'idColumn',
  partner: 'partnerColumn',
  rank: 'rankColumn',
  merit: 'meritColumn',
  score: 'scoreColumn',
  eligible: 'eligibleColumn',
  capacity: 'capacityColumn',
  accept: 'acceptColumn',
} as const satisfies Partial<Record<Role, keyof ReadOptions>>;
type NamedRole = keyof typeof COLUMN_OPTIONS;

function columnHeaded(header: Row, name: string): number | undefined {
  const exact = header.cells.indexOf(name.trim());
  const words = wordsOf(name);
  const column =
    exact >= 0 ? exact : header.cells.findIndex((cell) => words !== '' && wordsOf(cell) === words);
  return column < 0 ? undefined : column;
}

/** The column that an option names: by its header, or else by its letter in capitals. */
export function columnNamed(header: Row, name: string): number | undefined {
  const lettered = /^[A-Z]{1,3}$/.test(name) ? columnOfLetters(name) : Infinity;
  return columnHeaded(header, name) ?? (lettered < header.cells.length ? lettered : undefined);
}

/** The columns of a list such as "Top,Next" or "D:H", or undefined if the header lacks one. */
export function columnsNamed(header: Row, list: string): number[] | undefined {
  const columns: number[] = [];
  for (const item of list.split(',')) {
    const only = columnNamed(header, item.trim());
    const ends = only === undefined ? item.split(':').map((end) => columnNamed(header, end.trim())) : [only];
    const [first, last] = [ends[0], ends.at(-1)];
    if (first === undefined || last === undefined) return undefined;
    for (let column = first; column !== last; column += Math.sign(last - first)) columns.push(column);
    columns.push(last);
  }
  return columns;
}

export function headersOf({ cells }: Row): string {
  const headers = cells.filter(Boolean).map(quote);
  return someOf(headers, headers.length, ', ', 20);
}

/** The row that --header-row names, if it is given. */
export function askedHeader({ rows, place }: Table, { headerRow }: ReadOptions): Row | undefined {
  if (headerRow === undefined) return undefined;
  return (
    rows.find(({ number }) => number === headerRow) ??
    refuse('--header-row', `${place} has nothing in row ${headerRow}.`)
  );
}

/** The first wide row of headers that are known or that options name, or else the first full one. */
export function findHeader({ rows }: Table, options: ReadOptions): Row {
  const names = [
    ...Object.values(COLUMN_OPTIONS).map((key) => options[key]),
    ...(options.choiceColumns?.split(/[,:]/) ?? []),
  ].filter((name) => name !== undefined);
  const candidates = rows.slice(0, HEADER_SEARCH);
  const filled = candidates.map(({ cells }) => cells.filter(Boolean).length);
  const scores = candidates.map((row, k) => {
    const named = names.filter((name) => columnHeaded(row, name) !== undefined);
    return filled[k] < 2 ? 0 : knownHeaders(row.cells) + 2 * named.length;
  });
  // A row of group names may stand above the header, so the search goes on to the first peak.
  const firstOfMany = scores.findIndex(
    (score, k) => score >= 2 && (score >= filled[k] || 2 * filled[k] > Math.max(...filled)),
  );
  const best = scores.findIndex((score, k) => k >= firstOfMany && score >= (scores[k + 1] ?? 0));
  const full = filled.findIndex((count) => count > 1 && count >= Math.max(...filled) - 1);
  return candidates[firstOfMany >= 0 ? best : Math.max(0, full)];
}

export const isTotal = (cell: string): boolean =>
  /^((grand )?totals?|sum|average|mean|median|avg):?$/i.test(cell);

const totals = (count: number): string =>
  `${counted(count, 'row or column', 'rows and columns')} of totals left out`;

export function noteTotal(place: string, notes: Notes): void {
  notes.warn('TOTALS_IGNORED', totals, () => place);
}

/** Rows that exports put under the header: Markdown's rule, and Qualtrics's ids. */
const isFurniture = ({ cells }: Row): boolean =>
  cells.every((cell) => /^(:?-{3,}:?|\{"ImportId":.*|)$/.test(cell));

const FOOTNOTE =
  /^(\* |(notes?|source|key): |totals?:? \d|(exported|generated|printed|downloaded|last updated) (on|at|by|from|\d))/i;

const footnotes = (count: number): string => `${counted(count, 'note')} under a table left out`;

/** The rows under a header, without totals and notes at the end, or the header again. */
export function rowsUnder(table: Table, header: Row, notes: Notes): Row[] {
  const isHeader = ({ cells }: Row): boolean =>
    cells.length === header.cells.length && cells.every((cell, column) => cell === header.cells[column]);
  const hasWords = header.cells.filter((cell) => /\p{L}/u.test(cell)).length > 1;
  const rows = table.rows.filter((row) => row.number > header.number && !(hasWords && isHeader(row)));
  if (rows.length > 0 && isFurniture(rows[0])) rows.shift();
  for (let last = rows.at(-1); last; rows.pop(), last = rows.at(-1)) {
    const words = last.cells.filter((cell) => /\p{L}/u.test(cell));
    const place = placeIn(table, last);
    if (words.length !== 1) break;
    if (isTotal(words[0])) noteTotal(place, notes);
    else if (last.cells.filter(Boolean).length === 1 && FOOTNOTE.test(words[0]))
      notes.warn('NOTE_IGNORED', footnotes, () => `${quote(words[0])} (${place})`);
    else break;
  }
  return rows;
}

/** A header on two rows, with "Choices" over "1st" and "2nd", as one row. */
function joinedHeader({ rows }: Table, found: Row): Row {
  const at = rows.indexOf(found);
  for (const [upper, lower] of [
    [found, rows.at(at + 1)],
    [at > 0 ? rows[at - 1] : undefined, found],
  ]) {
    if (!upper || lower?.number !== upper.number + 1) continue;
    const own = lower.cells.filter((cell, column) => cell !== '' && cell !== upper.cells[column]);
    const hasNamesAbove = upper.cells.some(
      (cell, k) => roleOf(cell) === 'id' && [cell, ''].includes(cellAt(lower, k)),
    );
    if (!hasNamesAbove || own.length === 0 || own.some((cell) => choiceNumberOf(cell) === undefined))
      continue;
    const length = Math.max(upper.cells.length, lower.cells.length);
    return { ...lower, cells: Array.from({ length }, (_, k) => cellAt(lower, k) || cellAt(upper, k)) };
  }
  return found;
}

export function sheetOf(table: Table, options: ReadOptions, notes: Notes): Sheet {
  const header = askedHeader(table, options) ?? joinedHeader(table, findHeader(table, options));
  const roles: Partial<Record<Role, number[]>> = {};
  const asked = options.choiceColumns === undefined ? undefined : columnsNamed(header, options.choiceColumns);
  const choices = asked?.map((column, k) => ({ column, number: k + 1 })) ?? [];
  const taken = new Set(asked);
  for (const [role, key] of Object.entries(COLUMN_OPTIONS) as [
    NamedRole,
    (typeof COLUMN_OPTIONS)[NamedRole],
  ][]) {
    const column = options[key] === undefined ? undefined : columnNamed(header, options[key]);
    if (column === undefined) continue;
    roles[role] = [column];
    taken.add(column);
  }
  const settled = new Set<Role>(Object.keys(roles) as Role[]);
  if (settled.has('merit')) settled.add('rank');
  if (settled.has('eligible')) settled.add('ineligible');
  if (settled.has('id')) settled.add('contact');

  const [grid, others]: number[][] = [[], []];
  header.cells.forEach((cell, column) => {
    if (taken.has(column)) return;
    const number = asked ? undefined : choiceNumberOf(cell);
    const role = roleOf(cell);
    if (number !== undefined) choices.push({ column, number });
    else if (gridOf(cell)) grid.push(column);
    else if (role && !settled.has(role)) (roles[role] ??= []).push(column);
    else others.push(column);
  });
  // Bare numbers head choices where a column of sides shows that this is no matrix.
  const numbered =
    roles.side && choices.length === 0 ? others.filter((column) => /^#?\d+$/.test(header.cells[column])) : [];
  for (const column of numbered) choices.push({ column, number: Number(wordsOf(header.cells[column])) });
  choices.sort((a, b) => a.number - b.number);
  const rows = rowsUnder(table, header, notes);
  return {
    table,
    header,
    rows,
    roles,
    choices,
    grid,
    others: others.filter((column) => !numbered.includes(column)),
  };
}

export const describeColumn = ({ header }: Sheet, column: number): string =>
  cellAt(header, column) === '' ? columnLetters(column) : quote(cellAt(header, column));

/** The one column with a role, if there is any. */
export function columnFor(sheet: Sheet, role: NamedRole | 'ineligible'): number | undefined {
  const columns = sheet.roles[role] ?? [];
  if (columns.length <= 1) return columns[0];
  const both = columns.map((column) => `${columnLetters(column)} (${describeColumn(sheet, column)})`);
  const flag = flagOf(COLUMN_OPTIONS[role === 'ineligible' ? 'eligible' : role]);
  return refuse(
    placeIn(sheet.table, sheet.header),
    `Columns ${someOf(both)} seem to say the same. Choose one with ${flag}.`,
  );
}

/** Applies --where. Values for one column are alternatives. A sheet without the column is left whole. */
export function filterRows(sheets: readonly Sheet[], where: readonly string[]): Sheet[] {
  const wanted = new Map<string, string[]>();
  for (const condition of where) {
    const at = condition.indexOf('=');
    if (at < 1) refuse('--where', `${quote(condition)} must be a column and a value, such as wave=9.`);
    const name = condition.slice(0, at).trim();
    if (sheets.every(({ header }) => columnNamed(header, name) === undefined)) {
      refuse('--where', `There is no column ${quote(name)}. The headers are ${headersOf(sheets[0].header)}.`);
    }
    wanted.set(name, [...(wanted.get(name) ?? []), fold(condition.slice(at + 1))]);
  }
  return sheets.map((sheet) => {
    let { rows } = sheet;
    for (const [name, values] of wanted) {
      const column = columnNamed(sheet.header, name);
      if (column !== undefined) rows = rows.filter((row) => values.includes(fold(cellAt(row, column))));
    }
    if (rows.length === 0 && sheet.rows.length > 0) refuse('--where', `No row of ${sheet.table.place} fits.`);
    return { ...sheet, rows };
  });
}
