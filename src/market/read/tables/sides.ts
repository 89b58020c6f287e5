import type { DraftSide } from '../../draft.js';
import { fold, tidy, tidyId } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { DUPLICATE_REMEDIES } from '../../settle.js';
import { counted, quote, someOf } from '../../wording.js';
import { ONE_POOL } from '../beyond-model.js';
import type { ReadOptions } from '../flags.js';
import type { Mention } from '../named-side.js';
import { sideNameIn, usableNames } from '../side-names.js';
import { readDetails } from './account.js';
import { readAttributes, withSeats } from './attributes.js';
import { headersOf } from './column-options.js';
import { isPersonWord, isPlaceWord, wordsOf } from './headers.js';
import { isBookkeeping } from './hints.js';
import { refuseNameColumns } from './name-column.js';
import {
  anyOf,
  finderIn,
  findersOf,
  halvesOf,
  holdsWords,
  type IsName,
  refusedIn,
  SAMPLE,
  sampleOf,
} from './names.js';
import { chosenIn, impliedSide, tableOfNames } from './other-side.js';
import { withoutRepeats } from './repeats.js';
import { hasChoices, markUsed, type Sheet } from './sheet.js';
import { cellAt, placeIn, type Row, shareOf } from './table.js';
import { isNumeric } from './values.js';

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

export const finderOfSide = ({ rows, idColumn }: SideRows): IsName => finderIn(rows, idColumn);

const alike = (count: number): string =>
  `${counted(count, 'name differs', 'names differ')} from an earlier one only in letter case, but is read as somebody else (see --duplicates)`;

/** All about a side with a row a person, but its lists. Call it last, since what is unused by then is carried along. */
export function peopleOf(
  own: SideRows,
  options: ReadOptions,
  notes: Notes,
): Omit<DraftSide, 'list' | 'placeOfChoice'> {
  const { name, sheet, rows, idColumn } = own;
  const ids = rows.map((row) => tidyId(cellAt(row, idColumn)));
  const placeOf = (person: number): string => placeIn(sheet.table, rows[person], idColumn);
  const spellings = new Map<string, string>();
  ids.forEach((id, person) => {
    const first = spellings.get(id.toLowerCase());
    if (first === undefined) spellings.set(id.toLowerCase(), id);
    else if (first !== id)
      notes.warn(
        'SAME_NAME',
        alike,
        () => `${quote(id)} (${placeOf(person)})`,
        () => DUPLICATE_REMEDIES,
      );
  });
  const attributes = readAttributes(
    withSeats(sheet, notes),
    rows.map((row) => [row]),
    options,
    notes,
  );
  return { name, ids, ...attributes, details: readDetails(sheet, rows), placeOf };
}

/** Those whom a side's people name in its columns of refusals. */
export function refusalsOf(
  { sheet, rows }: SideRows,
  other: SideRows,
): Pick<DraftSide, 'refuses' | 'placeOfRefusal'> {
  const columns = sheet.roles.refuses;
  if (!columns) return {};
  markUsed(sheet, columns, 'refuses');
  const isName = finderOfSide(other);
  return {
    refuses: (person, take) => {
      for (const column of columns)
        for (const name of refusedIn(cellAt(rows[person], column), isName)) take(name, 0, column);
    },
    placeOfRefusal: (person, column) => placeIn(sheet.table, rows[person], column),
  };
}

/** Some of the names that are chosen from among a sheet's people. */
function chosenFrom(sheet: Sheet, sheets: readonly Sheet[], named: Named): Set<string> {
  const isName = anyOf(findersOf(sheet));
  const choosers = sheets.filter((each) => each !== sheet || sheets.length === 1);
  return new Set(choosers.flatMap((each) => chosenIn(each, named, isName).map(fold)));
}

/** Joins names that are spread over columns: a first and a last name, or a column for each branch of a form. */
function withWholeNames(sheet: Sheet, sheets: readonly Sheet[], named: Named): Sheet {
  const { rows, roles } = sheet;
  const { id = [], contact = [] } = roles;
  const halves = halvesOf(sheet);
  const branches = id.filter((column) => rows.some((row) => cellAt(row, column) === ''));
  const columns = halves.length === 2 ? halves : branches.slice(0, 4);
  if (columns.length < 2) return sheet;
  const chosen = chosenFrom(sheet, sheets, named);
  const nameIn = (row: Row, own: number[]): string => tidy(own.map((k) => cellAt(row, k)).join(' '));
  const hits = (own: number[]): number => rows.filter((row) => chosen.has(fold(nameIn(row, own)))).length;
  const orders = [columns, columns.toReversed()];
  const parts = hits(orders[1]) > hits(orders[0]) ? orders[1] : orders[0];
  const joined = hits(parts);
  const singles = [...id, ...contact].slice(0, 100).map((column) => hits([column]));
  // Where nobody chooses these people, two halves are still a better name than either.
  const isUnchosen =
    halves.length === 2 &&
    Math.max(joined, ...singles) === 0 &&
    !id.some(
      (column) =>
        !halves.includes(column) && holdsWords(sheet, column) && !isBookkeeping(sheet.header.cells[column]),
    );
  if (!isUnchosen && singles.some((count) => count >= joined)) return sheet;
  markUsed(sheet, columns, 'name');
  return {
    ...sheet,
    roles: { ...roles, id: [columns[0]], contact: undefined },
    rows: rows.map((row) => ({
      ...row,
      cells: Object.assign([...row.cells], { [columns[0]]: nameIn(row, parts) }),
    })),
  };
}

