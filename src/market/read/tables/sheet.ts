import type { ColumnRole } from '../../columns.js';
import { fold } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { quote, someOf } from '../../wording.js';
import { flagOf, type ReadOptions } from '../flags.js';
import {
  COLUMN_OPTIONS,
  columnNamed,
  columnSet,
  columnSettings,
  columnsNamed,
  headersOf,
  type NamedRole,
  setColumns,
} from './column-options.js';
import { headerOf, rowsUnder } from './header-row.js';
import { choiceNumberOf, gridOf, type Role, roleOf, wordsOf } from './headers.js';
import { isTimeHeader, keennessOf, senseOf } from './hints.js';
import { cellAt, columnLetters, placeIn, type Row, type Table, widthOf } from './table.js';

/** `choice` is a column that an option made a choice without saying which. */
export type SheetRole = Role | Exclude<ColumnRole, 'name' | 'rating'>;

/** A table with its header row found and its columns understood. */
export interface Sheet {
  readonly table: Table;
  /** As wide as the widest row. */
  readonly header: Row;
  readonly rows: readonly Row[];
  /** The columns that could have each role. An option leaves one. */
  readonly roles: Readonly<Partial<Record<SheetRole, readonly number[]>>>;
  /** By their numbers, best first. A form with branches has several columns with one number. */
  readonly choices: readonly { readonly column: number; readonly number: number }[];
  readonly grid: readonly number[];
  /** The columns with no known meaning. */
  readonly others: readonly number[];
  /** The columns whose role an option gave. */
  readonly asked: ReadonlySet<number>;
  /** What each column has been read as so far. Copies of a sheet share it. */
  readonly used: Map<number, ColumnRole>;
  /** The columns that hold the other side's names and yet are no choices. */
  readonly passedOver: Set<number>;
}

/** The roles that options give to a table's columns. A later `--column` wins over an earlier, and over the others. */
function askedRoles(
  table: Table,
  header: Row,
  options: ReadOptions,
): Map<number, [SheetRole | 'rating', number?]> {
  const asked = new Map<number, [SheetRole | 'rating', number?]>();
  const listed =
    options.choiceColumns === undefined ? undefined : columnsNamed(header, options.choiceColumns);
  listed?.forEach((column, k) => asked.set(column, ['choice', k + 1]));
  for (const role of Object.keys(COLUMN_OPTIONS) as NamedRole[]) {
    const name = options[COLUMN_OPTIONS[role]];
    const column = name === undefined ? undefined : columnNamed(header, name);
    if (column !== undefined) asked.set(column, [role]);
  }
  for (const setting of columnSettings(options)) {
    const column = columnSet(table, header, setting);
    if (column !== undefined)
      asked.set(column, [setting.role === 'name' ? 'id' : setting.role, setting.number]);
  }
  return asked;
}

/** A backup's number counts among the backups, and "Avoid: 1st choice" is no choice. */
function sureChoiceNumber(header: string): number | undefined {
  const number = choiceNumberOf(header);
  if (number === undefined || senseOf(header, true) === 'refusal' || senseOf(header, true) === 'earlier')
    return undefined;
  const main = header.split(/[(,]/, 1)[0];
  return number === 1 && keennessOf(main) === 2 && main.length < 30 ? undefined : number;
}

/** A sheet as its headers and the options describe it. */
export function sheetOf(table: Table, options: ReadOptions, notes: Notes): Sheet {
  const found = headerOf(table, options);
  const rows = rowsUnder(table, found, notes);
  const length = Math.max(found.cells.length, widthOf(rows));
  const header = { ...found, cells: Array.from({ length }, (_, column) => cellAt(found, column)) };
  const roles: Partial<Record<SheetRole, number[]>> = {};
  const choices: { column: number; number: number }[] = [];
  const [grid, others]: number[][] = [[], []];
  const asked = askedRoles(table, header, options);
  for (const [column, [role, number]] of asked) {
    if (number !== undefined) choices.push({ column, number });
    else if (role === 'rating') grid.push(column);
    else (roles[role] ??= []).push(column);
  }
  if (table.isHeaderless && !roles.id) {
    const first = rows.reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), length);
    if (!asked.has(first)) roles.id = [first];
    asked.set(first, ['id']);
  }
  const settled = new Set(Object.keys(roles));
  if (settled.has('merit')) settled.add('rank');
  if (settled.has('eligible') || settled.has('ineligible')) settled.add('ineligible').add('eligible');
  if (settled.has('id')) settled.add('contact');
  const areChoicesListed = choices.length > 0 && options.choiceColumns !== undefined;

  header.cells.forEach((cell, column) => {
    if (asked.has(column)) return;
    const number = areChoicesListed ? undefined : sureChoiceNumber(cell);
    const role = isTimeHeader(cell) ? 'timestamp' : roleOf(cell);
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
  return {
    table,
    header,
    rows,
    roles,
    choices,
    grid,
    others: others.filter((column) => !numbered.includes(column)),
    asked: new Set(asked.keys()),
    used: new Map(),
    passedOver: new Set(),
  };
}

/** The sheet with some columns taken from whatever they were, and given a role or none. */
export function withRole(
  sheet: Sheet,
  columns: readonly number[],
  role?: SheetRole | 'grid' | 'others',
): Sheet {
  if (columns.length === 0) return sheet;
  const moved = new Set(columns);
  const kept = (own: readonly number[] = [], name?: string): number[] => [
    ...own.filter((column) => !moved.has(column)),
    ...(name === role ? columns : []),
  ];
  const names = new Set([...Object.keys(sheet.roles), role ?? 'others'] as (SheetRole | 'grid' | 'others')[]);
  const roles: Partial<Record<SheetRole, number[]>> = {};
  for (const name of names) {
    if (name === 'grid' || name === 'others') continue;
    const own = kept(sheet.roles[name], name);
    if (own.length > 0) roles[name] = own;
  }
  return {
    ...sheet,
    roles,
    choices: sheet.choices.filter(({ column }) => !moved.has(column)),
    grid: kept(sheet.grid, 'grid').sort((a, b) => a - b),
    others: kept(sheet.others, 'others').sort((a, b) => a - b),
  };
}

export const hasChoices = ({ choices, roles }: Sheet): boolean =>
  choices.length > 0 || roles.list !== undefined || roles.choice !== undefined;

export const asksForPartners = (sheet: Sheet): boolean =>
  hasChoices(sheet) || sheet.grid.length > 0 || sheet.roles.partner !== undefined;

/** The columns of choices, best first, or else those of whole lists. */
export const choiceColumnsOf = ({ choices, roles }: Sheet): readonly number[] =>
  choices.length > 0 ? choices.map(({ column }) => column) : (roles.list ?? roles.choice ?? []);

/** Records what some columns were read as. */
export function markUsed({ used }: Sheet, columns: readonly (number | undefined)[], role: ColumnRole): void {
  for (const column of columns) if (column !== undefined) used.set(column, role);
}

export const columnUsedAs = ({ used }: Sheet, role: ColumnRole): number | undefined =>
  [...used].find(([, each]) => each === role)?.[0];

export const headerAt = ({ header }: Sheet, column: number): string => cellAt(header, column);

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
    columns.slice(0, 8).map((column) => {
      const rest = columns.filter((each) => each !== column);
      return setColumns(`Use ${describeColumn(sheet, column)}`, sheet.table, rest, 'detail');
    }),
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
