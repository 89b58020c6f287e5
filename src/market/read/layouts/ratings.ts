/** A row a rating: who gave it, to whom, and the number. */

import { fold } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { type ReadRemedy, refuse } from '../../problems.js';
import { DUPLICATE_REMEDIES } from '../../settle.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { longestOf } from '../numbered-side.js';
import { hasAttributes, readAttributes } from '../tables/attributes.js';
import { codeAt, PerText } from '../tables/cells.js';
import { headersOf, referenceTo } from '../tables/column-options.js';
import { roleOf } from '../tables/headers.js';
import { holdsNumbers, sampleOf } from '../tables/names.js';
import { withoutRepeats } from '../tables/repeats.js';
import { columnFor, describeColumn, markUsed, type Sheet } from '../tables/sheet.js';
import type { SideRows } from '../tables/sides.js';
import { cellAt, placeIn, type Row, type Table } from '../tables/table.js';
import { ratingReader, readYesNo } from '../tables/values.js';
import type { RatedSide, Rating } from './rated.js';
import { partnersIn, type Raters, ratersOf } from './raters.js';
import type { RowReader } from './rows.js';
import { checkNoWords, SCALE_SAMPLE, scaleOf } from './scale.js';

function partnerColumn(sheet: Sheet): number {
  return (
    columnFor(sheet, 'partner') ??
    refuse(
      placeIn(sheet.table, sheet.header),
      `No column for the person rated was found among ${headersOf(sheet.header)}. Name it with --partner-column.`,
    )
  );
}

/** The column of ratings, and the sheet without it. A lone "rank" column is the rating here, not merit. */
function takeRatingColumn(sheet: Sheet, options: ReadOptions): [column: number | undefined, rest: Sheet] {
  const { table, header, others } = sheet;
  const score = columnFor(sheet, 'score');
  const column = score ?? (options.rankColumn === undefined ? columnFor(sheet, 'rank') : undefined);
  if (column !== undefined)
    return [
      column,
      { ...sheet, roles: { ...sheet.roles, [score === undefined ? 'rank' : 'score']: undefined } },
    ];
  const filled = others.slice(0, 100).filter((each) => sampleOf(sheet, each).length > 0);
  // With nothing but the two names, the order of the rows is the order of the list.
  if (filled.length === 0 && !sheet.roles.rank && !sheet.roles.merit) return [undefined, sheet];
  const numbers = filled.filter((each) => holdsNumbers(sheet, each)).slice(0, 8);
  const remedyFor = (own: number): ReadRemedy => {
    const back = numbers.length === 2 ? numbers.find((each) => each !== own) : undefined;
    const label = `The rater gave ${describeColumn(sheet, own)}${back === undefined ? '' : `, and the partner ${describeColumn(sheet, back)}`}`;
    const settings = [
      `${referenceTo(table, own)}=score`,
      ...(back === undefined ? [] : [`${referenceTo(table, back)}=returned`]),
    ];
    return { label, options: { column: settings } };
  };
  return refuse(
    placeIn(table, header),
    `No column of scores was found among ${headersOf(header)}. Name it with --score-column. ` +
      'If another has the rating that the partner gives back, add --column COLUMN=returned.',
    numbers.map(remedyFor),
  );
}

/** Where a row has both people's ratings, the sheet as the partners' own: with the two names the other way round. */
export function returnedRatings(sheet: Sheet): Sheet | undefined {
  const { table, roles } = sheet;
  if (!roles.returned || !roles.partner) return undefined;
  markUsed(sheet, roles.returned, 'returned');
  const turned = { id: roles.partner, partner: roles.id, score: roles.returned };
  return { ...sheet, table: { ...table }, roles: turned, others: [], used: new Map() };
}

const inOrder = (): string =>
  "There is no column of scores or ranks, so each person's rows were read as their list, best first";

const nameless = (count: number): string =>
  `${counted(count, 'rating names', 'ratings name')} nobody, and left out`;
const zeros = (count: number): string =>
  `${counted(count, 'rating is', 'ratings are')} 0, which turns a partner down (unless --zero acceptable)`;

/** The columns that make a rating. Without one of numbers, the order of the rows is the order of the list. */
interface RatingColumns {
  readonly partner: number;
  readonly column: number | undefined;
  readonly accept: number | undefined;
}

const [NO_RATING, RATING, REFUSAL] = [0, 1, 2];

