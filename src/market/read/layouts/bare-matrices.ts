import type { Draft } from '../../draft.js';
import type { Notes } from '../../notes.js';
import { type ReadRemedy, refuse } from '../../problems.js';
import type { ReadOptions } from '../flags.js';
import { sideNameIn, usableNames } from '../side-names.js';
import { gapsIn, placeIn, type Table } from '../tables/table.js';
import { numberReader } from '../tables/values.js';
import { type AnySide, noteOneMatrix, ratedDraft } from './rated.js';

const FOUR_WAYS =
  'A matrix with no labels can be read four ways: the choosers may be its rows or its columns, and their numbers ' +
  'may list partners in order or give each partner a rank. Say which with --bare-matrix rows-list, rows-rank, ' +
  'columns-list or columns-rank (for scores, rows-score or columns-score). ' +
  "If each row is a person's own number and then their list, use --layout lists or --id-column A.";

const WAYS: readonly ReadRemedy[] = [
  { label: "Each row is a person's number, then their list", options: { layout: 'lists' } },
  { label: 'Each row is a list', options: { bareMatrix: 'rows-list' } },
  { label: 'Each row gives every partner a rank', options: { bareMatrix: 'rows-rank' } },
  { label: 'Each row gives every partner a score', options: { bareMatrix: 'rows-score' } },
  { label: 'Each column is a list', options: { bareMatrix: 'columns-list' } },
  { label: 'Each column gives every partner a rank', options: { bareMatrix: 'columns-rank' } },
  { label: 'Each column gives every partner a score', options: { bareMatrix: 'columns-score' } },
];

/** One table may hold both matrices, with an empty row between them. */
function blocksOf(table: Table): Table[] {
  const gaps = gapsIn(table.rows);
  if (gaps.length !== 1) return [table];
  return [table.rows.slice(0, gaps[0]), table.rows.slice(gaps[0])].map((rows) => ({ ...table, rows }));
}

/** The numbers of each chooser, NaN for a blank, and the place of each. */
interface Lines {
  readonly numbers: readonly (readonly number[])[];
  readonly placeOf: (person: number, at: number) => string;
}

function linesOf(table: Table, byRows: boolean, options: ReadOptions, notes: Notes): Lines {
  const { rows } = table;
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const columns = Array.from({ length: width }, (_, column) => column);
  const number = numberReader(table, columns, options, notes);
  const numbers: number[][] = (byRows ? rows : columns).map(() => []);
  rows.forEach((row, k) => {
    row.cells.forEach(
      (_, column) => (numbers[byRows ? k : column][byRows ? column : k] = number(row, column) ?? NaN),
    );
  });
  return {
    numbers,
    placeOf: (person, at) => placeIn(table, rows[byRows ? person : at], byRows ? at : person),
  };
}

/** Unlabelled matrices, one by each side. People are numbered from 1, or from 0 if a list holds a 0. */
export function bareMatricesDraft(found: readonly Table[], options: ReadOptions, notes: Notes): Draft {
  if (options.bareMatrix === undefined) refuse(found[0].place, FOUR_WAYS, WAYS);
  const tables = found.length === 1 ? blocksOf(found[0]) : found;
  if (tables.length > 2) refuse(found[2].place, 'Each side gives one matrix, but this is a third.');
  const [axis, meaning] = options.bareMatrix.split('-');
  const lines = tables.map((table) => linesOf(table, axis === 'rows', options, notes));
  if (lines.length === 1) return oneBareMatrixDraft(tables[0], lines[0], meaning, options, notes);
  const holds = (side: number, number: number): boolean =>
    lines[side].numbers.some((own) => own.includes(number));
  const hasLast = holds(0, lines[1].numbers.length) || holds(1, lines[0].numbers.length);
  // A 0 beside the highest number cannot be a person, so it pads a short list.
  const base = meaning === 'list' && (holds(0, 0) || holds(1, 0)) && !hasLast ? 0 : 1;
  const names = usableNames(sideNameIn(tables[0].label), sideNameIn(tables[1].label));

  const [left, right] = lines.map((own, k) => bareSide(names[k], own, base, meaning));
  return draftOf(left, right, meaning, options, notes);
}

function bareSide(name: string, { numbers, placeOf }: Lines, base: number, meaning: string): AnySide {
  const people = {
    name,
    ids: numbers.map((_, person) => String(person + base)),
    placeOf: (person: number) => placeOf(person, 0),
    placeOfChoice: placeOf,
  };
  if (meaning === 'list') {
    return {
      ...people,
      list: (person, take) =>
        numbers[person].forEach((number, at) => {
          if (!Number.isNaN(number) && (number !== 0 || base === 0)) take(String(number), at, at);
        }),
    };
  }
  return {
    ...people,
    values: meaning === 'score' ? 'scores' : 'ranks',
    ratings: (person) =>
      numbers[person].flatMap((value, at) =>
        Number.isNaN(value) ? [] : [{ id: String(at + 1), value, at }],
      ),
  };
}

function draftOf(left: AnySide, right: AnySide, meaning: string, options: ReadOptions, notes: Notes): Draft {
  if (meaning === 'list' && options.merit === 'mean-score')
    refuse('--merit', 'A mean score needs scores, but these are lists.');
  return ratedDraft('matrices', left, right, options, notes);
}

/** With one matrix, the other side ranks nobody. It is a person for each place in a line, or each number listed. */
function oneBareMatrixDraft(
  table: Table,
  lines: Lines,
  meaning: string,
  options: ReadOptions,
  notes: Notes,
): Draft {
  const named = new Set<number>();
  for (const own of lines.numbers)
    own.forEach((number, at) => named.add(meaning === 'list' ? number : at + 1));
  const padded =
    lines.numbers.some((own) => own.indexOf(0) !== own.lastIndexOf(0)) ||
    lines.numbers.every((own) => !own.slice(0, -1).includes(0));
  const base = named.has(0) && !padded ? 0 : 1;
  const ids = [...named]
    .filter((number) => number >= base)
    .sort((a, b) => a - b)
    .map(String);
  noteOneMatrix(table.place, 'choosers', notes);
  const placeOf = (): string => table.place;
  const right = { name: 'right', ids, list: (): undefined => undefined, placeOf, placeOfChoice: placeOf };
  return draftOf(bareSide('left', lines, base, meaning), right, meaning, options, notes);
}
