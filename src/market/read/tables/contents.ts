/** What columns mean where their headers leave doubt, told by whether they hold people's names. */

import { fold } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { counted } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { mentions } from '../side-names.js';
import { gridOf, isPersonWord, knownHeaders, mayHeadChoices, roleOf, wordingOf } from './headers.js';
import { describeColumn, type Sheet } from './sheet.js';
import { cellAt } from './table.js';
import { isNumeric, meansBlank } from './values.js';

/** Enough rows, and enough columns, to tell what they hold. */
const SAMPLE = 1000;
const MOST_COLUMNS = 200;

type IsName = (text: string) => boolean;

/** Whether a text is in some sheet's column of names. Most files never ask, so the names are gathered late. */
function nameFinder(sheets: readonly Sheet[]): IsName {
  let names: Set<string> | undefined;
  function* all(): Generator<string> {
    for (const { table, roles, others } of sheets) {
      const { id = others.slice(0, 1), contact = [] } = roles;
      const columns = [...id.slice(0, 4), ...contact.slice(0, 4)];
      for (const row of table.rows) {
        for (const column of columns) yield fold(cellAt(row, column));
        if (contact.length > 1) yield fold(`${cellAt(row, contact[0])} ${cellAt(row, contact[1])}`);
      }
    }
  }
  return (text) => text !== '' && (names ??= new Set(all())).has(fold(text));
}

const cellsIn = ({ rows }: Sheet, column: number): string[] =>
  rows
    .slice(0, SAMPLE)
    .map((row) => cellAt(row, column))
    .filter((cell) => !meansBlank(cell));