/** The column of names. Where several could be it, such as "ID", "Email" and "Name", the choices show which. */
function findIdColumn(sheet: Sheet, sheets: readonly Sheet[], named: Named): number {
  const { id = [], contact = [] } = sheet.roles;
  if (id.length === 1 && contact.length === 0) return id[0];
  const chosen = chosenFrom(sheet, sheets, named);
  const candidates = [...id, ...contact, ...(id.length === 0 ? sheet.others.slice(0, 100) : [])];
  const valuesOf = (column: number): string[] => sheet.rows.map((row) => fold(cellAt(row, column)));
  const hits = candidates.map(
    (column) => new Set(valuesOf(column).filter((value) => chosen.has(value))).size,
  );
  const most = Math.max(0, ...hits);
  const best = most === 0 ? likeliestNames(sheet) : candidates.filter((_, k) => hits[k] === most);
  if (best.length > 0 && new Set(best.map((column) => valuesOf(column).join('\n'))).size === 1)
    return best[0];
  if (best.length > 0) refuseNameColumns(sheet, best);
  return refuse(
    placeIn(sheet.table, sheet.header),
    `No column of names was found among ${headersOf(sheet.header)}. Name it with --id-column.`,
  );
}

/** Where nobody chooses a sheet's people: a column that is filled in, with names rather than numbers or addresses. */
function likeliestNames(sheet: Sheet): number[] {
  const { id = [], contact = [] } = sheet.roles;
  const isFilled = (column: number): boolean =>
    sampleOf(sheet, column).length > 0.9 * Math.min(sheet.rows.length, SAMPLE);
  const isVaried = (column: number): boolean =>
    sheet.roles.partner !== undefined ||
    new Set(sampleOf(sheet, column)).size > sampleOf(sheet, column).length / 2;
  const usable = [...id, ...contact].filter((column) => isFilled(column) && isVaried(column));
  const isNames = (column: number): boolean =>
    id.includes(column) && /\bname\b/.test(wordsOf(sheet.header.cells[column]));
  const isOwn = (column: number): boolean => !isBookkeeping(sheet.header.cells[column]);
  return [...usable.filter(isNames), ...usable.filter(isOwn), ...usable, ...id].slice(0, 1);
}

/** Rows by what a column says, in the order first met. "Mentor", "mentors" and "mentor." say the same. */
function groupBy(rows: readonly Row[], column: number): Row[][] {
  const byKey = new Map<string, Row[]>();
  const byCell = new Map<string, Row[]>();
  for (const row of rows) {
    const cell = cellAt(row, column);
    let group = byCell.get(cell);
    if (!group) {
      const key = fold(cell).replace(/(?<=...)s?\.?$/, '');
      byKey.set(key, (group = byKey.get(key) ?? []));
      byCell.set(cell, group);
    }
    group.push(row);
  }
  return [...byKey.values()];
}

/** A side's name as most of its rows spell it. */
function usualSpelling(rows: readonly Row[], column: number): string {
  const counts = new Map<string, number>();
  for (const row of rows) counts.set(cellAt(row, column), (counts.get(cellAt(row, column)) ?? 0) + 1);
  return tidyId([...counts].reduce((best, each) => (each[1] > best[1] ? each : best))[0]);
}

function splitByColumn(sheet: Sheet, column: number, notes: Notes): { names: string[]; groups: Row[][] } {
  const all = groupBy(sheet.rows, column);
  const filled = all.filter(([row]) => cellAt(row, column) !== '');
  const largest = filled.toSorted((a, b) => b.length - a.length).slice(0, 2);
  const groups = filled.filter((group) => largest.includes(group));
  const names = groups.map((group) => usualSpelling(group, column));
  if (groups.length < 2) {
    notes.stop(
      placeIn(sheet.table, sheet.header, column),
      `A market has two sides, but this column names ${groups.length === 0 ? 'none' : `only ${quote(names[0])}`}. ` +
        "Add the other side's rows or its file, or name another column with --side-column.",
    );
  }
  for (const row of all.filter((group) => !groups.includes(group)).flat()) {
    const found = cellAt(row, column) === '' ? 'blank' : quote(cellAt(row, column));
    const message = `The side must be ${quote(names[0])} or ${quote(names[1])}, but it is ${found}.`;
    notes.problem(placeIn(sheet.table, row, column), message);
  }
  return { names, groups };
}

