/** The columns of a table that has no header. */

import type { Notes } from '../../notes.js';
import { counted } from '../../wording.js';
import { setColumns } from './column-options.js';
import { anyOf, finderIn, findersOf, hasName, holdsWords, itemsIn, MOST_COLUMNS, sampleOf } from './names.js';
import { describeColumn, type Sheet, withRole } from './sheet.js';
import { isNumeric } from './values.js';

const isCount = (cell: string): boolean => /^\d{1,6}$/.test(cell);

const seats = (count: number): string =>
  `${counted(count, 'column has', 'columns have')} no header, and whole numbers that were read as capacities`;

/** A row with no header is a name and then a list. A number of seats, an email address or the like may come between. */
export function withListedChoices(sheet: Sheet, sheets: readonly Sheet[], notes: Notes): Sheet {
  const { table, rows, others } = sheet;
  const isName = anyOf(sheets.filter((each) => each !== sheet || sheets.length === 1).flatMap(findersOf));
  const filled = others.filter((column) => column >= MOST_COLUMNS || sampleOf(sheet, column).length > 0);
  const isOwn = (column: number): boolean => {
    const cells = sampleOf(sheet, column);
    if (cells.some((cell) => hasName(cell, isName))) return false;
    const isLast = column === filled.at(-1);
    if (cells.every(isNumeric))
      return isLast ? sheets.length > 1 : filled.slice(0, 10).some((each) => holdsWords(sheet, each));
    const recurs = filled.slice(0, 10).some((each) => each !== column && cells.some(finderIn(rows, each)));
    const isNamesAfter = filled
      .slice(0, 10)
      .some((each) => each > column && sampleOf(sheet, each).some(isName));
    return cells.every((cell) => cell.includes('@')) || (!recurs && isNamesAfter && cells.length > 2);
  };
  const from = filled.findIndex((column) => !isOwn(column));
  const [own, listed] = from < 0 ? [filled, []] : [filled.slice(0, from), filled.slice(from)];
  const counts = own.filter((column) => sampleOf(sheet, column).every(isCount));
  const isRanking = (cells: readonly string[]): boolean =>
    cells.length > 3 && new Set(cells).size === cells.length;
  const capacity =
    counts.length === 1 && !sheet.roles.capacity && !isRanking(sampleOf(sheet, counts[0])) ? counts : [];
  for (const column of capacity) {
    notes.warn(
      'CAPACITY_ASSUMED',
      seats,
      () => `${describeColumn(sheet, column)} (${table.place})`,
      () => [setColumns('They are no capacities', table, [column], 'ignore')],
    );
  }
  const columns = [...listed, ...(sheet.roles.choice ?? [])].sort((a, b) => a - b);
  const rest = withRole(withRole(sheet, capacity, 'capacity'), columns);
  if (columns.length === 1 && sampleOf(sheet, columns[0]).some((cell) => itemsIn(cell, isName).length > 1))
    return withRole(rest, columns, 'list');
  return {
    ...rest,
    choices: [
      ...sheet.choices,
      ...columns.map((column, k) => ({ column, number: sheet.choices.length + k + 1 })),
    ],
  };
}