/** The share of a column's cells that are a name or start a list with one. NaN if it is empty. */
function shareOfNames(sheet: Sheet, column: number, isName: IsName): number {
  const cells = cellsIn(sheet, column);
  const isNames = (cell: string): boolean =>
    isName(cell) || isName(cell.split(/[;,>=|]/, 1)[0].replace(/^\[|['"\]]/g, ''));
  return cells.filter(isNames).length / cells.length;
}

/** Where options name the columns by letter, the first row may be a person and no header. */
function withoutHeader(sheet: Sheet, isName: IsName): Sheet {
  const { table, header, roles, choices } = sheet;
  const id = cellAt(header, roles.id?.[0]);
  const chosen = cellAt(header, choices.at(0)?.column ?? roles.partner?.[0]);
  const isPerson = id !== '' && !roleOf(id) && knownHeaders(header.cells) < 2 && isName(chosen);
  if (!isPerson || isNumeric(id) !== isNumeric(cellAt(sheet.rows[0] ?? header, roles.id?.[0]))) return sheet;
  const rows = table.rows.filter((row) => cellAt(row, roles.id?.[0]) !== '');
  return { ...sheet, header: { number: 1, cells: header.cells.map(() => '') }, rows };
}

/** A grid headed "Rank the mentees - Xi", as Qualtrics and others write it. */
function withDashedGrid(sheet: Sheet, isName: IsName): Sheet {
  const { header, others } = sheet;
  const parts = header.cells.map((cell) => /^(.*\S) [-–] (.+)$/.exec(cell.slice(0, 1000)));
  const questions = new Set(
    others.flatMap((column) => (parts[column] && isName(parts[column][2]) ? [parts[column][1]] : [])),
  );
  const grid = new Set(others.filter((column) => questions.has(parts[column]?.[1] ?? '')));
  if (grid.size < 2 || sheet.grid.length > 0) return sheet;
  const cells = header.cells.map((cell, k) => (grid.has(k) ? `${parts[k]?.[1]} [${parts[k]?.[2]}]` : cell));
  return {
    ...sheet,
    header: { ...header, cells },
    grid: [...grid],
    others: others.filter((k) => !grid.has(k)),
  };
}

/** Ratings headed "mentor, mentee, score" or "name, choice, rank". The rater is first, unless the label says "by". */
function withPartner(sheet: Sheet): Sheet {
  const { table, header, rows, roles, choices, grid, others } = sheet;
  const { id = [] } = roles;
  if (roles.partner || roles.list || choices.length + grid.length > 0 || !(roles.score ?? roles.rank))
    return sheet;
  const [first, second] = id.map((column) => cellAt(header, column));
  if (id.length === 2 && isPersonWord(first) && isPersonWord(second) && !mentions(first, second)) {
    const giver = /(?:^|[^a-z])(?:by|from)[^a-z](.*)/i.exec(table.label)?.[1] ?? table.label;
    const [rater, partner] = mentions(giver, second) && !mentions(giver, first) ? id.toReversed() : id;
    return { ...sheet, roles: { ...roles, id: [rater], partner: [partner] } };
  }
  const partners = [...id.slice(1), ...others.filter((column) => mayHeadChoices(cellAt(header, column)))];
  const raters = new Set(rows.slice(0, SAMPLE).map((row) => cellAt(row, id[0])));
  if (id.length === 0 || partners.length !== 1 || 3 * raters.size > 2 * Math.min(rows.length, SAMPLE))
    return sheet;
  return { ...sheet, roles: { ...roles, id: [id[0]], partner: partners } };
}

const nameless = (count: number): string =>
  `${counted(count, 'column is', 'columns are')} headed like a choice but left out for naming nobody`;

/** Leaves out columns such as "First choice of day": worded unlike those that hold names, and holding none. */
function withoutFalseChoices(sheet: Sheet, isName: IsName, notes: Notes): Sheet {
  const { header, choices, roles, grid } = sheet;
  const columns = choices.length > 0 ? choices.map(({ column }) => column) : (roles.list ?? []);
  const wording = (column: number): string => wordingOf(cellAt(header, column));
  if (columns.length > MOST_COLUMNS || (grid.length === 0 && new Set(columns.map(wording)).size < 2))
    return sheet;
  const shares = columns.map((column) => shareOfNames(sheet, column, isName));
  const real = new Set(columns.filter((_, k) => shares[k] > 0).map(wording));
  if (real.size === 0 && grid.length === 0) return sheet;
  const dropped = columns.filter((column, k) => shares[k] === 0 && !real.has(wording(column)));
  for (const column of dropped)
    notes.warn('NOT_A_CHOICE', nameless, () => `${describeColumn(sheet, column)} (${sheet.table.place})`);
  const list = roles.list?.filter((column) => !dropped.includes(column));
  return {
    ...sheet,
    choices: choices.filter(({ column }) => !dropped.includes(column)),
    roles: { ...roles, list: list?.length ? list : undefined },
  };
}

const assumed = (count: number): string =>
  `${counted(count, 'column of names has', 'columns of names have')} no number, so choices were read from left to right (see --choice-columns)`;

/** Takes in columns of names under headers such as "Choice A" and "Backup". Choices then run from left to right. */
function withUnnumberedChoices(sheet: Sheet, isName: IsName, notes: Notes): Sheet {
  const { header, choices, roles, grid, others } = sheet;
  const numbered = choices.map(({ column }) => column);
  const isInOrder = choices.every(
    ({ column, number }, k) => k === 0 || (column > numbered[k - 1] && number > choices[k - 1].number),
  );
  if (roles.partner || roles.list || !isInOrder) return sheet;
  const isWords = (column: number): boolean => !cellsIn(sheet, column).some(isNumeric);
  const wording = (column: number): string => wordingOf(cellAt(header, column));
  const bare = others.filter((column) => /^#?\d+$/.test(cellAt(header, column)));
  const candidates = [
    ...others.filter((column) => mayHeadChoices(cellAt(header, column))).slice(0, MOST_COLUMNS),
    ...[...(roles.rank ?? []), ...grid, ...bare].slice(0, MOST_COLUMNS).filter(isWords),
  ];
  // A column goes with its series, so that a slip in a column with few names is still reported.
  const series = new Set(
    candidates.filter((column) => shareOfNames(sheet, column, isName) > 0.5).map(wording),
  );
  const found = candidates.filter((column) => series.has(wording(column)));
  // Numbers under "Preferred group size" may be ids by chance.
  const isSeries = new Set([...numbered, ...found].map(wording)).size === 1;
  const taken = found.filter((column) => isSeries || isWords(column));
  if (
    taken.length === 0 ||
    grid.some((column) => !isWords(column) && isName(gridOf(header.cells[column])?.name ?? ''))
  )
    return sheet;
  const isFree = (column: number): boolean => !taken.includes(column);
  const rank = roles.rank?.filter(isFree);
  const all = {
    ...sheet,
    choices: [...numbered, ...taken].sort((a, b) => a - b).map((column, k) => ({ column, number: k + 1 })),
    roles: { ...roles, rank: rank?.length ? rank : undefined },
    grid: grid.filter(isFree),
    others: others.filter(isFree),
  };
  const settled = numbered.length === 0 ? withWholeLists(all) : all;
  for (const column of isSeries || settled !== all ? [] : taken)
    notes.warn('CHOICE_ASSUMED', assumed, () => `${describeColumn(sheet, column)} (${sheet.table.place})`);
  return settled;
}

/** Columns of which nobody fills more than one hold whole lists, as a form's ranking questions give them. */
function withWholeLists(sheet: Sheet): Sheet {
  const columns = sheet.choices.map(({ column }) => column);
  const isOneEach = sheet.rows.every((row) => columns.filter((k) => cellAt(row, k) !== '').length < 2);
  if (columns.length === 0 || !isOneEach) return sheet;
  return { ...sheet, choices: [], roles: { ...sheet.roles, list: columns } };
}

/** The sheets with the columns settled that their headers alone could not settle. */
export function withContents(sheets: readonly Sheet[], options: ReadOptions, notes: Notes): Sheet[] {
  const isName = nameFinder(sheets);
  return sheets.map((found) => {
    const { layout, headerRow, idColumn, choiceColumns } = options;
    if (layout === 'matrices' || layout === 'numbered' || options.bareMatrix) return found;
    const sheet = headerRow === undefined && idColumn !== undefined ? withoutHeader(found, isName) : found;
    if (choiceColumns !== undefined) return layout === 'form' ? sheet : withWholeLists(sheet);
    const sure = withoutFalseChoices(withPartner(withDashedGrid(sheet, isName)), isName, notes);
    return withUnnumberedChoices(sure, isName, notes);
  });
}
