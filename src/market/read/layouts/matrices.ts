import { Directory } from '../../directory.js';
import type { Draft } from '../../draft.js';
import { fold } from '../../ids.js';
import { NONE } from '../../market.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import {
  ABSENTEE_REMEDIES,
  DUPLICATE_ADVICE,
  DUPLICATE_REMEDIES,
  noteDropped,
  noteUnknown,
} from '../../settle.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { mentions, sideMentioned, sideNameIn, usableNames } from '../side-names.js';
import { readDetails } from '../tables/account.js';
import { type Attributes, readAttributes } from '../tables/attributes.js';
import type { Matrix } from '../tables/matrix.js';
import { cellAt, placeIn } from '../tables/table.js';
import { ratingReader } from '../tables/values.js';
import {
  type AnySide,
  noteOneMatrix,
  noteRespelt,
  ratedDraft,
  type RatedSide,
  type Rating,
} from './rated.js';
import { checkNoWords, SCALE_SAMPLE, scaleOf } from './scale.js';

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
    [
      { label: 'It has the same rows', options: { secondMatrix: 'same' } },
      { label: 'It is transposed', options: { secondMatrix: 'transposed' } },
    ],
  );
}

/** In "scores for mentors" and "ratings of mentees", the side named may not have given them. */
const isAbout = (label: string): boolean => /(^|[^a-z])(of|for)[^a-z]/i.test(label);

const BY_COLUMNS = {
  label: 'The people in its columns gave the numbers',
  options: { firstMatrixBy: 'columns' },
} as const;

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
    notes.warn(
      'MATRIX_ORDER_ASSUMED',
      summary,
      () => first.sheet.table.place,
      () => [BY_COLUMNS],
    );
  }
  return 'rows';
}

/** One side's people, and where each stands in the first matrix and in the second. */
interface Aligned {
  readonly ids: string[];
  readonly inFirst: number[];
  readonly inSecond: number[];
}

/** Both matrices must have everybody, unless --unknown says what becomes of those whom one lacks. */
function align(
  first: Matrix,
  axis: Axis,
  second: Matrix,
  secondAxis: Axis,
  name: string,
  { unknown }: ReadOptions,
  notes: Notes,
): Aligned {
  const ids = [...idsOn(first, axis)];
  const directory = new Directory(idsOn(first, axis));
  const [inFirst, inSecond] = [ids.map((_, person) => person), ids.map(() => NONE)];
  const isSettled = unknown === 'add' || unknown === 'drop';
  const twice = (id: string, place: string, earlier: string): void =>
    notes.problem(
      place,
      `${quote(id)} is defined twice: here and at ${earlier}. ${DUPLICATE_ADVICE}`,
      DUPLICATE_REMEDIES,
    );
  let isComplete = true;
  idsOn(second, secondAxis).forEach((id, k) => {
    const [person, place] = [directory.find(id), placeOn(second, secondAxis, k)];
    if (person !== NONE && inSecond[person] === NONE) {
      inSecond[person] = k;
      if (id !== ids[person]) noteRespelt(id, ids[person], place, notes);
    } else if (person !== NONE) twice(id, place, placeOn(second, secondAxis, inSecond[person]));
    else if (isSettled) {
      ids.push(id);
      inFirst.push(NONE);
      inSecond.push(k);
    } else {
      isComplete = false;
      noteUnknown(id, place, name, directory, notes);
    }
  });
  const kept = ids.flatMap((id, person) => {
    const place = (): string =>
      inFirst[person] === NONE ? placeOn(second, secondAxis, inSecond[person]) : placeOn(first, axis, person);
    const earliest = directory.exact.get(id) ?? person;
    if (earliest !== person) twice(id, place(), placeOn(first, axis, earliest));
    if (earliest !== person || (inFirst[person] !== NONE && inSecond[person] !== NONE)) return [person];
    if (unknown === 'drop') noteDropped(id, place, notes);
    else if (unknown === 'add') notes.settled('NO_ANSWERS', inOneMatrix, () => `${quote(id)} (${place()})`);
    else if (isComplete) {
      const message = `${quote(id)} is missing from ${second.sheet.table.place}. If they did not answer, use --unknown drop or --unknown add.`;
      notes.problem(place(), message, ABSENTEE_REMEDIES);
    }
    return unknown === 'drop' ? [] : [person];
  });
  return {
    ids: kept.map((k) => ids[k]),
    inFirst: kept.map((k) => inFirst[k]),
    inSecond: kept.map((k) => inSecond[k]),
  };
}

