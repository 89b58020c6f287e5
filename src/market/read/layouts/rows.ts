/** The layouts with rows that each belong to one person. The two sides need not have the same one. */

import type { Draft } from '../../draft.js';
import type { Notes } from '../../notes.js';
import type { ReadOptions } from '../flags.js';
import { namedSide } from '../named-side.js';
import type { Sheet } from '../tables/sheet.js';
import { peopleOf } from '../tables/side-people.js';
import { type Named, type SideRows, splitSides } from '../tables/sides.js';
import { formReader } from './form.js';
import { type AnySide, ratedDraft, withAbsentees } from './rated.js';
import { ratingsReader, returnedRatings } from './ratings.js';
import { rosterReader } from './roster.js';

export interface RowReader {
  /** The sheet with the columns that this layout needs, or a refusal. */
  readonly prepare: (sheet: Sheet, options: ReadOptions, notes: Notes) => Sheet;
  readonly named: Named;
  readonly side: (own: SideRows, other: SideRows, options: ReadOptions, notes: Notes) => AnySide;
}

export const ROW_READERS = {
  roster: rosterReader,
  lists: rosterReader,
  ratings: ratingsReader,
  form: formReader,
};
export type RowLayout = keyof typeof ROW_READERS;

/** `people` are tables without choices. If only one side ranks, one of them may be the other side. */
export function rowsDraft(
  given: readonly { readonly sheet: Sheet; readonly kind: RowLayout }[],
  people: readonly Sheet[],
  options: ReadOptions,
  notes: Notes,
): Draft {
  const returned =
    given.length === 1 && given[0].kind === 'ratings' ? returnedRatings(given[0].sheet) : undefined;
  const tables = returned ? [...given, { ...given[0], sheet: returned }] : given;
  const readers = new Map(tables.map(({ sheet, kind }) => [sheet.table, ROW_READERS[kind]]));
  const sheets = tables.map(({ sheet, kind }) => ROW_READERS[kind].prepare(sheet, options, notes));
  const named: Named = (sheet, row, isName, visit) =>
    readers.get(sheet.table)?.named(sheet, row, isName, visit);
  const rows = splitSides(sheets, people, named, options, notes);
  const [left, right] = rows.map((own, k) => {
    if (own.mentions) return namedSide(own.name, own.mentions, options, notes);
    const silent = { list: (): undefined => undefined, placeOfChoice: (): string => own.sheet.table.place };
    return (
      readers.get(own.sheet.table)?.side(own, rows[1 - k], options, notes) ?? {
        ...peopleOf(own, options, notes),
        ...silent,
      }
    );
  });
  const layout = (tables.find(({ kind }) => ROW_READERS[kind] !== rosterReader) ?? tables[0]).kind;
  return ratedDraft(
    layout,
    withAbsentees(left, right, options, notes),
    withAbsentees(right, left, options, notes),
    options,
    notes,
  );
}
