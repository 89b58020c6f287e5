/** Of a sheet's several columns of names, the one that the other side's choices use. */

import { fold, tidy } from '../../ids.js';
import { refuse } from '../../problems.js';
import { textsIn } from './cells.js';
import { headersOf } from './column-options.js';
import { wordsOf } from './headers.js';
import { isBookkeeping } from './hints.js';
import { refuseNameColumns } from './name-column.js';
import { anyOf, findersOf, halvesOf, holdsWords, SAMPLE, sampleOf } from './names.js';
import { chosenIn } from './other-side.js';
import { markUsed, type Sheet } from './sheet.js';
import { cellAt, placeIn, type Row } from './table.js';
import type { Named } from './sides.js';

/** Some of the names that are chosen from among a sheet's people. */
function chosenFrom(sheet: Sheet, sheets: readonly Sheet[], named: Named): Set<string> {
  const isName = anyOf(findersOf(sheet));
  const choosers = sheets.filter((each) => each !== sheet || sheets.length === 1);
  return new Set(choosers.flatMap((each) => chosenIn(each, named, isName).map(fold)));
}

/** Joins names that are spread over columns: a first and a last name, or a column for each branch of a form. */
export function withWholeNames(sheet: Sheet, sheets: readonly Sheet[], named: Named): Sheet {
  const { rows, roles } = sheet;
  const { id = [], contact = [] } = roles;
  const halves = halvesOf(sheet);
  if (halves.length < 2 && id.length < 2) return sheet;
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
export function findIdColumn(sheet: Sheet, sheets: readonly Sheet[], named: Named): number {
  const { id = [], contact = [] } = sheet.roles;
  if (id.length === 1 && contact.length === 0) return id[0];
  const chosen = chosenFrom(sheet, sheets, named);
  const candidates = [...id, ...contact, ...(id.length === 0 ? sheet.others.slice(0, 100) : [])];
  const valuesOf = (column: number): string[] => sheet.rows.map((row) => fold(cellAt(row, column)));
  const hits = candidates.map(
    (column) =>
      new Set(
        textsIn(sheet.table.texts, sheet.rows, [column])
          .map(fold)
          .filter((value) => chosen.has(value)),
      ).size,
  );
  const most = Math.max(0, ...hits);
  const best = most === 0 ? likeliestNames(sheet) : candidates.filter((_, k) => hits[k] === most);
  if (best.length === 1 || new Set(best.map((column) => valuesOf(column).join('\n'))).size === 1)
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
