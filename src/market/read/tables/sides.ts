import { fold, tidyId } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { someOf } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import type { Mention } from '../named-side.js';
import { sideNameIn, usableNames } from '../side-names.js';
import { isPersonWord, isPlaceWord } from './headers.js';
import { anyOf, finderIn, findersOf, type IsName, SAMPLE } from './names.js';
import { chosenIn, impliedSide, tableOfNames } from './other-side.js';
import { withoutRepeats } from './repeats.js';
import { hasChoices, markUsed, type Sheet } from './sheet.js';
import { cellAt, placeIn, type Row, shareOf } from './table.js';
import { isNumeric } from './values.js';
import { findIdColumn, withWholeNames } from './chosen-names.js';
import { groupBy, splitSheet, usualSpelling } from './division.js';

/** The rows that belong to one side. */
export interface SideRows {
  readonly name: string;
  readonly sheet: Sheet;
  readonly idColumn: number;
  readonly rows: readonly Row[];
  /** Present if it has no table. Its rows were then made from these, the names that `sheet` gives. */
  readonly mentions?: readonly Mention[];
}

/** Visits the names that a row chooses or rates. `isName` helps to tell several in one cell apart. */
export type Named = (
  sheet: Sheet,
  row: Row,
  isName: IsName,
  visit: (name: string, column: number) => void,
) => void;

/** The name of the side that has a sheet to itself: from its side column, its column of names, or its label. */
function nameOfSheet(sheet: Sheet, idColumn: number): string {
  const column = sheet.roles.side?.[0];
  if (column !== undefined && groupBy(sheet.rows, column).length === 1) {
    markUsed(sheet, [column], 'side');
    return usualSpelling(groupBy(sheet.rows, column)[0]);
  }
  const header = cellAt(sheet.header, idColumn);
  return sideNameIn(isPersonWord(header) || isPlaceWord(header) ? header : sheet.table.label);
}

/** The sides where one sheet alone has choices. If it holds one side, that is left. */
function sidesOfOne(
  sheet: Sheet,
  idColumn: number,
  people: readonly Sheet[],
  named: Named,
  options: ReadOptions,
  notes: Notes,
): SideRows[] {
  const { rows, roles } = sheet;
  const sides = Math.max(0, ...(roles.side ?? []).map((column) => groupBy(rows, column).length));
  if (options.sideColumn !== undefined || (sides === 2 && people.length === 0))
    return splitSheet(sheet, idColumn, named, notes);
  const isOwn = finderIn(rows, idColumn);
  const chosen = chosenIn(sheet, named, anyOf([isOwn, ...people.flatMap(findersOf)]));
  const ownShare = shareOf(chosen, isOwn);
  const name = sides > 1 ? sideNameIn(sheet.table.label) : nameOfSheet(sheet, idColumn);
  const places = tableOfNames(chosen, people, name);
  const choosesOwnNumber = (row: Row): boolean => {
    const id = cellAt(row, idColumn);
    return isNumeric(id) && chosenIn({ ...sheet, rows: [row] }, named, isOwn).includes(tidyId(id));
  };
  const sharesNumbers =
    sides < 2 &&
    chosen.every(isNumeric) &&
    ((places?.share ?? 0) > 0.9 || rows.slice(0, SAMPLE).some(choosesOwnNumber));
  const isAlone = sharesNumbers || (sides === 2 ? ownShare === 0 && places !== undefined : ownShare < 0.2);
  if (!isAlone) return splitSheet(sheet, idColumn, named, notes);
  const other = places
    ? { ...places, name: nameOfSheet(places.sheet, places.idColumn), rows: places.sheet.rows }
    : impliedSide(sheet, named, options, notes);
  const names = usableNames(name || 'left', other.name || 'right');
  return [
    { name: names[0], sheet, idColumn, rows },
    { ...other, name: names[1] },
  ];
}

/** Left and right, from one sheet with both sides or from a sheet a side. The first side met is left. */
export function splitSides(
  found: readonly Sheet[],
  people: readonly Sheet[],
  named: Named,
  options: ReadOptions,
  notes: Notes,
): SideRows[] {
  return sidesIn(found, people, named, options, notes).map((side) => {
    const { sheet, idColumn, rows, mentions } = side;
    if (mentions) return side;
    markUsed(sheet, [idColumn], 'name');
    const nameOf = (row: Row): string => cellAt(row, idColumn);
    return sheet.roles.partner && !hasChoices(sheet)
      ? side
      : { ...side, rows: withoutRepeats(sheet, rows, (row) => fold(nameOf(row)), nameOf, options, notes) };
  });
}

function sidesIn(
  found: readonly Sheet[],
  people: readonly Sheet[],
  named: Named,
  options: ReadOptions,
  notes: Notes,
): SideRows[] {
  const sheets = found.map((sheet) => withWholeNames(sheet, found, named));
  if (sheets.length > 2) {
    const places = someOf(
      sheets.map(({ table }) => table.place),
      sheets.length,
      '; ',
    );
    const remedy = sheets.some(({ table }) => table.isOptional) ? ' Choose sheets with --sheet.' : '';
    refuse(
      sheets[2].table.place,
      `A market has two sides, but there are ${sheets.length} tables: ${places}.${remedy}`,
    );
  }
  for (const { table, header, rows } of sheets) {
    if (rows.length === 0) refuse(placeIn(table, header), 'There are no rows under this header.');
  }
  const idColumns = sheets.map((sheet) => findIdColumn(sheet, sheets, named));
  if (sheets.length === 1) return sidesOfOne(sheets[0], idColumns[0], people, named, options, notes);

  const mixed = sheets.filter(({ rows, roles }) => roles.side && groupBy(rows, roles.side[0]).length === 2);
  // In a file a side, "Role" may well be a job title. It is the side if both files have the same two.
  const roleNames = mixed.flatMap(({ rows, roles: { side = [] } }) =>
    groupBy(rows, side[0]).map((group) => fold(usualSpelling(group))),
  );
  if (
    mixed.length > 0 &&
    (options.sideColumn !== undefined || new Set(roleNames).size === roleNames.length - 2)
  ) {
    const [{ table, header, roles }] = mixed;
    const remedy = table.isOptional
      ? 'Choose one sheet with --sheet'
      : 'Give one file with both sides, or one a side';
    refuse(
      placeIn(table, header, roles.side?.[0]),
      `This table has both sides, yet there is a second. ${remedy}.`,
    );
  }
  const [first, second] = sheets.map((sheet, k) => nameOfSheet(sheet, idColumns[k]));
  return usableNames(first, second).map((name, k) => ({
    name,
    sheet: sheets[k],
    idColumn: idColumns[k],
    rows: sheets[k].rows,
  }));
}
