import { fold, tidyId } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { type Role, roleOf } from './headers.js';
import { askedHeader, HEADER_SEARCH, isTotal, noteTotal, rowsUnder, type Sheet } from './sheet.js';
import { cellAt, placeIn, type Row, type Table } from './table.js';
import { isNumeric, meansBlank } from './values.js';

/** A table with a person of one side in each row, and one of the other side in each column. */
export interface Matrix {
  /** Its roles are the columns that are about the rows' people, such as their capacities. */
  readonly sheet: Sheet;
  readonly labelColumn: number;
  readonly columns: readonly number[];
  readonly rowIds: readonly string[];
  readonly columnIds: readonly string[];
}

/** Whether a table is nothing but numbers, with no corner that would make its first row and column labels. */
export function isBareMatrix({ rows }: Table): boolean {
  const isNumbers = ({ cells }: Row): boolean =>
    cells.slice(0, 100).every((cell) => meansBlank(cell) || isNumeric(cell));
  const corner = Math.min(...rows.slice(0, HEADER_SEARCH).map(({ cells }) => cells.findIndex(Boolean)));
  return rows.slice(0, HEADER_SEARCH).every(isNumbers) && cellAt(rows[0], corner) !== '';
}

/** As in "mentor \ mentee". */
export const isCorner = (cell: string): boolean => cell.includes(' \\ ');

/** The header of a table that is mostly numbers under labels, or undefined for any other table. */
export function matrixHeader(table: Table, options: ReadOptions): Row | undefined {
  const head = table.rows.slice(0, HEADER_SEARCH);
  const labelColumn = Math.min(...head.slice(-3).map(({ cells }) => cells.findIndex(Boolean)));
  const labels = head.map(({ cells }) => cells.slice(labelColumn + 1).filter(Boolean).length);
  const header = askedHeader(table, options) ?? head[labels.indexOf(Math.max(...labels))];
  const body = table.rows.filter(({ number }) => number > header.number).slice(0, HEADER_SEARCH);
  const values = body
    .flatMap(({ cells }) => cells.slice(labelColumn + 1, labelColumn + 100))
    .filter((cell) => !meansBlank(cell));
  const isNumbers = 2 * values.filter(isNumeric).length >= values.length;
  return body.length > 0 &&
    header.cells.length > labelColumn + 1 &&
    (isNumbers || header.cells.some(isCorner) || options.layout === 'matrices')
    ? header
    : undefined;
}

const wordy = (count: number): string =>
  `${counted(count, 'column has', 'columns have')} no numbers, and left out`;

const isTime = (header: string): boolean => /^(time ?stamp|date|(start|completion) time)$/i.test(header);
const isAttribute = (role: Role | undefined): role is 'rank' | 'merit' | 'eligible' | 'capacity' =>
  role === 'rank' || role === 'merit' || role === 'eligible' || role === 'capacity';

/** The column of labels: under the corner, or else whichever of the leading "ID" and "Name" the other matrix uses. */
function findLabels(header: Row, rows: readonly Row[], first: number, otherHeader: Row): number {
  const corners = header.cells.flatMap((cell, column) => (isCorner(cell) ? [column] : []));
  if (corners.length === 1) return corners[0];
  const known = new Set(otherHeader.cells.filter(Boolean).map(fold));
  let [best, most] = [first, -1];
  for (let column = first; column < Math.min(header.cells.length, first + 10); column++) {
    const label = cellAt(header, column);
    if (isTime(label)) continue;
    if (column > first && label !== '' && roleOf(label) !== 'id' && roleOf(label) !== 'contact') break;
    const hits = new Set(rows.map((row) => fold(cellAt(row, column))).filter((id) => known.has(id))).size;
    if (hits > most && (column === first || rows.some((row) => !isNumeric(cellAt(row, column))) || most < 0))
      [best, most] = [column, hits];
  }
  return best;
}

export function matrixOf(table: Table, header: Row, otherHeader: Row, notes: Notes): Matrix {
  const rows = rowsUnder(table, header, notes);
  const first = rows.reduce(
    (least, { cells }) => Math.min(least, cells.findIndex(Boolean)),
    header.cells.length,
  );
  const labelColumn = findLabels(header, rows, first, otherHeader);
  for (const row of [...rows.slice(0, 3), ...rows.slice(-3)]) {
    if (!isAttribute(roleOf(cellAt(row, labelColumn)))) continue;
    refuse(
      placeIn(table, row, labelColumn),
      `A row of a matrix is a person, but this is ${quote(cellAt(row, labelColumn))}. Move it to a table of its own, with a row a person.`,
    );
  }
  const lastPerson = header.cells.findLastIndex((label) => !isTotal(label));
  const hasCorner = cellAt(header, labelColumn).includes('\\');
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), header.cells.length);
  const roles: { -readonly [Role in keyof Sheet['roles']]: number[] } = {};
  const columns: number[] = [];
  for (let column = hasCorner ? first : labelColumn; column < width; column++) {
    if (column === labelColumn) continue;
    const label = cellAt(header, column);
    const role = roleOf(label);
    const place = placeIn(table, header, column);
    const isFilled = rows.some((row) => !meansBlank(cellAt(row, column)));
    if (isAttribute(role)) roles[role] = [column];
    else if (isTotal(label) && column > lastPerson) noteTotal(place, notes);
    else if (isFilled && !rows.some((row) => isNumeric(cellAt(row, column)))) {
      notes.warn('UNREAD_TEXT', wordy, () => `${quote(label)} (${place})`);
    } else if (isFilled || label !== '') columns.push(column);
  }
  return {
    sheet: { table, header, rows, roles, choices: [], grid: [], others: [] },
    labelColumn,
    columns,
    rowIds: rows.map((row) => tidyId(cellAt(row, labelColumn))),
    columnIds: columns.map((column) => tidyId(cellAt(header, column))),
  };
}
