import { fold, tidyId } from '../../ids.js';
import { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { textsIn } from './cells.js';
import { setColumns } from './column-options.js';
import { askedHeader, HEADER_SEARCH, isTotal, noteTotal } from './header-row.js';
import { gridOf, type Role, roleOf, wordsOf } from './headers.js';
import { isBookkeeping, isTimeHeader } from './hints.js';
import { withoutRepeats } from './repeats.js';
import { finderOf, type IsName, SAMPLE, sampleOf } from './names.js';
import { choiceColumnsOf, hasChoices, markUsed, type Sheet, sheetOf } from './sheet.js';
import { cellAt, placeIn, type Row, rowsAfter, shareOf, type Table } from './table.js';
import { isNumeric, meansBlank, scoresOfWords } from './values.js';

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
  const body = rowsAfter(table.rows, header, HEADER_SEARCH);
  const values = body
    .flatMap(({ cells }) => cells.slice(labelColumn + 1, labelColumn + 100))
    .filter((cell) => !meansBlank(cell));
  const scores = scoresOfWords(options);
  const isNumbers =
    2 * values.filter((cell) => isNumeric(cell) || scores.has(fold(cell))).length >= values.length;
  return body.length > 0 &&
    header.cells.length > labelColumn + 1 &&
    (isNumbers || header.cells.some(isCorner) || options.layout === 'matrices')
    ? header
    : undefined;
}

/** Whether a sheet has a matrix's corner, or mirrors another: its header has the names of that one's rows, or both have the same. */
export function isSurelyMatrix(sheet: Sheet, sheets: readonly Sheet[], options: ReadOptions): boolean {
  const labelsOf = ({ table, header }: Sheet): string[] =>
    (matrixHeader(table, options) ?? header).cells
      .slice(0, SAMPLE)
      .filter(
        (cell) =>
          cell !== '' && (/\d$/.test(cell) || !roleOf(cell)) && !isBookkeeping(cell) && !isTotal(cell),
      );
  const rowNames = ({ table }: Sheet): IsName =>
    finderOf(() => textsIn(table.texts, table.rows.slice(1), [0, 1, 2, 3]));
  const holdsNames = choiceColumnsOf(sheet)
    .slice(0, 5)
    .some((column) => sheet.asked.has(column) || !sampleOf(sheet, column).every(isNumeric));
  if (sheet.header.cells.some((cell) => cell.includes('\\') && !gridOf(cell)) && !hasChoices(sheet))
    return true;
  if (
    sheet.table.isHeaderless ||
    holdsNames ||
    sheet.roles.side ||
    sheet.roles.partner ||
    sheet.grid.length > 0
  )
    return false;
  const firstColumn = ({ rows }: Sheet): string[] =>
    rows.slice(0, SAMPLE).map(({ cells }) => cells.find((cell) => cell !== '') ?? '');
  const isWords = (cells: readonly string[]): boolean => cells.some((cell) => !isNumeric(cell));
  return sheets.some((other) => {
    const [own, theirs] = [labelsOf(sheet), labelsOf(other)];
    if (other === sheet || other.grid.length > 0 || !isWords(own)) return false;
    const isTransposed = shareOf(own, rowNames(other)) > 0.5 && shareOf(theirs, rowNames(sheet)) >= 0.5;
    const hasSameRows = (): boolean =>
      [sheet, other].every(({ header, table }) => header.cells[0] === '' || matrixHeader(table, options)) &&
      isWords(firstColumn(sheet)) &&
      new Set(firstColumn(sheet)).size > firstColumn(sheet).length / 2 &&
      shareOf(
        firstColumn(sheet),
        finderOf(() => firstColumn(other)),
      ) > 0.5;
    return (
      isTransposed ||
      (own.length > 1 &&
        shareOf(
          own,
          finderOf(() => theirs),
        ) > 0.5 &&
        hasSameRows())
    );
  });
}

const wordy = (count: number): string =>
  `${counted(count, 'column has', 'columns have')} no numbers, and so rates nobody`;

const isAttribute = (role: Role | undefined): role is 'rank' | 'merit' | 'eligible' | 'capacity' =>
  role === 'rank' || role === 'merit' || role === 'eligible' || role === 'capacity';

