import type { Draft } from '../../draft.js';
import { fold, tidyId } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { quote, someOf } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { readAttributes } from '../tables/attributes.js';
import { gridOf } from '../tables/headers.js';
import type { Sheet } from '../tables/sheet.js';
import { type Named, type SideRows, splitSides } from '../tables/sides.js';
import { cellAt, placeIn } from '../tables/table.js';
import { isNumeric, meansBlank, numberReader } from '../tables/values.js';
import { ratedDraft, type RatedSide, type Rating, withAbsentees } from './rated.js';
import { SCALE_SAMPLE, scaleOf } from './scale.js';

const nameIn = ({ header }: Sheet, column: number): string => gridOf(cellAt(header, column))?.name ?? '';

const named: Named = (sheet, row) =>
  sheet.grid.filter((column) => isNumeric(cellAt(row, column))).map((column) => nameIn(sheet, column));

/** The columns of the question in which a side ranks the other. A form may have other grids, such as of weekdays. */
function gridOfSide({ sheet, rows }: SideRows, other: SideRows): number[] {
  const others = new Set(other.rows.map((row) => fold(cellAt(row, other.idColumn))));
  const questions = new Map<string, number[]>();
  for (const column of sheet.grid) {
    const question = fold(gridOf(cellAt(sheet.header, column))?.question ?? '');
    if (!questions.get(question)?.push(column)) questions.set(question, [column]);
  }
  const isAnswered = (column: number): boolean => rows.some((row) => !meansBlank(cellAt(row, column)));
  const answered = [...questions].filter(([, columns]) => columns.some(isAnswered));
  const fitting = answered.filter(([, columns]) =>
    columns.some((column) => others.has(fold(nameIn(sheet, column)))),
  );
  const namesIn = fitting.map(([, columns]) => new Set(columns.map((column) => nameIn(sheet, column))));
  if (
    new Set(namesIn.flatMap((names) => [...names])).size < namesIn.reduce((sum, { size }) => sum + size, 0)
  ) {
    refuse(
      placeIn(sheet.table, sheet.header),
      `One side answers several questions about the same people: ${someOf(fitting.map(([question]) => quote(question)))}. ` +
        'List the columns that count with --choice-columns and --layout form.',
    );
  }
  // With no question about the other side, the names in the answered ones are reported as unknown.
  return (fitting.length > 0 ? fitting : answered.slice(0, 1)).flatMap(([, columns]) => columns);
}

function formSide(own: SideRows, other: SideRows, options: ReadOptions, notes: Notes): RatedSide {
  const { name, sheet, rows, idColumn } = own;
  const { table, header } = sheet;
  const columns = gridOfSide(own, other);
  const others = new Set(other.rows.map((row) => fold(cellAt(row, other.idColumn))));
  // A form often describes whom it offers: "Xi (Biology)", "Xi - Biology".
  const names = columns.map((column) => {
    const full = nameIn(sheet, column);
    return [full, full.split(/ \(| [-–—] |[:,] /, 1)[0]].find((each) => others.has(fold(each))) ?? full;
  });
  // Two people with one short name are told apart by their descriptions, which then have to stay.
  const uses = new Map<string, number>();
  for (const each of names) uses.set(each, (uses.get(each) ?? 0) + 1);
  names.forEach((each, k) => (names[k] = uses.get(each) === 1 ? each : nameIn(sheet, columns[k])));
  const number = numberReader(table, columns, options, notes);
  const ratings = rows.map((row) =>
    columns.flatMap((at, k): Rating[] => {
      const value = number(row, at);
      return value === null || Number.isNaN(value) ? [] : [{ id: names[k], value, at }];
    }),
  );
  const cells = rows.slice(0, SCALE_SAMPLE).map((row) => columns.map((column) => cellAt(row, column)));
  const label = gridOf(cellAt(header, columns.at(0)))?.question ?? '';
  return {
    name,
    ids: rows.map((row) => tidyId(cellAt(row, idColumn))),
    ...readAttributes(
      sheet,
      rows.map((row) => [row]),
      options,
      notes,
    ),
    values: scaleOf(
      { place: placeIn(table, header, columns.at(0)), label, cells, usual: null },
      options,
      notes,
    ),
    ratings: (person) => ratings[person],
    placeOf: (person) => placeIn(table, rows[person], idColumn),
    placeOfChoice: (_, column) => placeIn(table, header, column),
  };
}

/** An online form's export: a row a respondent, and a column for each person in a ranking grid. */
export function formDraft(found: readonly Sheet[], options: ReadOptions, notes: Notes): Draft {
  const sheets = found.map((sheet) => {
    const grid = options.choiceColumns === undefined ? sheet.grid : sheet.choices.map(({ column }) => column);
    if (grid.length > 0 && grid.every((column) => nameIn(sheet, column) !== '')) return { ...sheet, grid };
    const expected = 'A form\'s grid has a column for each person, headed like "Rank the mentees [Xi]".';
    return refuse(placeIn(sheet.table, sheet.header), expected);
  });
  const [leftRows, rightRows] = splitSides(sheets, named, options, notes);
  const left = formSide(leftRows, rightRows, options, notes);
  const right = formSide(rightRows, leftRows, options, notes);
  return ratedDraft(
    'form',
    withAbsentees(left, right, notes),
    withAbsentees(right, left, notes),
    options,
    notes,
  );
}
