/** An online form's export: a row a respondent, and a column for each person in a ranking grid. */

import { fold } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { quote, someOf } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { setColumns } from '../tables/column-options.js';
import { gridOf } from '../tables/headers.js';
import { senseOf } from '../tables/hints.js';
import { holdsNumbers, holdsWords } from '../tables/names.js';
import { markUsed, type Sheet, withRole } from '../tables/sheet.js';
import { finderOfSide, peopleOf, refusalsOf } from '../tables/side-people.js';
import type { SideRows } from '../tables/sides.js';
import { cellAt, placeIn } from '../tables/table.js';
import { meansBlank, ratingReader } from '../tables/values.js';
import type { RatedSide, Rating } from './rated.js';
import type { RowReader } from './rows.js';
import { checkNoWords, SCALE_SAMPLE, scaleOf } from './scale.js';

const nameIn = ({ header }: Sheet, column: number): string =>
  gridOf(cellAt(header, column))?.name ?? cellAt(header, column);

/** The columns of the question in which a side ranks the other. A form may have other grids, such as of weekdays. */
function gridOfSide({ sheet, rows }: SideRows, other: SideRows): number[] {
  const isName = finderOfSide(other);
  const questions = new Map<string, number[]>();
  for (const column of sheet.grid) {
    const question = fold(gridOf(cellAt(sheet.header, column))?.question ?? '');
    if (!questions.get(question)?.push(column)) questions.set(question, [column]);
  }
  const isAnswered = (column: number): boolean => rows.some((row) => !meansBlank(cellAt(row, column)));
  const answered = [...questions].filter(([, columns]) => columns.some(isAnswered));
  const about = answered.filter(([, columns]) => columns.some((column) => isName(nameIn(sheet, column))));
  const isAside = (question: string, column: number): boolean =>
    !sheet.asked.has(column) && senseOf(question, true) !== undefined;
  const fitting = about.filter(([question, [column]]) => !isAside(question, column));
  for (const [question, [column]] of about) if (isAside(question, column)) sheet.passedOver.add(column);
  const namesIn = fitting.map(([, columns]) => new Set(columns.map((column) => nameIn(sheet, column))));
  if (
    new Set(namesIn.flatMap((names) => [...names])).size < namesIn.reduce((sum, { size }) => sum + size, 0)
  ) {
    refuse(
      placeIn(sheet.table, sheet.header),
      `One side answers several questions about the same people: ${someOf(fitting.map(([question]) => quote(question)))}. ` +
        'List the columns that count with --choice-columns and --layout form.',
      fitting.slice(0, 8).map(([question]) =>
        setColumns(
          `Use ${quote(question)}`,
          sheet.table,
          fitting.flatMap(([each, columns]) => (each === question ? [] : columns)),
          'ignore',
        ),
      ),
    );
  }
  // With no question about the other side, the names in the answered ones are reported as unknown.
  const columns = (about.length > 0 ? fitting : answered.slice(0, 1)).flatMap(([, each]) => each);
  // Among numbers, a column such as "Remarks" may stand under the same question.
  const isRemark = (column: number): boolean =>
    !isName(nameIn(sheet, column)) && isAnswered(column) && holdsWords(sheet, column);
  return columns.some((column) => holdsNumbers(sheet, column))
    ? columns.filter((column) => !isRemark(column))
    : columns;
}

function formSide(own: SideRows, other: SideRows, options: ReadOptions, notes: Notes): RatedSide {
  const { sheet, rows } = own;
  const { table, header } = sheet;
  const columns = gridOfSide(own, other);
  const isName = finderOfSide(other);
  markUsed(sheet, columns, 'rating');
  // A form often describes whom it offers: "Xi (Biology)", "Xi - Biology".
  const names = columns.map((column) => {
    const full = nameIn(sheet, column);
    return [full, full.split(/ \(| [-–—] |[:,] /, 1)[0]].find(isName) ?? full;
  });
  // Two people with one short name are told apart by their descriptions, which then have to stay.
  const uses = new Map<string, number>();
  for (const each of names) uses.set(each, (uses.get(each) ?? 0) + 1);
  names.forEach((each, k) => (names[k] = uses.get(each) === 1 ? each : nameIn(sheet, columns[k])));
  const repeated = names.findIndex((each, k) => (uses.get(each) ?? 0) > 1 && names.indexOf(each) < k);
  if (repeated >= 0) {
    refuse(
      placeIn(table, header, columns[repeated]),
      `${quote(names[repeated])} heads several columns, so it is not clear which is their rating. ` +
        'List the columns that count with --choice-columns and --layout form, or give each choice one column of names.',
    );
  }
  // A ticked box holds its own label, and all that are ticked tie.
  const isTick = (cell: string, k: number): boolean =>
    /\p{L}/u.test(cell) && cell === nameIn(sheet, columns[k]);
  const cells = rows
    .slice(0, SCALE_SAMPLE)
    .map((row) => columns.map((column, k) => (isTick(cellAt(row, column), k) ? '1' : cellAt(row, column))));
  const place = placeIn(table, header, columns.at(0));
  checkNoWords({ place, cells }, options);
  const number = ratingReader(table, columns, options, notes);
  const ratings = rows.map((row) =>
    columns.flatMap((at, k): Rating[] => {
      const value = isTick(cellAt(row, at), k) ? 1 : number(row, at);
      return value === null || Number.isNaN(value) ? [] : [{ id: names[k], value, at }];
    }),
  );
  const question = gridOf(cellAt(header, columns.at(0)))?.question;
  return {
    ...refusalsOf(own, other),
    ...peopleOf(own, options, notes),
    values: scaleOf(
      { place, label: question ?? table.label, cells, usual: question === undefined ? 'unless-ranks' : null },
      options,
      notes,
    ),
    ratings: (person) => ratings[person],
    placeOfChoice: (_, column) => placeIn(table, header, column),
  };
}

export const formReader: RowReader = {
  prepare: (sheet, options) => {
    const listed = options.choiceColumns === undefined ? [] : [...sheet.choices.map(({ column }) => column)];
    const grid = listed.length > 0 ? listed : sheet.grid;
    if (grid.length > 0 && grid.every((column) => nameIn(sheet, column) !== ''))
      return withRole(withRole(sheet, sheet.grid, 'ignore'), grid, 'grid');
    const expected = 'A form\'s grid has a column for each person, headed like "Rank the mentees [Xi]".';
    return refuse(placeIn(sheet.table, sheet.header), expected);
  },
  named: (sheet, row, _, visit) => {
    for (const column of sheet.grid)
      if (!meansBlank(cellAt(row, column))) visit(nameIn(sheet, column), column);
  },
  side: formSide,
};
