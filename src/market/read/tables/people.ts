import { Directory } from '../../directory.js';
import type { Draft } from '../../draft.js';
import { fold, tidyId } from '../../ids.js';
import { NONE } from '../../market.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { type Details, otherSide, type SideName, SIDES } from '../../roster.js';
import { noteDropped, noteUnknown, withAbsent, withMeritForSeats } from '../../settle.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { sideMentioned } from '../side-names.js';
import { readDetails } from './account.js';
import { hasAttributes, readAttributes, withSeats } from './attributes.js';
import { withoutRepeats } from './repeats.js';
import { markUsed, type Sheet } from './sheet.js';
import { cellAt, placeIn, type Row, type Table } from './table.js';

/** Whose a table is: by its header or its name, or else by which side its ids fit. */
function sideOfTable(
  draft: Draft,
  sheet: Sheet,
  idColumn: number,
  directories: Record<SideName, Directory>,
): SideName {
  const names = { left: draft.left.name, right: draft.right.name };
  const labelled =
    sideMentioned(cellAt(sheet.header, idColumn), names) ?? sideMentioned(sheet.table.label, names);
  if (labelled) return labelled;
  const [left, right] = SIDES.map((side) => {
    const found = sheet.rows.filter((row) => directories[side].find(cellAt(row, idColumn)) !== NONE).length;
    return 2 * found + (found === draft[side].ids.length ? 1 : 0);
  });
  if (left !== right) return left > right ? 'left' : 'right';
  return refuse(
    placeIn(sheet.table, sheet.header, idColumn),
    `These ids fit both sides alike. Head the column ${quote(names.left)} or ${quote(names.right)}, ` +
      'or name a column of sides with --side-column.',
  );
}

const skipped = (count: number): string =>
  `${counted(count, 'sheet is', 'sheets are')} in no known layout, and left out`;

export function noteIgnoredSheet({ place }: Table, notes: Notes): void {
  notes.warn('SHEET_IGNORED', skipped, () => place);
}

const leftOut = (count: number): string =>
  `${counted(count, 'person is', 'people are')} missing from a table of their side, and so eligible with one seat`;

const strangers = (count: number): string =>
  `${counted(count, 'row')} of details ${count === 1 ? 'is' : 'are'} about nobody in the market, and left out`;

function joinedDetails(earlier: Details | undefined, later: Details | undefined): Details | undefined {
  if (!earlier || !later) return earlier ?? later;
  const added = later.columns.flatMap((title, k) => (earlier.columns.includes(title) ? [] : [k]));
  return {
    columns: [...earlier.columns, ...added.map((k) => later.columns[k])],
    rows: later.rows.map((row, person) => [
      ...earlier.columns.map(
        (title, k) => earlier.rows[person]?.[k] ?? row[later.columns.indexOf(title)] ?? null,
      ),
      ...added.map((k) => row[k]),
    ]),
  };
}