/** The two sides as the choices show them, if there is only one way: everybody names people across the divide. */
function splitByChoices(sheet: Sheet, idColumn: number, named: Named): Row[][] | 'open' | 'impossible' {
  const neighbours = new Map<string, string[]>();
  const link = (from: string, to: string): void => {
    if (!neighbours.get(from)?.push(to)) neighbours.set(from, [to]);
  };
  const ids = sheet.rows.map((row) => fold(cellAt(row, idColumn)));
  const isName = finderIn(sheet.rows, idColumn);
  sheet.rows.forEach((row, k) =>
    named(sheet, row, isName, (name) => {
      link(ids[k], fold(name));
      link(fold(name), ids[k]);
    }),
  );
  const isLeft = new Map<string, boolean>();
  const parts: string[][] = [];
  for (const first of ids) {
    if (isLeft.has(first)) continue;
    const part = [first];
    isLeft.set(first, true);
    for (const id of part) {
      for (const name of neighbours.get(id) ?? []) {
        if (isLeft.get(name) === isLeft.get(id)) return 'impossible';
        if (isLeft.has(name)) continue;
        isLeft.set(name, !isLeft.get(id));
        part.push(name);
      }
    }
    parts.push(part);
  }
  const groups = [true, false].map((side) => sheet.rows.filter((_, k) => isLeft.get(ids[k]) === side));
  return parts.length === 1 && groups[1].length > 0 ? groups : 'open';
}

/** Whether many choices stay inside their own group. A few are slips, and are reported as such. */
function isOnePool(
  sheet: Sheet,
  idColumn: number,
  groups: readonly (readonly Row[])[],
  named: Named,
): boolean {
  const finders = groups.map((rows) => finderIn(rows, idColumn));
  let [inside, all] = [0, 0];
  groups.forEach((rows, k) => {
    const isElsewhere = finders[1 - k] ?? ((): boolean => false);
    for (const name of chosenIn({ ...sheet, rows: rows.slice(0, 100) }, named, anyOf(finders))) {
      inside += Number(!isElsewhere(name) && finders[k](name));
      all++;
    }
  });
  return inside > 2 && inside > all / 4;
}

function splitSheet(sheet: Sheet, idColumn: number, named: Named, notes: Notes): SideRows[] {
  const { side = [], group = [] } = sheet.roles;
  const hasTwoValues = (column: number): boolean => groupBy(sheet.rows, column).length === 2;
  let columns = side.length > 1 ? side.filter(hasTwoValues) : side;
  const division = columns.length === 1 ? 'open' : splitByChoices(sheet, idColumn, named);
  const byChoices = typeof division === 'string' ? null : division;
  if (columns.length !== 1) {
    // Any column with two values may be the side. If the choices divide people, it has to agree with them.
    const agrees = (column: number): boolean =>
      byChoices?.every((rows) => groupBy(rows, column).length === 1) ?? true;
    const unknown = byChoices ? sheet.others.slice(0, 100) : [];
    columns = [...side, ...group, ...unknown].filter((column) => hasTwoValues(column) && agrees(column));
  }
  if (columns.length === 1) markUsed(sheet, columns, 'side');
  const { names, groups } =
    columns.length === 1
      ? splitByColumn(sheet, columns[0], notes)
      : { names: ['left', 'right'], groups: byChoices };
  const isDivided = byChoices !== null || (!groups && division !== 'impossible');
  if (!isDivided && isOnePool(sheet, idColumn, groups ?? [sheet.rows], named))
    notes.stop(sheet.table.place, ONE_POOL);
  if (!groups) {
    notes.stop(
      placeIn(sheet.table, sheet.header),
      sheet.table.isHeaderless
        ? 'It is not clear who is on which side. Put one empty line between the sides, or give a file for each.'
        : `It is not clear who is on which side: the headers are ${headersOf(sheet.header)}. ` +
            'Name the column that says so with --side-column, or give a file for each side.',
    );
  }
  return usableNames(names[0], names[1]).map((name, k) => ({ name, sheet, idColumn, rows: groups[k] }));
}

/** The name of the side that has a sheet to itself: from its side column, its column of names, or its label. */
function nameOfSheet(sheet: Sheet, idColumn: number): string {
  const column = sheet.roles.side?.[0];
  if (column !== undefined && groupBy(sheet.rows, column).length === 1) {
    markUsed(sheet, [column], 'side');
    return usualSpelling(sheet.rows, column);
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
    groupBy(rows, side[0]).map((group) => fold(usualSpelling(group, side[0]))),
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
