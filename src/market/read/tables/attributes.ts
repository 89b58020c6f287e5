import type { DraftSide } from '../../draft.js';
import type { Notes } from '../../notes.js';
import { counted, quote } from '../../wording.js';
import { flagOf, type ReadOptions } from '../flags.js';
import { statedDirection } from './direction.js';
import { hintOf, wordsOf } from './headers.js';
import { COLUMN_OPTIONS, columnFor, describeColumn, type Sheet } from './sheet.js';
import { cellAt, placeIn, type Row } from './table.js';
import { isNumeric, isYesNo, numberReader, readYesNo } from './values.js';

export type Attributes = Pick<DraftSide, 'merit' | 'eligible' | 'capacity'>;

/** Each person's rows in a sheet: one as a rule, many in ratings, and none for somebody whom it leaves out. */
export type RowsByPerson = readonly (readonly Row[])[];

export const hasAttributes = ({ roles }: Sheet): boolean =>
  Boolean(roles.rank ?? roles.merit ?? roles.score ?? roles.eligible ?? roles.ineligible ?? roles.capacity);

/** Each person's value in a column, on which all of that person's rows must agree. */
function valuesIn<Value>(
  { table }: Sheet,
  people: RowsByPerson,
  column: number,
  read: (row: Row) => Value | null,
  notes: Notes,
): (Value | null)[] {
  return people.map((rows) => {
    let [first, value]: [Row | null, Value | null] = [null, null];
    for (const row of rows) {
      const another = read(row);
      if (another === null) continue;
      if (first === null) [first, value] = [row, another];
      else if (!Object.is(another, value)) {
        const earlier = `${quote(cellAt(first, column))} in row ${first.number}`;
        notes.problem(placeIn(table, row, column), `This differs from the same person's ${earlier}.`);
      }
    }
    return value;
  });
}

function readEligible(sheet: Sheet, people: RowsByPerson, notes: Notes): boolean[] | undefined {
  const positive = columnFor(sheet, 'eligible');
  const column = positive ?? columnFor(sheet, 'ineligible');
  if (column === undefined) return undefined;
  const answers = valuesIn(sheet, people, column, (row) => readYesNo(sheet.table, row, column, notes), notes);
  if (positive === undefined) return answers.map((answer) => answer !== true);
  if (answers.includes(true) && answers.includes(null) && !answers.includes(false)) {
    const summary = (): string => 'Only a "no" makes a person ineligible, so blanks count as eligible';
    notes.warn('BLANK_ELIGIBLE', summary, () => placeIn(sheet.table, sheet.header, column));
  }
  return answers.map((answer) => answer !== false);
}

function readCapacity(
  sheet: Sheet,
  people: RowsByPerson,
  options: ReadOptions,
  notes: Notes,
): number[] | undefined {
  const column = columnFor(sheet, 'capacity');
  if (column === undefined) return undefined;
  const number = numberReader(sheet.table, [column], options, notes);
  const read = (row: Row): number | null => {
    const seats = number(row, column);
    if (seats === null || Number.isNaN(seats)) return null;
    if (Number.isInteger(seats) && seats >= 1) return seats;
    const hint = seats === 0 ? ' To leave somebody out, put "no" in a column headed "eligible".' : '';
    const message = `A capacity must be a positive integer, but it is ${quote(cellAt(row, column))}.${hint}`;
    notes.problem(placeIn(sheet.table, row, column), message);
    return null;
  };
  return valuesIn(sheet, people, column, read, notes).map((seats) => seats ?? 1);
}

/** Whether numbers are 1, 2, 3 and so on, in any order. Ties may run 1, 1, 2 or 1, 1, 3. */
export const looksLikeRanks = (numbers: readonly number[]): boolean =>
  numbers
    .toSorted((a, b) => a - b)
    .every((number, k, all) => number === k + 1 || number === all[k - 1] || number === all[k - 1] + 1);

