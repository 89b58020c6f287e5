/** Divides the rows of a table that holds both sides: by a column, or by who chooses whom. */

import { fold, tidyId } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { quote } from '../../wording.js';
import { ONE_POOL } from '../beyond-model.js';
import { usableNames } from '../side-names.js';
import { textsIn } from './cells.js';
import { headersOf } from './column-options.js';
import { anyOf, finderIn } from './names.js';
import { chosenIn } from './other-side.js';
import { markUsed, type Sheet } from './sheet.js';
import { cellAt, placeIn, type Row } from './table.js';
import type { Named, SideRows } from './sides.js';

/** Visits each run of rows that say the same in a column. Most tables have one run a side. */
function eachRun(
  rows: readonly Row[],
  column: number,
  visit: (cell: string, from: number, to: number) => void,
): void {
  for (let from = 0, to = 1; from < rows.length; from = to++) {
    const cell = cellAt(rows[from], column);
    while (to < rows.length && cellAt(rows[to], column) === cell) to++;
    visit(cell, from, to);
  }
}

/** A group of rows, and how many of them have each spelling. */
export interface Group {
  readonly rows: readonly Row[];
  readonly spellings: ReadonlyMap<string, number>;
}

function groupsOf(rows: readonly Row[], column: number): Group[] {
  interface Found {
    readonly runs: number[];
    readonly spellings: Map<string, number>;
  }
  const [byKey, byCell] = [new Map<string, Found>(), new Map<string, Found>()];
  eachRun(rows, column, (cell, from, to) => {
    let group = byCell.get(cell);
    if (!group) {
      const key = fold(cell).replace(/(?<=...)s?\.?$/, '');
      byKey.set(key, (group = byKey.get(key) ?? { runs: [], spellings: new Map() }));
      byCell.set(cell, group);
    }
    group.runs.push(from, to);
    group.spellings.set(cell, (group.spellings.get(cell) ?? 0) + to - from);
  });
  return Array.from(byKey.values(), ({ runs, spellings }) => {
    if (runs.length === 2) return { rows: byKey.size === 1 ? rows : rows.slice(runs[0], runs[1]), spellings };
    const own: Row[] = [];
    for (let run = 0; run < runs.length; run += 2)
      for (let k = runs[run]; k < runs[run + 1]; k++) own.push(rows[k]);
    return { rows: own, spellings };
  });
}

const latestGroups = new WeakMap<readonly Row[], { column: number; groups: readonly Group[] }>();

/** Rows by what a column says, in the order first met. "Mentor", "mentors" and "mentor." say the same. */
export function groupBy(rows: readonly Row[], column: number): readonly Group[] {
  const latest = latestGroups.get(rows);
  const groups = latest?.column === column ? latest.groups : groupsOf(rows, column);
  latestGroups.set(rows, { column, groups });
  return groups;
}

/** A side's name as most of its rows spell it. */
export const usualSpelling = ({ spellings }: Group): string =>
  tidyId([...spellings].reduce((best, each) => (each[1] > best[1] ? each : best))[0]);

function splitByColumn(
  sheet: Sheet,
  column: number,
  notes: Notes,
): { names: string[]; groups: (readonly Row[])[] } {
  const all = groupBy(sheet.rows, column);
  const filled = all.filter(({ rows: [row] }) => cellAt(row, column) !== '');
  const largest = filled.toSorted((a, b) => b.rows.length - a.rows.length).slice(0, 2);
  const groups = filled.filter((group) => largest.includes(group));
  const names = groups.map(usualSpelling);
  if (groups.length < 2) {
    notes.stop(
      placeIn(sheet.table, sheet.header, column),
      `A market has two sides, but this column names ${groups.length === 0 ? 'none' : `only ${quote(names[0])}`}. ` +
        "Add the other side's rows or its file, or name another column with --side-column.",
    );
  }
  for (const row of all.filter((group) => !groups.includes(group)).flatMap(({ rows }) => rows)) {
    const found = cellAt(row, column) === '' ? 'blank' : quote(cellAt(row, column));
    const message = `The side must be ${quote(names[0])} or ${quote(names[1])}, but it is ${found}.`;
    notes.problem(placeIn(sheet.table, row, column), message);
  }
  return { names, groups: groups.map(({ rows }) => rows) };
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
  const chosen = groups.map((rows) =>
    chosenIn({ ...sheet, rows: rows.slice(0, 100) }, named, anyOf(finders)),
  );
  const isMany = (names: readonly string[][]): boolean =>
    names.flat().length > Math.max(2, chosen.flat().length / 4);
  // Most names stand in the other group letter for letter, which is quicker to see than to ask a finder.
  const others = chosen.map((names, k) => {
    const unmet = new Set(names);
    for (const text of textsIn(sheet.table.texts, groups[1 - k] ?? [], [idColumn])) unmet.delete(text);
    return names.filter((name) => unmet.has(name));
  });
  return (
    isMany(others) &&
    isMany(others.map((names, k) => names.filter((name) => !finders[1 - k]?.(name) && finders[k](name))))
  );
}

export function splitSheet(sheet: Sheet, idColumn: number, named: Named, notes: Notes): SideRows[] {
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