/** Reads and checks every row once. What it found is kept in arrays, since there can be millions of ratings. */
function readRatings(
  table: Table,
  { ids, rows, start }: Raters,
  { partner, column, accept }: RatingColumns,
  options: ReadOptions,
  notes: Notes,
): Pick<RatedSide, 'ratings' | 'coded' | 'eachFirst'> {
  const { texts } = table;
  const number = column === undefined ? undefined : ratingReader(table, [column], options, notes);
  const { ids: partners, codes } = partnersIn(table, rows, partner);
  const nobody = partners.all.indexOf('');
  /** By the code of its cell. A cell with no number is read each time, for its warning or its problem. */
  const numbers: number[] = [];
  const numberAt = new PerText(texts, () => numbers.push(NaN) - 1);
  const answers = new Map<string, boolean>();

  /** For each row: its place among those numbers, and what kind of rating it is. */
  const values = new Int32Array(rows.length);
  // In a loop of its own, where the waits for rows that lie far apart overlap.
  for (let k = 0; column !== undefined && k < rows.length; k++) values[k] = codeAt(texts, rows[k], column);
  const kinds = new Uint8Array(rows.length).fill(NO_RATING);
  const valueAt = (k: number): number => (column === undefined ? rows[k].number : numbers[values[k]]);
  /** For each partner, one more than the row in which the latest rater first names them. */
  const latest = new Int32Array(partners.all.length);
  const firsts: number[] = [];

  const refusesIn = (row: Row): boolean => {
    const answer = answers.get(cellAt(row, accept)) ?? readYesNo(table, row, accept, notes);
    if (answer !== null) answers.set(cellAt(row, accept), answer);
    return answer === false;
  };
  const noteZero = (row: Row): void =>
    notes.warn(
      'ZERO_RATING',
      zeros,
      () => placeIn(table, row, column),
      () => [{ label: '0 is a score like any other', options: { zero: 'acceptable' } }],
    );
  const noteNameless = (row: Row): void =>
    notes.warn('NO_PARTNER', nameless, () => placeIn(table, row, partner));
  const checkAgrees = (k: number, earlier: number): void => {
    if ((column === undefined || valueAt(earlier) === valueAt(k)) && kinds[earlier] === kinds[k]) return;
    const message = `${quote(partners.all[codes[k]])} has another rating from the same person in row ${rows[earlier].number}.`;
    notes.problem(
      placeIn(table, rows[k], column),
      `${message} Keep one with --duplicates first or --duplicates last, or choose rows with --where.`,
      DUPLICATE_REMEDIES,
    );
  };
  const readRow = (k: number, person: number): void => {
    const row = rows[k];
    if (column !== undefined) {
      const at = (values[k] = numberAt.of(values[k]));
      if (Number.isNaN(numbers[at])) numbers[at] = number?.(row, column) ?? NaN;
      if (Number.isNaN(numbers[at])) return;
    }
    const code = codes[k];
    if (code === nobody) return noteNameless(row);
    if (valueAt(k) === 0 && !options.zero && !options.scale) noteZero(row);
    kinds[k] = accept !== undefined && refusesIn(row) ? REFUSAL : RATING;
    if (latest[code] > start[person]) return checkAgrees(k, latest[code] - 1);
    if (latest[code] === 0) firsts.push(person, k);
    latest[code] = k + 1;
  };
  for (let person = 0; person < ids.length; person++)
    for (let k = start[person]; k < start[person + 1]; k++) readRow(k, person);

  return {
    ratings: (person) => {
      const all: Rating[] = [];
      for (let k = start[person]; k < start[person + 1]; k++) {
        if (kinds[k] === NO_RATING) continue;
        all.push({
          id: partners.all[codes[k]],
          value: valueAt(k),
          at: k - start[person],
          isRefused: kinds[k] === REFUSAL,
        });
      }
      return all;
    },
    coded: {
      longest: longestOf(start),
      idOf: (code) => partners.all[code],
      write: (person, into) => {
        let length = 0;
        for (let k = start[person]; k < start[person + 1]; k++) {
          if (kinds[k] === REFUSAL && valueAt(k) < 0) return null;
          if (kinds[k] !== RATING) continue;
          into.codes[length] = codes[k];
          into.levels[length++] = valueAt(k);
        }
        return length;
      },
    },
    eachFirst: (visit) => {
      for (let at = 0; at < firsts.length; at += 2) {
        const [person, k] = [firsts[at], firsts[at + 1]];
        visit(partners.all[codes[k]], person, k - start[person]);
      }
    },
  };
}

function ratingsSide(own: SideRows, other: SideRows, options: ReadOptions, notes: Notes): RatedSide {
  const { table, header } = own.sheet;
  const [column, rest] = takeRatingColumn(own.sheet, options);
  const [partner, accept] = [partnerColumn(rest), columnFor(rest, 'accept')];
  markUsed(rest, [column], 'score');
  markUsed(rest, [partner], 'partner');
  markUsed(rest, [accept], 'accept');
  const pairOf = (row: Row): string =>
    cellAt(row, partner) === '' ? '' : `${fold(cellAt(row, own.idColumn))}\n${fold(cellAt(row, partner))}`;
  const describe = (row: Row): string => `${cellAt(row, own.idColumn)} on ${cellAt(row, partner)}`;
  const raters = ratersOf(
    { ...own, rows: withoutRepeats(rest, own.rows, pairOf, describe, options, notes) },
    other,
    notes,
  );
  const { ids, rows, start } = raters;
  const rowsOf = (_: string, person: number): Row[] => rows.slice(start[person], start[person + 1]);
  const cells = ids
    .slice(0, SCALE_SAMPLE)
    .map(rowsOf)
    .map((given) => given.map((row) => cellAt(row, column)));
  const place = placeIn(table, header, column);
  checkNoWords({ place, cells }, options);
  if (column === undefined) notes.warn('ORDER_ASSUMED', inOrder, () => table.place);
  const ratings = readRatings(table, raters, { partner, column, accept }, options, notes);
  const label = cellAt(header, column);
  const usual = roleOf(label) !== undefined || rest.asked.has(column ?? -1) ? 'scores' : 'unless-ranks';
  return {
    name: own.name,
    ids,
    ...(hasAttributes(rest) && readAttributes(rest, ids.map(rowsOf), options, notes)),
    values: column === undefined ? 'ranks' : scaleOf({ place, label, cells, usual }, options, notes),
    ...ratings,
    placeOf: (person) => placeIn(table, rows[start[person]], own.idColumn),
    placeOfChoice: (person, at) => placeIn(table, rows[start[person] + at], partner),
  };
}

export const ratingsReader: RowReader = {
  prepare: (sheet, options) => {
    takeRatingColumn(sheet, options);
    partnerColumn(sheet);
    return sheet;
  },
  named: (sheet, row, _, visit) => {
    const column = partnerColumn(sheet);
    if (cellAt(row, column) !== '') visit(cellAt(row, column), column);
  },
  side: ratingsSide,
};
