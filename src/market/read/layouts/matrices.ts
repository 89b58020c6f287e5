import { Directory } from '../../directory.js';
import type { Draft } from '../../draft.js';
import { fold } from '../../ids.js';
import { NONE } from '../../market.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { mentions, sideMentioned, sideNameIn, usableNames } from '../side-names.js';
import { type Attributes, readAttributes } from '../tables/attributes.js';
import type { Matrix } from '../tables/matrix.js';
import { cellAt, placeIn } from '../tables/table.js';
import { numberReader } from '../tables/values.js';
import { noteRespelt, ratedDraft, type RatedSide, type Rating } from './rated.js';
import { SCALE_SAMPLE, scaleOf } from './scale.js';

type Axis = 'rows' | 'columns';

const across = (axis: Axis): Axis => (axis === 'rows' ? 'columns' : 'rows');
const idsOn = (matrix: Matrix, axis: Axis): readonly string[] =>
  axis === 'rows' ? matrix.rowIds : matrix.columnIds;

function placeOn({ sheet, labelColumn, columns }: Matrix, axis: Axis, person: number): string {
  const { table, header, rows } = sheet;
  return axis === 'rows'
    ? placeIn(table, rows[person], labelColumn)
    : placeIn(table, header, columns[person]);
}

/** The sides that a corner such as "mentor \ mentee" names: the rows', then the columns'. Either may be empty. */
function cornerOf({ sheet, labelColumn }: Matrix): [rows: string, columns: string] {
  const [rows, columns = ''] = cellAt(sheet.header, labelColumn).split(/[\\/]/, 2);
  return [sideNameIn(rows), sideNameIn(columns)];
}

/** Whether the second matrix has the first one's columns as its rows. */
function isTransposed(first: Matrix, second: Matrix, { secondMatrix }: ReadOptions): boolean {
  if (secondMatrix) return secondMatrix === 'transposed';
  const shared = (own: readonly string[], theirs: readonly string[]): number => {
    const known = new Set(own.map(fold));
    return theirs.filter((id) => known.has(fold(id))).length;
  };
  const same = shared(first.rowIds, second.rowIds) + shared(first.columnIds, second.columnIds);
  const transposed = shared(first.rowIds, second.columnIds) + shared(first.columnIds, second.rowIds);
  if (same !== transposed) return transposed > same;
  if (same === 0) {
    const [{ table, header }, { place }] = [second.sheet, first.sheet.table];
    refuse(
      placeIn(table, header),
      `This reads as a matrix of scores, but has no name in common with ${place}. Both need the names of one side ` +
        'in the header and those of the other in the first column. See also --header-row and --layout.',
    );
  }

  const [[rows, columns], [secondRows]] = [cornerOf(first), cornerOf(second)];
  if (columns !== '' && mentions(secondRows, rows) !== mentions(secondRows, columns))
    return mentions(secondRows, columns);
  return refuse(
    second.sheet.table.place,
    `The labels do not show whether this matrix has the same rows as ${first.sheet.table.place} or is transposed. ` +
      'Say which with --second-matrix same or --second-matrix transposed.',
  );
}

/** In "scores for mentors" and "ratings of mentees", the side named may not have given them. */
const isAbout = (label: string): boolean => /(^|[^a-z])(of|for)[^a-z]/i.test(label);

/** Who gave the first matrix's numbers: as the names of the files say, or else the people in its rows. */
function firstAxis(
  first: Matrix,
  second: Matrix,
  transposed: boolean,
  options: ReadOptions,
  notes: Notes,
): Axis {
  if (options.firstMatrixBy) return options.firstMatrixBy;
  const [left, right] = cornerOf(first);
  const giver = ({ sheet }: Matrix): string | null => {
    const { label } = sheet.table;
    const by = /(?:^|[^a-z])(?:by|from)[^a-z](.*)/i.exec(label)?.[1];
    return by === undefined && isAbout(label) ? null : sideMentioned(by ?? label, { left, right });
  };
  const [byFirst, bySecond] = [giver(first), giver(second)];
  if (byFirst !== bySecond) return byFirst === 'left' || bySecond === 'right' ? 'rows' : 'columns';
  const { label } = first.sheet.table;
  if (!transposed || (isAbout(label) && mentions(label, left))) {
    const summary = (): string =>
      'Nothing says whose numbers are whose, so the first matrix was taken as given by its rows (see --first-matrix-by)';
    notes.warn('MATRIX_ORDER_ASSUMED', summary, () => first.sheet.table.place);
  }
  return 'rows';
}

