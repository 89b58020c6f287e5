import type { DraftSide } from '../../draft.js';
import type { Notes } from '../../notes.js';
import { counted, quote } from '../../wording.js';
import { FRACTIONS } from '../beyond-model.js';
import type { ReadOptions } from '../flags.js';
import { setColumns } from './column-options.js';
import { statedDirection } from './direction.js';
import { wordsOf } from './headers.js';
import { hintOf, isSharedLimit } from './hints.js';
import { sampleOf } from './names.js';
import {
  columnFor,
  columnUsedAs,
  describeColumn,
  hasChoices,
  markUsed,
  type Sheet,
  withRole,
} from './sheet.js';
import { cellAt, placeIn, type Row } from './table.js';
import { isNumeric, numberReader, readYesNo } from './values.js';

export type Attributes = Pick<DraftSide, 'merit' | 'eligible' | 'capacity' | 'details'>;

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
  markUsed(sheet, [column], positive === undefined ? 'ineligible' : 'eligible');
  const answers = valuesIn(
    sheet,
    people,
    column,
    (row) => readYesNo(sheet.table, row, column, notes, positive === undefined),
    notes,
  );
  if (positive === undefined) return answers.map((answer) => answer !== true);
  if (answers.includes(true) && answers.includes(null) && !answers.includes(false)) {
    const summary = (): string => 'Only a "no" makes a person ineligible, so blanks count as eligible';
    notes.warn('BLANK_ELIGIBLE', summary, () => placeIn(sheet.table, sheet.header, column));
  }
  return answers.map((answer) => answer !== false);
}

const seats = (count: number): string =>
  `${counted(count, 'column was', 'columns were')} taken for capacities, though not headed so`;

const ONLY_SEATS =
  /^((upper )?quotas?|max|maximum|vacancies|openings|plätze|kapazität|capacité|capacidad|plazas|cupos|vagas|plaatsen)$/;

/** A column headed "Quota" or "Plätze" can hardly be anything but seats. In a table of places, nor can "Group size". */
export function withSeats(sheet: Sheet, notes: Notes): Sheet {
  const { table, header, roles, others } = sheet;
  const isPlaces = !hasChoices(sheet) && sheet.grid.length === 0;
  const columns = others.filter((column) => {
    const title = cellAt(header, column);
    const mayBeSeats =
      hintOf(title) === 'capacity' &&
      !/\b(age|grade|year|score|hours|cost|price|room)\b/.test(wordsOf(title));
    if (!ONLY_SEATS.test(wordsOf(title)) && !(isPlaces && mayBeSeats)) return false;
    const cells = sampleOf(sheet, column);
    return (
      !isSharedLimit(title, header.cells, columnUsedAs(sheet, 'name')) &&
      cells.length > 0 &&
      cells.every((cell) => /^\d+(\.0)?$/.test(cell))
    );
  });
  if (roles.capacity || columns.length !== 1) return sheet;
  const name = describeColumn(sheet, columns[0]);
  if (!sheet.used.has(columns[0]))
    notes.warn(
      'CAPACITY_ASSUMED',
      seats,
      () => `${name} (${table.place})`,
      () => [setColumns(`Only carry ${name} along`, table, columns, 'detail')],
    );
  return withRole(sheet, columns, 'capacity');
}

function readCapacity(
  sheet: Sheet,
  people: RowsByPerson,
  options: ReadOptions,
  notes: Notes,
): DraftSide['capacity'] {
  const { header, roles, asked } = sheet;
  const name = columnUsedAs(sheet, 'name');
  const mayBeShared = (roles.capacity?.length ?? 0) > 1 || /project|topic|title/i.test(cellAt(header, name));
  const shared = roles.capacity?.filter(
    (each) => mayBeShared && !asked.has(each) && isSharedLimit(header.cells[each], header.cells, name),
  );
  const column = columnFor(withRole(sheet, shared ?? []), 'capacity');
  if (column === undefined) return undefined;
  markUsed(sheet, [column], 'capacity');
  const number = numberReader(sheet.table, [column], options, notes);
  const read = (row: Row): number | null => {
    const fraction = /^(\d+)\/([1-9])$/.exec(cellAt(row, column).replace('½', '1/2'));
    const seats = fraction ? +fraction[1] / +fraction[2] : number(row, column);
    if (seats === null || Number.isNaN(seats)) return null;
    if (Number.isInteger(seats) && seats >= 0) return seats;
    const message = `A capacity must be a whole number, 0 or more, but it is ${quote(cellAt(row, column))}.${seats > 0 ? ` ${FRACTIONS}` : ''}`;
    notes.problem(placeIn(sheet.table, row, column), message);
    return null;
  };
  return valuesIn(sheet, people, column, read, notes).map((seats) => seats ?? undefined);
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
    column !== undefined && people.some((rows) => rows.some((row) => cellAt(row, column) !== ''));
  const role = (['rank', 'merit', 'score'] as const).find((each) => isFilled(columnFor(sheet, each)));
  const column = role && columnFor(sheet, role);
  if (column === undefined) return undefined;

  markUsed(sheet, [column], role === 'rank' ? 'rank' : 'merit');
  const isWords = sheet.rows.every((row) => !isNumeric(cellAt(row, column)));
  if (isWords && sheet.rows.length > 1) {
    const message = `${describeColumn(sheet, column)} was taken for merit, but holds no number. Name another column`;
    notes.problem(
      placeIn(table, header, column),
      `${message} with --rank-column or --merit-column, or use --merit file-order.`,
      [setColumns(`Only carry ${describeColumn(sheet, column)} along`, table, [column], 'detail')],
    );
    return undefined;
  }
  const isAsked = sheet.asked.has(column);
  const stated = isAsked ? undefined : statedDirection(cellAt(header, column));
  const isRank = stated ? stated === 'ranks' : role === 'rank';
  markUsed(sheet, [column], isRank ? 'rank' : 'merit');
  const number = numberReader(table, [column], options, notes);
  const values = valuesIn(sheet, people, column, (row) => number(row, column), notes);
  const keys = values.map((value, person) => {
    if (value !== null) return isRank ? value : -value;
    const row = people[person].at(0);
    if (row && eligible?.[person] !== false) {
      const message =
        'The merit is missing. Fill it in, or take the order of the rows with --merit file-order.';
      notes.problem(placeIn(table, row, column), message, [
        { label: 'Take the order of the rows', options: { merit: 'file-order' } },
      ]);
    }
    return Infinity;
  });
  const isVague = wordsOf(cellAt(header, column)) === 'merit' && !isAsked;
  if (role === 'merit' && isVague && values.length > 1 && looksLikeRanks(keys.map((key) => -key))) {
    const summary = (): string =>
      'Merit was read as a score, higher being better; if 1 is best, use --rank-column';
    notes.warn(
      'MAY_BE_RANKS',
      summary,
      () => placeIn(table, header, column),
      () => [setColumns('1 is best', table, [column], 'rank')],
    );
  }
  const source = `the column ${describeColumn(sheet, column)} (${isRank ? 'lower' : 'higher'} is better)`;
  return { keys, source };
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
