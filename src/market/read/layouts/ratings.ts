/** A row a rating: who gave it, to whom, and the number. */

import { Directory } from '../../directory.js';
import { fold, tidyId } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { type ReadRemedy, refuse } from '../../problems.js';
import { DUPLICATE_REMEDIES } from '../../settle.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { readAttributes } from '../tables/attributes.js';
import { headersOf, referenceTo } from '../tables/column-options.js';
import { roleOf } from '../tables/headers.js';
import { holdsNumbers, sampleOf } from '../tables/names.js';
import { withoutRepeats } from '../tables/repeats.js';
import { columnFor, describeColumn, markUsed, type Sheet } from '../tables/sheet.js';
import type { SideRows } from '../tables/sides.js';
import { cellAt, placeIn, type Row } from '../tables/table.js';
import { ratingReader, readYesNo } from '../tables/values.js';
import { noteRespelt, type RatedSide, type Rating, slipFor } from './rated.js';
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

const near = (count: number): string =>
  `${counted(count, 'name that nobody rates is', 'names that nobody rates are')} nearly another's, but read as somebody else`;

/** Each person's rows. Spellings that differ only in case are one person, unless the other side rates both. */
function rowsByPerson(
  { sheet, rows, idColumn }: SideRows,
  other: SideRows,
  notes: Notes,
): Map<string, Row[]> {
  const partner = other.mentions ? undefined : other.sheet.roles.partner?.[0];
  const rated = new Set(other.rows.map((row) => tidyId(cellAt(row, partner))));
  const people = new Map<string, Row[]>();
  const firstSpelling = new Map<string, string>();
  const bySpelling = new Map<string, Row[]>();
  for (const row of rows) {
    const id = tidyId(cellAt(row, idColumn));
    let own = bySpelling.get(id);
    if (!own) {
      const first = firstSpelling.get(fold(id));
      if (first === undefined) firstSpelling.set(fold(id), id);
      else if (!rated.has(first) || !rated.has(id)) {
        own = people.get(first);
        noteRespelt(id, first, placeIn(sheet.table, row, idColumn), notes);
      }
      if (!own) people.set(id, (own = []));
      bySpelling.set(id, own);
    }
    own.push(row);
  }
  // A slip in one of a person's rows would make a second person, whom nobody rates.
  let directory: Directory | undefined;
  for (const [id, [row]] of people) {
    if (rated.has(id)) continue;
    directory ??= new Directory([...people.keys()].filter((each) => rated.has(each)));
    const meant = slipFor(id, directory);
    if (meant !== null)
      notes.warn(
        'NEAR_NAME',
        near,
        () => `${quote(id)} and ${quote(meant)} (${placeIn(sheet.table, row, idColumn)})`,
        () => [{ label: `Read ${id} as ${meant}`, options: { rename: [`${id}=${meant}`] } }],
      );
  }
  return people;
}

const nameless = (count: number): string =>
  `${counted(count, 'rating names', 'ratings name')} nobody, and left out`;
const zeros = (count: number): string =>
  `${counted(count, 'rating is', 'ratings are')} 0, which turns a partner down (unless --zero acceptable)`;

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
  const people = rowsByPerson(
    { ...own, rows: withoutRepeats(rest, own.rows, pairOf, describe, options, notes) },
    other,
    notes,
  );
  const rowsOf = [...people.values()];
  const cells = rowsOf.slice(0, SCALE_SAMPLE).map((rows) => rows.map((row) => cellAt(row, column)));
  const place = placeIn(table, header, column);
  checkNoWords({ place, cells }, options);
  const number =
    column === undefined ? (row: Row): number => row.number : ratingReader(table, [column], options, notes);
  if (column === undefined) notes.warn('ORDER_ASSUMED', inOrder, () => table.place);

  const ratings = rowsOf.map((rows) => {
    const given = new Map<string, Rating>();
    const all: Rating[] = [];
    rows.forEach((row, at) => {
      const [id, value] = [tidyId(cellAt(row, partner)), number(row, column)];
      if (value === null || Number.isNaN(value)) return;
      if (id === '') return notes.warn('NO_PARTNER', nameless, () => placeIn(table, row, partner));
      if (value === 0 && !options.zero && !options.scale)
        notes.warn(
          'ZERO_RATING',
          zeros,
          () => placeIn(table, row, column),
          () => [{ label: '0 is a score like any other', options: { zero: 'acceptable' } }],
        );
      const rating = { id, value, at, isRefused: readYesNo(table, row, accept, notes) === false };
      const earlier = given.get(id);
      if (!earlier) given.set(id, rating);
      else if ((column !== undefined && earlier.value !== value) || earlier.isRefused !== rating.isRefused) {
        const message = `${quote(id)} has another rating from the same person in row ${rows[earlier.at].number}.`;
        notes.problem(
          placeIn(table, row, column),
          `${message} Keep one with --duplicates first or --duplicates last, or choose rows with --where.`,
          DUPLICATE_REMEDIES,
        );
      }
      all.push(rating);
    });
    return all;
  });
  const label = cellAt(header, column);
  const usual = roleOf(label) !== undefined || rest.asked.has(column ?? -1) ? 'scores' : 'unless-ranks';
  return {
    name: own.name,
    ids: [...people.keys()],
    ...readAttributes(rest, rowsOf, options, notes),
    values: column === undefined ? 'ranks' : scaleOf({ place, label, cells, usual }, options, notes),
    ratings: (person) => ratings[person],
    placeOf: (person) => placeIn(table, rowsOf[person][0], own.idColumn),
    placeOfChoice: (person, at) => placeIn(table, rowsOf[person][at], partner),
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
