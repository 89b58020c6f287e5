/** The columns that options name. */

import { COLUMN_ROLES, type ColumnRole } from '../../columns.js';
import { fold } from '../../ids.js';
import { type ReadRemedy, refuse } from '../../problems.js';
import { quote, someOf } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { wordsOf } from './headers.js';
import { columnLetters, columnOfLetters, type Row, type Table } from './table.js';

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
  refuses: 'refusesColumn',
} as const satisfies Record<string, keyof ReadOptions>;
export type NamedRole = keyof typeof COLUMN_OPTIONS;

export function columnHeaded(header: Row, name: string): number | undefined {
  const exact = header.cells.indexOf(name.trim());
  const words = wordsOf(name);
  const column =
    exact >= 0 ? exact : header.cells.findIndex((cell) => words !== '' && wordsOf(cell) === words);
  const found = column >= 0 ? column : (header.aliases?.indexOf(name.trim()) ?? -1);
  return found < 0 ? undefined : found;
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

/** One `--column [TABLE!]COLUMN=ROLE`. */
export interface ColumnSetting {
  readonly column: string;
  readonly role: ColumnRole;
  /** The 2 of "choice 2". */
  readonly number: number | undefined;
}

export function columnSettings({ column = [] }: ReadOptions): ColumnSetting[] {
  return column.map((text) => {
    const [, name, role = '', number] = /^(.+)= *([a-z]+)(?:(?<=choice) ?(\d{1,5}))? *$/is.exec(text) ?? [];
    if (!Object.hasOwn(COLUMN_ROLES, role.toLowerCase())) {
      const roles = Object.keys(COLUMN_ROLES).join(', ');
      refuse(
        '--column',
        `${quote(text)} must be a column and a role, such as D=capacity. The roles are: ${roles}.`,
      );
    }
    return {
      column: name.trim(),
      role: role.toLowerCase() as ColumnRole,
      number: number ? +number : undefined,
    };
  });
}

/** The names by which `TABLE!` may speak of a table. The first is the most exact. */
function namesOf({ file, sheet, label }: Table): string[] {
  const base = file.slice(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1);
  return sheet === null ? [file, base, label] : [`${file}:${sheet}`, `${base}:${sheet}`, sheet, file, base];
}

/** The column of this table that a setting names, if it names one. */
export function columnSet(table: Table, header: Row, { column }: ColumnSetting): number | undefined {
  const exact = header.cells.indexOf(column);
  if (exact >= 0) return exact;
  const own = namesOf(table).find((name) => fold(column.slice(0, name.length + 1)) === fold(`${name}!`));
  const name = own === undefined ? column : column.slice(own.length + 1);
  if (own === undefined && /\S!\S/.test(column)) return undefined;
  const lettered = own !== undefined && /^[A-Z]{1,3}$/.test(name) ? columnOfLetters(name) : Infinity;
  return lettered < header.cells.length ? lettered : columnNamed(header, name);
}

/** How `--column` names this column and no other: `mentors.csv!C`. */
export const referenceTo = (table: Table, column: number): string =>
  `${namesOf(table).find((name) => name.length < 200) ?? ''}!${columnLetters(column)}`;

/** The remedy that gives some columns a role. */
export function setColumns(
  label: string,
  table: Table,
  columns: readonly number[],
  role: ColumnRole,
): ReadRemedy {
  return { label, options: { column: columns.map((column) => `${referenceTo(table, column)}=${role}`) } };
}
