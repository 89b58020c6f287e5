import type { Draft, DraftSide } from '../../draft.js';
import { fold, tidyId } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { counted } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { readAttributes } from '../tables/attributes.js';
import { describeColumn, type Sheet } from '../tables/sheet.js';
import { type Named, type SideRows, splitSides } from '../tables/sides.js';
import { cellAt, columnLetters, placeIn, type Row } from '../tables/table.js';
import { isNumeric, meansBlank } from '../tables/values.js';

type IsKnown = (name: string) => boolean;

/** Splits a cell, unless it is somebody's name as it stands. */
function splitAt(separator: RegExp, cell: string, isKnown: IsKnown): string[] {
  const parts =
    !separator.test(cell) || isKnown(cell) ? [cell] : cell.split(separator).map((part) => part.trim());
  return parts.filter((part) => !meansBlank(part) || (part !== '' && isKnown(part)));
}

/** The items of a whole list in a cell: `Xi; Yan`, `Xi > Yan`, `Xi, Yan`, `Xi | Yan`, `2 1` or `['Xi', 'Yan']`. */
function itemsOf(cell: string, isKnown: IsKnown): string[] {
  if (/^\[[^[\]]*\]$/.test(cell) && !isKnown(cell))
    return splitAt(/,/, cell.slice(1, -1), isKnown).map((item) => item.replace(/^(['"])(.*)\1$/, '$2'));
  const separator = [/[;>]/, /,/, /\|/].find((each) => each.test(cell));
  return splitAt(separator ?? (/^[\d ]+$/.test(cell) ? / / : /,/), cell, isKnown);
}

/** Visits a row's choices in order. "Xi = Yan" is a tie, and a column of whole lists holds "Xi; Yan". */
function eachChoice(
  { choices, roles }: Sheet,
  row: Row,
  isKnown: IsKnown,
  visit: (name: string, level: number, column: number) => void,
): void {
  let level = 0;
  const visitTie = (cell: string, column: number): void => {
    for (const name of splitAt(/[=|]/, cell, isKnown)) visit(name, level, column);
    level++;
  };
  for (const { column } of choices) visitTie(cellAt(row, column), column);
  for (const column of choices.length === 0 ? (roles.list ?? []) : []) {
    for (const item of itemsOf(cellAt(row, column), isKnown)) visitTie(item, column);
  }
}

const named: Named = (sheet, row) => {
  const names: string[] = [];
  eachChoice(
    sheet,
    row,
    () => false,
    (name) => names.push(name),
  );
  return names;
};

/** Two columns for one choice are a form's branches, and no row may use both. */
function checkBranches({ table, rows, choices, roles }: Sheet, notes: Notes): void {
  const numbered = choices.length > 0 ? choices : (roles.list ?? []).map((column) => ({ column, number: 1 }));
  if (numbered.every(({ number }, k) => number !== numbered[k + 1]?.number)) return;
  for (const row of rows) {
    const filled = numbered.filter(({ column }) => !meansBlank(cellAt(row, column)));
    const clash = filled.findIndex(({ number }, k) => number === filled[k + 1]?.number);
    if (clash < 0) continue;
    notes.stop(
      placeIn(table, row, filled[clash + 1].column),
      `This column and column ${columnLetters(filled[clash].column)} both seem to be choice ` +
        `${filled[clash].number}. List the columns of choices with --choice-columns.`,
    );
  }
}

const unread = (count: number): string =>
  `${counted(count, 'column holds', 'columns hold')} names but not under a header for a choice (see --choice-columns)`;

/** A choice under a misspelt header, or under none, must not be lost in silence. */
function noteUnreadNames({ sheet, rows, idColumn }: SideRows, isKnown: IsKnown, notes: Notes): void {
  const sample = rows.slice(0, 1000);
  const { length } = sheet.header.cells;
  const columns = [...sheet.others, length].filter(
    (column) => column !== idColumn && !sheet.choices.some((choice) => choice.column === column),
  );
  for (const column of columns.slice(-100)) {
    const filled = sample.map((row) => cellAt(row, column)).filter(Boolean);
    // Numbers may be ids by chance, so all of them have to be. Among words there may be slips.
    const known = filled.filter(isKnown);
    if (known.length === 0 || (known.every(isNumeric) ? 1 : 2) * known.length < filled.length) continue;
    notes.warn('UNREAD_COLUMN', unread, () => `${describeColumn(sheet, column)} (${sheet.table.place})`);
  }
}

function rosterSide(own: SideRows, other: SideRows, options: ReadOptions, notes: Notes): DraftSide {
  const { name, sheet, rows, idColumn } = own;
  let others: Set<string> | undefined;
  const isKnown: IsKnown = (id) =>
    (others ??= new Set(other.rows.map((row) => fold(cellAt(row, other.idColumn))))).has(fold(id));
  if (options.choiceColumns === undefined) noteUnreadNames(own, isKnown, notes);
  return {
    name,
    ids: rows.map((row) => tidyId(cellAt(row, idColumn))),
    ...readAttributes(
      sheet,
      rows.map((row) => [row]),
      options,
      notes,
    ),
    list: (person, take) =>
      eachChoice(sheet, rows[person], isKnown, (id, level, column) => {
        // A formula that points at an empty cell shows 0. Among numbered people, it may be a slip instead.
        if (id !== '0' || isKnown('0') || isKnown('1')) take(id, level, column);
      }),
    placeOf: (person) => placeIn(sheet.table, rows[person], idColumn),
    placeOfChoice: (person, column) => placeIn(sheet.table, rows[person], column),
  };
}

/** Choices that run on past the last header, as in `name,choices` over rows of any length, are still choices. */
function withOverflow(sheet: Sheet): Sheet {
  const { header, rows, choices, roles } = sheet;
  const last = choices.at(-1) ?? { column: roles.list?.at(-1), number: 1 };
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  if (last.column !== header.cells.length - 1 || width <= header.cells.length) return sheet;
  const more = Array.from({ length: width - last.column }, (_, k) => ({
    column: header.cells.length - 1 + k,
    number: last.number + k,
  }));
  return { ...sheet, choices: [...choices.slice(0, -1), ...more] };
}

/** A row a person, with that person's choices in columns. */
export function rosterDraft(found: readonly Sheet[], options: ReadOptions, notes: Notes): Draft {
  const sheets = options.choiceColumns === undefined ? found.map(withOverflow) : found;
  for (const sheet of sheets) checkBranches(sheet, notes);
  const [left, right] = splitSides(sheets, named, options, notes);
  return {
    layout: 'roster',
    left: rosterSide(left, right, options, notes),
    right: rosterSide(right, left, options, notes),
  };
}
