import { fold, tidy, tidyId } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { quote, someOf } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { sideNameIn, usableNames } from '../side-names.js';
import { isPersonWord, wordsOf } from './headers.js';
import { describeColumn, headersOf, type Sheet } from './sheet.js';
import { cellAt, placeIn, type Row } from './table.js';

/** The rows that belong to one side. */
export interface SideRows {
  readonly name: string;
  readonly sheet: Sheet;
  readonly idColumn: number;
  readonly rows: readonly Row[];
}

/** The names that a row chooses or rates. */
export type Named = (sheet: Sheet, row: Row) => readonly string[];

/** Enough rows to tell what a column holds. */
const SAMPLE = 2000;

/** Some of the names that are chosen from among a sheet's people. */
function chosenFrom(sheet: Sheet, sheets: readonly Sheet[], named: Named): Set<string> {
  const chosen = new Set<string>();
  for (const each of sheets) {
    if (each === sheet && sheets.length > 1) continue;
    const step = Math.ceil(each.rows.length / SAMPLE);
    for (let k = 0; k < each.rows.length; k += step)
      for (const name of named(each, each.rows[k])) chosen.add(fold(name));
  }
  return chosen;
}

/** Joins names that are spread over columns: a first and a last name, or a column for each branch of a form. */
function withWholeNames(sheet: Sheet, sheets: readonly Sheet[], named: Named): Sheet {
  const { header, rows, roles } = sheet;
  const { id = [], contact = [] } = roles;
  const halves = [/(first|given) name|forename/, /(last|family) name|surname/].flatMap(
    (pattern) => contact.find((column) => pattern.test(wordsOf(cellAt(header, column)))) ?? [],
  );
  const branches = id.filter((column) => rows.some((row) => cellAt(row, column) === ''));
  const columns = halves.length === 2 ? halves : branches.slice(0, 4);
  if (columns.length < 2) return sheet;
  const chosen = chosenFrom(sheet, sheets, named);
  const nameIn = (row: Row, parts: number[]): string => tidy(parts.map((k) => cellAt(row, k)).join(' '));
  const hits = (parts: number[]): number => rows.filter((row) => chosen.has(fold(nameIn(row, parts)))).length;
  const joined = hits(columns);
  if ([...id, ...contact].slice(0, 100).some((column) => hits([column]) >= joined)) return sheet;
  return {
    ...sheet,
    roles: { ...roles, id: [columns[0]], contact: undefined },
    rows: rows.map((row) => ({
      ...row,
      cells: Object.assign([...row.cells], { [columns[0]]: nameIn(row, columns) }),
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
  const best = most === 0 ? id.slice(0, 1) : candidates.filter((_, k) => hits[k] === most);
  if (best.length > 0 && new Set(best.map((column) => valuesOf(column).join('\n'))).size === 1)
    return best[0];
  const doubt =
    best.length === 0
      ? `No column of names was found among ${headersOf(sheet.header)}`
      : `The names could be in any of the columns ${someOf(best.map((column) => describeColumn(sheet, column)))}`;
  return refuse(placeIn(sheet.table, sheet.header), `${doubt}. Name it with --id-column.`);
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
function splitByChoices(sheet: Sheet, idColumn: number, named: Named): Row[][] | null {
  const neighbours = new Map<string, string[]>();
  const link = (from: string, to: string): void => {
    if (!neighbours.get(from)?.push(to)) neighbours.set(from, [to]);
  };
  const ids = sheet.rows.map((row) => fold(cellAt(row, idColumn)));
  sheet.rows.forEach((row, k) => {
    for (const name of named(sheet, row).map(fold)) {
      link(ids[k], name);
      link(name, ids[k]);
    }
  });
  const isLeft = new Map([[ids[0], true]]);
  for (const [id, side] of isLeft) {
    for (const name of neighbours.get(id) ?? []) {
      if (isLeft.get(name) === side) return null;
      isLeft.set(name, !side);
    }
  }
  const groups = [true, false].map((side) => sheet.rows.filter((_, k) => isLeft.get(ids[k]) === side));
  return groups[1].length > 0 && groups[0].length + groups[1].length === ids.length ? groups : null;
}

function splitSheet(sheet: Sheet, idColumn: number, named: Named, notes: Notes): SideRows[] {
  const { side = [], group = [] } = sheet.roles;
  const hasTwoValues = (column: number): boolean => groupBy(sheet.rows, column).length === 2;
  let columns = side.length > 1 ? side.filter(hasTwoValues) : side;
  const byChoices = columns.length === 1 ? null : splitByChoices(sheet, idColumn, named);
  if (columns.length !== 1) {
    // Any column with two values may be the side. If the choices divide people, it has to agree with them.
    const agrees = (column: number): boolean =>
      byChoices?.every((rows) => groupBy(rows, column).length === 1) ?? true;
    const unknown = byChoices ? sheet.others.slice(0, 100) : [];
    columns = [...side, ...group, ...unknown].filter((column) => hasTwoValues(column) && agrees(column));
  }
  const { names, groups } =
    columns.length === 1
      ? splitByColumn(sheet, columns[0], notes)
      : { names: ['left', 'right'], groups: byChoices };
  if (!groups) {
    notes.stop(
      placeIn(sheet.table, sheet.header),
      `It is not clear who is on which side: the headers are ${headersOf(sheet.header)}. ` +
        "Name the column that says so with --side-column, or give the other side's file too.",
    );
  }
  return usableNames(names[0], names[1]).map((name, k) => ({ name, sheet, idColumn, rows: groups[k] }));
}

/** The name of the side that has a sheet to itself: from its side column, its column of names, or its label. */
function nameOfSheet(sheet: Sheet, idColumn: number): string {
  const column = sheet.roles.side?.[0];
  if (column !== undefined && groupBy(sheet.rows, column).length === 1)
    return usualSpelling(sheet.rows, column);
  const header = cellAt(sheet.header, idColumn);
  return sideNameIn(isPersonWord(header) ? header : sheet.table.label);
}

/** Left and right, from one sheet with both sides or from a sheet a side. The first side met is left. */
export function splitSides(
  found: readonly Sheet[],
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
  if (sheets.length === 1) return splitSheet(sheets[0], idColumns[0], named, notes);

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
