/** What a side's rows say of its people, other than whom they prefer. */

import type { DraftSide } from '../../draft.js';
import { tidyId } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { DUPLICATE_REMEDIES } from '../../settle.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { readDetails } from './account.js';
import { readAttributes, withSeats } from './attributes.js';
import { finderIn, type IsName, refusedIn } from './names.js';
import { markUsed } from './sheet.js';
import { cellAt, placeIn } from './table.js';
import type { SideRows } from './sides.js';

export const finderOfSide = ({ rows, idColumn }: SideRows): IsName => finderIn(rows, idColumn);

const alike = (count: number): string =>
  `${counted(count, 'name differs', 'names differ')} from an earlier one only in letter case, but is read as somebody else (see --duplicates)`;

/** All about a side with a row a person, but its lists. Call it last, since what is unused by then is carried along. */
export function peopleOf(
  own: SideRows,
  options: ReadOptions,
  notes: Notes,
): Omit<DraftSide, 'list' | 'placeOfChoice'> {
  const { name, sheet, rows, idColumn } = own;
  const ids = rows.map((row) => tidyId(cellAt(row, idColumn)));
  const placeOf = (person: number): string => placeIn(sheet.table, rows[person], idColumn);
  const spellings = new Map<string, string>();
  ids.forEach((id, person) => {
    const first = spellings.get(id.toLowerCase());
    if (first === undefined) spellings.set(id.toLowerCase(), id);
    else if (first !== id)
      notes.warn(
        'SAME_NAME',
        alike,
        () => `${quote(id)} (${placeOf(person)})`,
        () => DUPLICATE_REMEDIES,
      );
  });
  const attributes = readAttributes(
    withSeats(sheet, notes),
    rows.map((row) => [row]),
    options,
    notes,
  );
  return { name, ids, ...attributes, details: readDetails(sheet, rows), placeOf };
}

/** Those whom a side's people name in its columns of refusals. */
export function refusalsOf(
  { sheet, rows }: SideRows,
  other: SideRows,
): Pick<DraftSide, 'refuses' | 'placeOfRefusal'> {
  const columns = sheet.roles.refuses;
  if (!columns) return {};
  markUsed(sheet, columns, 'refuses');
  const isName = finderOfSide(other);
  return {
    refuses: (person, take) => {
      for (const column of columns)
        for (const name of refusedIn(cellAt(rows[person], column), isName)) take(name, 0, column);
    },
    placeOfRefusal: (person, column) => placeIn(sheet.table, rows[person], column),
  };
}
