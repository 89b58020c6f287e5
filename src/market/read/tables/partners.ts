/** Whether a column's cells name people on the other side, whatever its header says. */

import { fold } from '../../ids.js';
import { gridOf, mayHeadChoices } from './headers.js';
import { isBookkeeping, isRatingWord, senseOf } from './hints.js';
import { isAboutSamePeople } from './name-column.js';
import {
  anyOf,
  finderIn,
  finderOf,
  findersOf,
  hasName,
  holdsWords,
  type IsName,
  MOST_COLUMNS,
  namesAmong,
  rowsFilledIn,
  SAMPLE,
  sampleOf,
} from './names.js';
import { asksForPartners, choiceColumnsOf, headerAt, type Sheet } from './sheet.js';
import { cellAt, type Row, shareOf } from './table.js';
import { isYesNo } from './values.js';

/** Whether a cell of a row names somebody on the other side. */
export type NamesPartner = (cell: string, row: Row) => boolean;

/** Whether a column only repeats each row's own name or address. */
export function isOwnName(sheet: Sheet, column: number): boolean {
  const own = [...(sheet.roles.id ?? []), ...(sheet.roles.contact ?? [])].slice(0, 8);
  const rows = rowsFilledIn(sheet.rows, column).slice(0, 50);
  const repeats = (row: Row): boolean =>
    own.some((each) => fold(cellAt(row, each)) === fold(cellAt(row, column)));
  return rows.length > 1 && holdsWords(sheet, column) && rows.filter(repeats).length > 0.8 * rows.length;
}

/** With no table of the other side, choices show themselves by sharing names, each once in a row. */
function sharingNames(sheet: Sheet): number[] {
  const columns = sheet.others.slice(0, MOST_COLUMNS).filter((column) => {
    const header = headerAt(sheet, column);
    const cells = sampleOf(sheet, column);
    return (
      !isBookkeeping(header) &&
      !senseOf(header) &&
      !cells.every((cell) => isYesNo(cell) || isRatingWord(cell)) &&
      (holdsWords(sheet, column) || header === '' || mayHeadChoices(header))
    );
  });
  const sample = sheet.rows.slice(0, SAMPLE);
  const areAlike = (a: number, b: number | undefined): boolean => {
    if (b === undefined) return false;
    const isInA = finderOf(() => sampleOf(sheet, a).flatMap((cell) => cell.split(/ ?[;,] ?/)));
    const both = sample.filter((row) => cellAt(row, a) !== '' && cellAt(row, b) !== '');
    const same = both.filter((row) => cellAt(row, a) === cellAt(row, b));
    return sampleOf(sheet, b).some((cell) => hasName(cell, isInA)) && same.length <= both.length / 10;
  };
  const shared = columns.filter(
    (column, k) =>
      (mayHeadChoices(headerAt(sheet, column)) && holdsWords(sheet, column)) ||
      [-2, -1, 1, 2].some((step) => areAlike(column, columns[k + step])),
  );
  return columns.filter(
    (column) =>
      column >= shared[0] &&
      column <= shared[shared.length - 1] &&
      (shared.includes(column) || sampleOf(sheet, column).length < 3),
  );
}

/** The names that a sheet's people choose from: those of the tables that its sure choices are in, or of any other. */
function partnersOf(sheet: Sheet, sheets: readonly Sheet[]): IsName {
  const rest = sheets.filter((each) => each !== sheet);
  const cellsIn = (columns: readonly number[]): string[] =>
    columns.slice(0, 20).flatMap((column) => sampleOf(sheet, column));
  const gridNames = sheet.grid
    .slice(0, SAMPLE)
    .map((column) => gridOf(headerAt(sheet, column))?.name ?? headerAt(sheet, column));
  const sure = [...cellsIn(choiceColumnsOf(sheet)), ...gridNames];
  const tables = sheets
    .flatMap(findersOf)
    .filter((isName) => shareOf(sure, (cell) => hasName(cell, isName)) > 0.2);
  if (tables.length > 0) return anyOf(tables);
  if (sure.length > 0 && gridNames.length === 0) return finderOf(() => namesAmong(sure));

  // Where another table has choices, these can only be choices of its people.
  const rankers = rest.filter(asksForPartners);
  const strangers = (rankers.length > 0 ? rankers : rest)
    .filter((each) => !isAboutSamePeople(sheet, each))
    .flatMap(findersOf);
  const cells = [
    ...sheet.others.filter((column) => !isOwnName(sheet, column)),
    ...sheet.grid,
    ...(sheet.roles.rank ?? []),
  ]
    .slice(0, MOST_COLUMNS)
    .filter((column) => holdsWords(sheet, column) || rest.length > 0);
  const isFound = (isName: IsName): boolean =>
    cells.some((column) => shareOf(sampleOf(sheet, column), (cell) => hasName(cell, isName)) > 0.5);
  const known = [anyOf(strangers), anyOf(rest.some(asksForPartners) ? [] : findersOf(sheet))].find(isFound);
  if (known || rest.some(asksForPartners)) return known ?? anyOf(strangers);
  return anyOf([
    ...strangers,
    finderOf(() => [...gridNames, ...namesAmong(cellsIn(sheet.table.isOptional ? [] : sharingNames(sheet)))]),
  ]);
}

/** In a table of both sides, a column such as "Manager" may name people of the row's own side. Those do not count. */
export function partnerTest(sheet: Sheet, sheets: readonly Sheet[]): NamesPartner {
  const { rows, roles } = sheet;
  const [id, side] = [roles.id?.[0], roles.side?.[0]];
  let isPartner: IsName | undefined;
  const isElsewhere = anyOf(
    sheets
      .filter((each) => each !== sheet && (side === undefined || asksForPartners(each)))
      .flatMap(findersOf),
  );
  const finders = new Map<string, IsName>();
  const isAcross = (cell: string, row: Row): boolean => {
    if (side === undefined) return cell !== cellAt(row, id);
    const key = fold(cellAt(row, side));
    if (finders.size === 4 && !finders.has(key)) return true;
    const finder =
      finders.get(key) ??
      finderOf(() => rows.flatMap((each) => (fold(cellAt(each, side)) === key ? [] : [cellAt(each, id)])));
    finders.set(key, finder);
    return finder(cell) || id === undefined || !finderIn(rows, id)(cell);
  };
  return (cell, row) =>
    hasName(cell, (isPartner ??= partnersOf(sheet, sheets))) && (isAcross(cell, row) || isElsewhere(cell));
}

/** The share of a column's cells that name a partner. NaN if it is empty. */
export function shareOfNames(sheet: Sheet, column: number, namesPartner: NamesPartner): number {
  const rows = rowsFilledIn(sheet.rows, column);
  return rows.filter((row) => namesPartner(cellAt(row, column), row)).length / rows.length;
}

/** Whether a column's names could as well be of each row's own side, as those under "Manager" are. */
export function mayBeOwnSide({ rows, roles: { id = [], side = [] } }: Sheet, column: number): boolean {
  const sample = rowsFilledIn(rows, column).slice(0, 50);
  const sideOf = (row: Row): string => fold(cellAt(row, side[0]));
  const finders = new Map(
    [...new Set(sample.map(sideOf))]
      .slice(0, 4)
      .map((key) => [
        key,
        finderOf(() => rows.flatMap((row) => (sideOf(row) === key ? [cellAt(row, id[0])] : []))),
      ]),
  );
  return sample.filter((row) => finders.get(sideOf(row))?.(cellAt(row, column))).length > 0.8 * sample.length;
}