/** The column of labels: under the corner, or else whichever of the leading "ID" and "Name" the other matrix uses. */
function findLabels(header: Row, rows: readonly Row[], first: number, otherHeader: Row | undefined): number {
  const corners = header.cells.flatMap((cell, column) => (isCorner(cell) ? [column] : []));
  if (corners.length === 1) return corners[0];
  const known = new Set(otherHeader?.cells.filter(Boolean).map(fold));
  let [best, most] = [first, -1];
  for (let column = first; column < Math.min(header.cells.length, first + 10); column++) {
    const label = cellAt(header, column);
    if (isTimeHeader(label)) continue;
    if (column > first && label !== '' && roleOf(label) !== 'id' && roleOf(label) !== 'contact') break;
    const hits = new Set(rows.map((row) => fold(cellAt(row, column))).filter((id) => known.has(id))).size;
    if (
      (hits > most || (!otherHeader && /name/i.test(label))) &&
      (column === first || rows.some((row) => !isNumeric(cellAt(row, column))) || most < 0)
    )
      [best, most] = [column, hits];
  }
  return best;
}

/** Headers over numbers that are about the row's own person. A single matrix has no second to show that. */
const OWN_NUMBERS = /^(c?gpa|grade|year|age|marks?|(student )?(id|number)|min|minimum)$/;

export function matrixOf(
  found: Sheet,
  top: Row,
  otherHeader: Row | undefined,
  options: ReadOptions,
  notes: Notes,
): Matrix {
  const { table } = found;
  const isFound = top.number === found.header.number;
  const given = isFound ? found : sheetOf(table, { ...options, headerRow: top.number }, new Notes());
  const { header, rows, asked } = given;
  const first = rows.reduce(
    (least, { cells }) => Math.min(least, cells.findIndex(Boolean)),
    header.cells.length,
  );
  const labelColumn =
    given.roles.id?.find((column) => asked.has(column)) ?? findLabels(header, rows, first, otherHeader);
  for (const row of [...rows.slice(0, 3), ...rows.slice(-3)]) {
    if (!isAttribute(roleOf(cellAt(row, labelColumn)))) continue;
    refuse(
      placeIn(table, row, labelColumn),
      `A row of a matrix is a person, but this is ${quote(cellAt(row, labelColumn))}. Move it to a table of its own, with a row a person.`,
    );
  }
  const lastPerson = header.cells.findLastIndex((label) => label !== '' && !isTotal(label));
  const hasCorner = cellAt(header, labelColumn).includes('\\');
  const scores = scoresOfWords(options);
  const isRated = (column: number): boolean =>
    rows.some((row) => isNumeric(cellAt(row, column)) || scores.has(fold(cellAt(row, column))));
  const isTurnedDown = (column: number): boolean => rows.every((row) => /^(no|)$/i.test(cellAt(row, column)));
  const isAllWords = header.cells.every((_, column) => column <= labelColumn || !isRated(column));
  const roles: { -readonly [Role in keyof Sheet['roles']]: number[] } = Object.fromEntries(
    Object.entries(given.roles).flatMap(([role, own]) => {
      const kept = own.filter((column) => asked.has(column) || role === 'timestamp');
      return kept.length > 0 ? [[role, kept]] : [];
    }),
  );
  const columns: number[] = [];
  for (let column = hasCorner ? first : labelColumn; column < header.cells.length; column++) {
    const label = cellAt(header, column);
    if (asked.has(column) && given.grid.includes(column)) columns.push(column);
    if (column === labelColumn || asked.has(column) || isBookkeeping(label)) continue;
    if (!otherHeader && OWN_NUMBERS.test(wordsOf(label))) continue;
    const role = roleOf(label);
    const place = placeIn(table, header, column);
    const isFilled = rows.some((row) => !meansBlank(cellAt(row, column)));
    if (isAttribute(role)) roles[role] ??= [column];
    else if (isTotal(label) && column > lastPerson) {
      noteTotal(place, notes);
      (roles.ignore ??= []).push(column);
    } else if (isFilled && !isRated(column) && !isTurnedDown(column) && (!isAllWords || role !== undefined)) {
      if (role === 'id' || role === 'contact') continue;
      notes.warn(
        'UNREAD_TEXT',
        wordy,
        () => `${quote(label)} (${place})`,
        () => [setColumns(`Only carry ${quote(label)} along`, table, [column], 'detail')],
      );
    } else if (isFilled || label !== '') columns.push(column);
  }
  const all: Sheet = {
    ...given,
    roles,
    choices: [],
    grid: columns,
    others: given.others.filter((column) => !isRated(column)),
  };
  const nameOf = (row: Row): string => tidyId(cellAt(row, labelColumn));
  const sheet = {
    ...all,
    rows: withoutRepeats(all, rows, (row) => fold(nameOf(row)), nameOf, options, notes),
  };
  markUsed(sheet, [labelColumn], 'name');
  markUsed(sheet, columns, 'rating');
  return {
    sheet,
    labelColumn,
    columns,
    rowIds: sheet.rows.map(nameOf),
    columnIds: columns.map((column) => tidyId(cellAt(header, column))),
  };
}