/** For each person on an axis of the first matrix, where the second has that person. Both must have everybody. */
function align(
  first: Matrix,
  axis: Axis,
  second: Matrix,
  secondAxis: Axis,
  name: string,
  notes: Notes,
): number[] {
  const ids = idsOn(first, axis);
  const directory = new Directory(ids);
  const found = ids.map(() => NONE);
  let isComplete = true;
  idsOn(second, secondAxis).forEach((id, k) => {
    const person = directory.find(id);
    if (person !== NONE && found[person] === NONE) {
      found[person] = k;
      if (id !== ids[person]) noteRespelt(id, ids[person], placeOn(second, secondAxis, k), notes);
      return;
    }
    isComplete = false;
    const message =
      person === NONE
        ? `${directory.whyNot(id, name)} Both matrices must have the same people.`
        : `${quote(id)} is defined twice: here and at ${placeOn(second, secondAxis, found[person])}.`;
    notes.problem(placeOn(second, secondAxis, k), message);
  });
  ids.forEach((id, person) => {
    const earliest = directory.exact.get(id) ?? person;
    if (earliest !== person) {
      const message = `${quote(id)} is defined twice: here and at ${placeOn(first, axis, earliest)}.`;
      notes.problem(placeOn(first, axis, person), message);
    } else if (found[person] === NONE && isComplete) {
      notes.problem(
        placeOn(first, axis, person),
        `${quote(id)} is missing from ${second.sheet.table.place}.`,
      );
    }
  });
  return found;
}

/** Where a side stands in a matrix: on which axis, and where along it each of its people is. */
interface Standing {
  readonly matrix: Matrix;
  readonly axis: Axis;
  readonly order: readonly number[];
}

function attributesIn(
  { matrix: { sheet }, axis, order }: Standing,
  options: ReadOptions,
  notes: Notes,
): Attributes {
  return axis === 'rows'
    ? readAttributes(
        sheet,
        order.map((row) => [sheet.rows[row]]),
        options,
        notes,
      )
    : {};
}

function numbersBy(
  { matrix, axis, order }: Standing,
  options: ReadOptions,
  notes: Notes,
): Pick<RatedSide, 'values' | 'ratings' | 'placeOfChoice'> {
  const { table, header, rows } = matrix.sheet;
  const titles = table.rows.filter(({ number }) => number < header.number).flatMap(({ cells }) => cells);
  const label = [table.label, cellAt(header, matrix.labelColumn), ...titles].join(', ');
  const number = numberReader(table, matrix.columns, options, notes);
  const numbers = rows.map((row) =>
    Float64Array.from(matrix.columns, (column) => number(row, column) ?? NaN),
  );
  const partners = idsOn(matrix, across(axis));
  const cell = (person: number, at: number): [row: number, column: number] =>
    axis === 'rows' ? [order[person], at] : [at, order[person]];
  const cells = order.slice(0, SCALE_SAMPLE).map((_, person) =>
    partners.slice(0, 10 * SCALE_SAMPLE).map((_, at) => {
      const [row, column] = cell(person, at);
      return cellAt(rows[row], matrix.columns[column]);
    }),
  );
  return {
    values: scaleOf({ place: table.place, label, cells, usual: 'scores' }, options, notes),
    ratings: (person) => {
      const ratings: Rating[] = [];
      partners.forEach((id, at) => {
        const [row, column] = cell(person, at);
        if (!Number.isNaN(numbers[row][column])) ratings.push({ id, value: numbers[row][column], at });
      });
      return ratings;
    },
    placeOfChoice: (person, at) => {
      const [row, column] = cell(person, at);
      return placeIn(table, rows[row], matrix.columns[column]);
    },
  };
}

/** Two labelled matrices of scores, one by each side. The first one's rows are left, and its order is file order. */
export function matricesDraft(matrices: readonly Matrix[], options: ReadOptions, notes: Notes): Draft {
  const [first, second] = matrices;
  const transposed = isTransposed(first, second, options);
  const givers = firstAxis(first, second, transposed, options, notes);
  const secondAxis = (axis: Axis): Axis => (transposed ? across(axis) : axis);
  const [rowsCorner, columnsCorner] = cornerOf(first);
  const labelOf = (axis: Axis): string => sideNameIn((axis === givers ? first : second).sheet.table.label);
  const names = columnsCorner
    ? usableNames(rowsCorner, columnsCorner)
    : usableNames(labelOf('rows'), labelOf('columns'));

  const axes = ['rows', 'columns'] as const;
  const places = axes.map((axis, k) => align(first, axis, second, secondAxis(axis), names[k], notes));
  notes.stopIfProblems();

  const [left, right] = axes.map((axis, k): RatedSide => {
    const ids = idsOn(first, axis);
    const inFirst: Standing = { matrix: first, axis, order: ids.map((_, person) => person) };
    const inSecond: Standing = { matrix: second, axis: secondAxis(axis), order: places[k] };
    return {
      name: names[k],
      ids,
      ...attributesIn(inSecond, options, notes),
      ...attributesIn(inFirst, options, notes),
      ...numbersBy(axis === givers ? inFirst : inSecond, options, notes),
      placeOf: (person) => placeOn(first, axis, person),
    };
  });
  return ratedDraft('matrices', left, right, options, notes);
}
