/** What a side's rows say of its people, other than whom they prefer. */

import type { CodedIds, DraftSide } from '../../draft.js';
import { faultOfId, tidyId } from '../../ids.js';
import { NONE } from '../../market.js';
import type { Notes } from '../../notes.js';
import { DUPLICATE_REMEDIES } from '../../settle.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { readDetails } from './account.js';
import { readAttributes, withSeats } from './attributes.js';
import { codeAt } from './cells.js';
import { finderIn, type IsName, refusedIn } from './names.js';
import { markUsed } from './sheet.js';
import { cellAt, placeIn } from './table.js';
import type { SideRows } from './sides.js';

export const finderOfSide = ({ rows, idColumn }: SideRows): IsName => finderIn(rows, idColumn);

const latestIds = new WeakMap<SideRows, CodedIds>();

/** A side's ids, and the code of each one's cell unless that had to be put right. Both sides ask for these. */
export function codedIdsOf(side: SideRows): CodedIds {
  const latest = latestIds.get(side);
  if (latest) return latest;
  const { texts } = side.sheet.table;
  const codes = new Int32Array(side.rows.length);
  const ids = side.rows.map((row, person) => {
    const code = codeAt(texts, row, side.idColumn);
    const id = tidyId(cellAt(row, side.idColumn));
    codes[person] = id === texts.all[code] ? code : NONE;
    return id;
  });
  const found = { ids, codes };
  latestIds.set(side, found);
  return found;
}

const alike = (count: number): string =>
  `${counted(count, 'name differs', 'names differ')} from an earlier one only in letter case, but is read as somebody else (see --duplicates)`;

/** All about a side with a row a person, but its lists. Call it last, since what is unused by then is carried along. */
export function peopleOf(
  own: SideRows,
  options: ReadOptions,
  notes: Notes,
): Omit<DraftSide, 'list' | 'placeOfChoice'> {
  const { name, sheet, rows, idColumn } = own;
  const { ids } = codedIdsOf(own);
  const placeOf = (person: number): string => placeIn(sheet.table, rows[person], idColumn);
  const spellings = new Map<string, string>();
  ids.forEach((id, person) => {
    const key = id.toLowerCase();
    const first = spellings.get(key);
    if (first === undefined) spellings.set(key, id);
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
  const soundIds = spellings.size === ids.length && !ids.some(faultOfId) ? ids : undefined;
  return { name, ids, soundIds, ...attributes, details: readDetails(sheet, rows), placeOf };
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