/** Adds a table of people, such as one of capacities or of email addresses, to a market in any layout. */
export function withPeople(draft: Draft, sheet: Sheet, options: ReadOptions, notes: Notes): Draft {
  const { table, header, roles, others } = sheet;
  const directories = { left: new Directory(draft.left.ids), right: new Directory(draft.right.ids) };
  const knownIn = (column: number, side: SideName): number =>
    sheet.rows.slice(0, 1000).filter((row) => directories[side].find(cellAt(row, column)) !== NONE).length;
  const filled = others.filter((column) => cellAt(sheet.rows[0] ?? header, column) !== '');
  const candidates = [...(roles.id ?? []), ...(roles.contact ?? []), ...filled].slice(0, 20);
  const idColumn = candidates.find((column) => SIDES.some((side) => knownIn(column, side) > 0));
  if (idColumn === undefined && table.isOptional) {
    noteIgnoredSheet(table, notes);
    return draft;
  }
  if (idColumn === undefined && !hasAttributes(sheet))
    refuse(
      placeIn(table, header),
      'This table has no choices, and names nobody in the market. Name its columns with --column, or leave it out.',
    );
  const column =
    idColumn ??
    candidates.at(0) ??
    refuse(placeIn(table, header), 'No column of names was found. Name it with --id-column.');
  const names = { left: draft.left.name, right: draft.right.name };
  const sideColumn = roles.side?.find((each) =>
    sheet.rows.slice(0, 1000).some((row) => sideMentioned(cellAt(row, each), names)),
  );
  const sidesOf = (id: string): SideName[] => SIDES.filter((side) => directories[side].find(id) !== NONE);
  const isMixed =
    SIDES.every((side) => knownIn(column, side) > 0) &&
    sheet.rows.every((row) => sidesOf(cellAt(row, column)).length < 2 && /\D/.test(cellAt(row, column))) &&
    !sideMentioned(cellAt(header, column), names);
  const onlySide =
    sideColumn === undefined && !isMixed ? sideOfTable(draft, sheet, column, directories) : null;
  const isPairs =
    onlySide !== null &&
    !hasAttributes(sheet) &&
    candidates.length === 2 &&
    !sheet.roles.detail &&
    candidates.some(
      (each) =>
        each !== column &&
        !/^\d+$/.test(cellAt(sheet.rows[0] ?? header, each)) &&
        2 * knownIn(each, otherSide(onlySide)) > Math.min(1000, sheet.rows.length),
    );
  if (isPairs && table.isOptional) {
    noteIgnoredSheet(table, notes);
    return draft;
  }
  if (isPairs) {
    refuse(
      table.place,
      'This is a table of pairs, with no rule for them. Give it with --fixed or --forbidden, or add a column that says "fixed" or "forbidden".',
      [
        { label: 'These pairs are fixed', options: { fixed: table.file } },
        { label: 'These pairs are forbidden', options: { forbidden: table.file } },
      ],
    );
  }
  markUsed(sheet, [column], 'name');
  markUsed(sheet, [sideColumn], 'side');

  const people = { left: draft.left.ids.map((): Row[] => []), right: draft.right.ids.map((): Row[] => []) };
  const added = { left: new Map<string, string>(), right: new Map<string, string>() };
  const keyOf = (row: Row): string => `${fold(cellAt(row, sideColumn))}\n${fold(cellAt(row, column))}`;
  for (const row of withoutRepeats(
    sheet,
    sheet.rows,
    keyOf,
    (each) => cellAt(each, column),
    options,
    notes,
  )) {
    const [id, place] = [tidyId(cellAt(row, column)), (): string => placeIn(table, row, column)];
    const side =
      onlySide ??
      (sideColumn === undefined
        ? (sidesOf(id).at(0) ?? 'left')
        : sideMentioned(cellAt(row, sideColumn), names));
    if (side === null) {
      notes.problem(
        placeIn(table, row, sideColumn),
        `The side must be ${quote(names.left)} or ${quote(names.right)}.`,
      );
      continue;
    }
    const person = directories[side].find(id);
    if (person !== NONE) people[side][person].push(row);
    else if (options.unknown === 'drop') noteDropped(id, place, notes);
    else if (options.unknown === 'add' && !added[side].has(id)) {
      added[side].set(id, place());
      people[side].push([row]);
    } else if (hasAttributes(sheet)) noteUnknown(id, place(), names[side], directories[side], notes);
    else notes.warn('DETAILS_UNUSED', strangers, place);
  }

  const [left, right] = SIDES.map((side) => {
    if (people[side].every((rows) => rows.length === 0)) return draft[side];
    const own = withAbsent(draft[side], added[side], notes);
    // Merit in a table of its own wins over mean scores, which are then left for the other side.
    const source = options.merit === 'mean-score' ? undefined : options.merit;
    const { merit, capacity, eligible } = readAttributes(
      withSeats(sheet, notes),
      people[side],
      { ...options, merit: source },
      notes,
    );
    own.ids.forEach((id, person) => {
      if (people[side][person].length > 0) return;
      if (merit) notes.problem(table.place, `${quote(id)} has no row here, and so no merit.`);
      else if (capacity && options.capacity === undefined)
        notes.warn('NOT_IN_TABLE', leftOut, () => `${quote(id)} (${table.place})`);
    });
    return {
      ...own,
      ...(merit && { merit: { ...merit, source: `${merit.source} of a table of its own` } }),
      ...(capacity && { capacity }),
      eligible: own.ids.map((_, p) => own.eligible?.[p] !== false && eligible?.[p] !== false),
      details: joinedDetails(
        own.details,
        readDetails(
          sheet,
          people[side].map((rows) => rows.at(0)),
        ),
      ),
    };
  });
  return { ...draft, left: withMeritForSeats(left, right), right: withMeritForSeats(right, left) };
}