const inOneMatrix = (count: number): string =>
  `${counted(count, 'person is', 'people are')} in one matrix only, and read as blank in the other`;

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
  if (axis !== 'rows') return {};
  const rows = order.map((row) => sheet.rows.at(row === NONE ? Infinity : row));
  const attributes = readAttributes(
    sheet,
    rows.map((row) => (row ? [row] : [])),
    options,
    notes,
  );
  const details = readDetails(sheet, rows);
  return { ...attributes, ...(details && { details }) };
}

function numbersBy(
  { matrix, axis, order }: Standing,
  options: ReadOptions,
  notes: Notes,
  usual: 'scores' | 'unless-ranks' = 'scores',
): Pick<RatedSide, 'values' | 'ratings' | 'placeOfChoice'> {
  const { table, header, rows } = matrix.sheet;
  const titles = table.rows.filter(({ number }) => number < header.number).flatMap(({ cells }) => cells);
  const label = [table.label, cellAt(header, matrix.labelColumn), ...titles].join(', ');
  const partners = idsOn(matrix, across(axis));
  const cell = (person: number, at: number): [row: number, column: number] =>
    axis === 'rows' ? [order[person], at] : [at, order[person]];
  const cells = order.slice(0, SCALE_SAMPLE).map((own, person) =>
    partners.slice(0, own === NONE ? 0 : 10 * SCALE_SAMPLE).map((_, at) => {
      const [row, column] = cell(person, at);
      return cellAt(rows[row], matrix.columns[column]);
    }),
  );
  checkNoWords({ place: table.place, cells }, options);
  const number = ratingReader(table, matrix.columns, options, notes);
  const numbers = rows.map((row) =>
    Float64Array.from(matrix.columns, (column) => number(row, column) ?? NaN),
  );
  return {
    values: scaleOf({ place: table.place, label, cells, usual }, options, notes),
    ratings: (person) => {
      const ratings: Rating[] = [];
      if (order[person] === NONE) return ratings;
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
  const places = axes.map((axis, k) =>
    align(first, axis, second, secondAxis(axis), names[k], options, notes),
  );
  notes.stopIfProblems();

  const [left, right] = axes.map((axis, k): RatedSide => {
    const { ids } = places[k];
    const inFirst: Standing = { matrix: first, axis, order: places[k].inFirst };
    const inSecond: Standing = { matrix: second, axis: secondAxis(axis), order: places[k].inSecond };
    return {
      name: names[k],
      ids,
      ...attributesIn(inSecond, options, notes),
      ...attributesIn(inFirst, options, notes),
      ...numbersBy(axis === givers ? inFirst : inSecond, options, notes),
      placeOf: (person) =>
        inFirst.order[person] === NONE
          ? placeOn(second, inSecond.axis, inSecond.order[person])
          : placeOn(first, axis, inFirst.order[person]),
    };
  });
  return ratedDraft('matrices', left, right, options, notes);
}

/** One matrix alone: its rows rank its columns, who rank nobody. */
export function matrixDraft(matrix: Matrix, options: ReadOptions, notes: Notes): Draft {
  const { table } = matrix.sheet;
  const givers = options.firstMatrixBy ?? 'rows';
  const [rowsCorner, columnsCorner] = cornerOf(matrix);
  const names = usableNames(rowsCorner || sideNameIn(table.label) || 'left', columnsCorner || 'right');
  noteOneMatrix(table.place, givers, notes, givers === 'rows' ? [BY_COLUMNS] : []);
  const [left, right] = (['rows', 'columns'] as const).map((axis, k): AnySide => {
    const ids = idsOn(matrix, axis);
    const standing: Standing = { matrix, axis, order: ids.map((_, person) => person) };
    const placeOf = (person: number): string => placeOn(matrix, axis, person);
    const people = { name: names[k], ids, ...attributesIn(standing, options, notes), placeOf };
    if (axis === givers) return { ...people, ...numbersBy(standing, options, notes, 'unless-ranks') };
    return { ...people, list: () => undefined, placeOfChoice: placeOf };
  });
  return ratedDraft('matrices', left, right, options, notes);
}