function readMerit(
  sheet: Sheet,
  people: RowsByPerson,
  eligible: readonly boolean[] | undefined,
  options: ReadOptions,
  notes: Notes,
): DraftSide['merit'] {
  if (options.merit !== undefined && options.merit !== 'lottery') return undefined;
  const { table, header } = sheet;
  const isFilled = (column: number | undefined): boolean =>
    people.some((rows) => rows.some((row) => cellAt(row, column) !== ''));
  const role = (['rank', 'merit', 'score'] as const).find((each) => isFilled(columnFor(sheet, each)));
  const column = role && columnFor(sheet, role);
  if (column === undefined) return undefined;

  const isWords = sheet.rows.every((row) => !isNumeric(cellAt(row, column)));
  if (isWords && sheet.rows.length > 1) {
    const message = `${describeColumn(sheet, column)} was taken for merit, but holds no number. Name another column`;
    notes.problem(
      placeIn(table, header, column),
      `${message} with --rank-column or --merit-column, or use --merit file-order.`,
    );
    return undefined;
  }
  const isAsked = options[role === 'rank' ? 'rankColumn' : 'meritColumn'] !== undefined;
  const stated = isAsked ? undefined : statedDirection(cellAt(header, column));
  const isRank = stated ? stated === 'ranks' : role === 'rank';
  const number = numberReader(table, [column], options, notes);
  const values = valuesIn(sheet, people, column, (row) => number(row, column), notes);
  const keys = values.map((value, person) => {
    if (value !== null) return isRank ? value : -value;
    const row = people[person].at(0);
    if (row && eligible?.[person] !== false) {
      const message =
        'The merit is missing. Fill it in, or take the order of the rows with --merit file-order.';
      notes.problem(placeIn(table, row, column), message);
    }
    return Infinity;
  });
  const isVague = wordsOf(cellAt(header, column)) === 'merit' && !isAsked;
  if (role === 'merit' && isVague && values.length > 1 && looksLikeRanks(keys.map((key) => -key))) {
    const summary = (): string =>
      'Merit was read as a score, higher being better; if 1 is best, use --rank-column';
    notes.warn('MAY_BE_RANKS', summary, () => placeIn(table, header, column));
  }
  const source = `the column ${describeColumn(sheet, column)} (${isRank ? 'lower' : 'higher'} is better)`;
  return { keys, source };
}

const unused = (count: number): string =>
  `${counted(count, 'column was', 'columns were')} not used, but may have been meant to be`;

/** Merit, eligibility or capacity under a header that is not understood must not be lost in silence. */
export function noteUnusedColumns(sheet: Sheet, options: ReadOptions, notes: Notes): void {
  const { header, rows, roles, others } = sheet;
  const merit = options.merit ?? roles.rank ?? roles.merit ?? roles.score;
  const known = {
    rank: merit,
    merit,
    eligible: roles.eligible ?? roles.ineligible,
    capacity: roles.capacity,
  };
  for (const column of [...(roles.group ?? []), ...others].slice(0, 200)) {
    const hint = hintOf(cellAt(header, column));
    if (hint === undefined || known[hint] !== undefined) continue;
    const cells = rows.slice(0, 100).flatMap((row) => cellAt(row, column) || []);
    if (2 * cells.filter(hint === 'eligible' ? isYesNo : isNumeric).length <= cells.length) continue;
    const flag = flagOf(COLUMN_OPTIONS[hint]);
    notes.warn(
      'UNUSED_COLUMN',
      unused,
      () => `${describeColumn(sheet, column)} (${sheet.table.place}; see ${flag})`,
    );
  }
}

/** What a sheet's columns say of each person, other than whom they prefer. It has only the fields found. */
export function readAttributes(
  sheet: Sheet,
  people: RowsByPerson,
  options: ReadOptions,
  notes: Notes,
): Attributes {
  const eligible = readEligible(sheet, people, notes);
  const capacity = readCapacity(sheet, people, options, notes);
  const merit = readMerit(sheet, people, eligible, options, notes);
  return { ...(eligible && { eligible }), ...(capacity && { capacity }), ...(merit && { merit }) };
}
