/** Somebody who answered several times: which row counts under `--duplicates`. */

import { noteRepeatSettled } from '../../settle.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { setColumns } from './column-options.js';
import { sampleOf } from './names.js';
import { describeColumn, markUsed, type Sheet } from './sheet.js';
import { cellAt, placeIn, type Row } from './table.js';

const DATE =
  /^(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})(?:[ T,]+(\d{1,2})[:.](\d\d)(?:[:.](\d\d))?(?:\.\d+)? ?([ap])?\.?m?)?/i;

/** A time as a number that grows with it, or NaN. Time zones are taken to be all the same. */
function timeOf(cell: string, isDayFirst: boolean): number {
  const match = DATE.exec(cell);
  if (!match)
    return /^\d+([.,]\d+)?$/.test(cell)
      ? Number(cell.replace(',', '.'))
      : /\p{L}{3}.*\d{4}/u.test(cell)
        ? Date.parse(cell)
        : NaN;
  const [a, b, c, hour, minute, second] = match.slice(1, 7).map((part) => Number(part ?? 0));
  const [year, month, day] =
    match[1].length > 2 ? [a, b, c] : isDayFirst || cell.includes(`${match[1]}.`) ? [c, b, a] : [c, a, b];
  const half = match[7]?.toLowerCase();
  return month > 12
    ? NaN
    : Date.UTC(year, month - 1, day, half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour, minute, second);
}

/** The column that says when each row was given: one with such a header, or else one that holds times of day. */
function timeColumnOf(sheet: Sheet): number | undefined {
  const holdsTimes = (column: number): boolean => {
    const cells = sampleOf(sheet, column);
    return cells.length > 0 && cells.every((cell) => DATE.exec(cell)?.[4] !== undefined);
  };
  const headed = sheet.roles.timestamp?.filter((column) =>
    sampleOf(sheet, column).some((cell) => [true, false].some((way) => timeOf(cell, way) >= 0)),
  );
  return headed?.at(-1) ?? sheet.others.slice(0, 100).find(holdsTimes);
}

/** The orders of day and month that fit a column. If both do, the one that has the rows in order of time is it. */
function dayOrders(sheet: Sheet, column: number): boolean[] {
  const cells = sampleOf(sheet, column);
  const unread = (way: boolean): number => cells.filter((cell) => Number.isNaN(timeOf(cell, way))).length;
  const fitting = [true, false].filter((way) => unread(way) <= unread(!way));
  const sorted = fitting.filter((way) =>
    cells.every((cell, k) => k === 0 || timeOf(cells[k - 1], way) <= timeOf(cell, way)),
  );
  return sorted.length > 0 ? sorted : fitting;
}

/** One row for each key, as `--duplicates` says. Without that option the rows stay, to be refused later. */
export function withoutRepeats(
  sheet: Sheet,
  rows: readonly Row[],
  keyOf: (row: Row) => string,
  nameOf: (row: Row) => string,
  { duplicates }: ReadOptions,
  notes: Notes,
): readonly Row[] {
  if (duplicates !== 'first' && duplicates !== 'last') return rows;
  const groups = new Map<string, Row[]>();
  for (const row of rows) if (!groups.get(keyOf(row))?.push(row)) groups.set(keyOf(row), [row]);
  if (groups.size === rows.length) return rows;
  const column = timeColumnOf(sheet);
  const orders = column === undefined ? [true] : dayOrders(sheet, column);
  markUsed(sheet, [column], 'timestamp');
  const dropped = new Set<Row>();
  for (const [key, own] of groups) {
    if (own.length === 1 || key === '') continue;
    const [kept, other = kept] = orders.map((way) => {
      const times = new Map(
        own.map((row) => [row, column === undefined ? 0 : timeOf(cellAt(row, column), way)]),
      );
      if ([...times.values()].some(Number.isNaN)) return undefined;
      return own
        .toSorted((a, b) => (times.get(a) ?? 0) - (times.get(b) ?? 0))
        .at(duplicates === 'first' ? 0 : -1);
    });
    if (!kept || kept !== other) {
      refuse(
        placeIn(sheet.table, own[1], column),
        `The times in ${describeColumn(sheet, column ?? 0)} do not show which answer of ${quote(nameOf(own[0]))} came ${duplicates}. ` +
          'Write them as 2026-03-02 09:10, or go by the order of the rows: set that column to "ignore" with --column.',
        [setColumns('Go by the order of the rows', sheet.table, [column ?? 0], 'ignore')],
      );
    }
    for (const row of own) if (row !== kept) dropped.add(row);
    noteRepeatSettled(nameOf(kept), own.length, placeIn(sheet.table, kept), duplicates, notes);
  }
  return rows.filter((row) => !dropped.has(row));
}
