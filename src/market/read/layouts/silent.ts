/** The side that ranks nobody: a table of places, or nothing but the names that the other side gave. */

import { Directory } from '../../directory.js';
import type { DraftSide } from '../../draft.js';
import { fold, tidyId } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { setColumns } from '../tables/column-options.js';
import { wordsOf } from '../tables/headers.js';
import { hintOf, isSharedLimit } from '../tables/hints.js';
import { sampleOf } from '../tables/names.js';
import { describeColumn, withRole } from '../tables/sheet.js';
import { peopleOf, type SideRows } from '../tables/sides.js';
import { cellAt } from '../tables/table.js';

const seats = (count: number): string =>
  `${counted(count, 'column was', 'columns were')} taken for capacities, though not headed so`;

/** In a table of places, one column such as "Max" or "Plätze" can hardly be anything but their seats. */
function withSeats(own: SideRows, notes: Notes): SideRows {
  const { sheet, idColumn } = own;
  const columns = sheet.others.filter((column) => {
    const [header, cells] = [cellAt(sheet.header, column), sampleOf(sheet, column)];
    const isSeats =
      hintOf(header) === 'capacity' &&
      !/\b(age|grade|year|score|hours|cost|price|room)\b/.test(wordsOf(header));
    return (
      isSeats &&
      !isSharedLimit(header, sheet.header.cells, idColumn) &&
      cells.length > 0 &&
      cells.every((cell) => /^\d+(\.0)?$/.test(cell))
    );
  });
  if (sheet.roles.capacity || columns.length !== 1) return own;
  const name = describeColumn(sheet, columns[0]);
  notes.warn(
    'CAPACITY_ASSUMED',
    seats,
    () => `${name} (${sheet.table.place})`,
    () => [setColumns(`Only carry ${name} along`, sheet.table, columns, 'detail')],
  );
  return { ...own, sheet: withRole(sheet, columns, 'capacity') };
}

const alike = (count: number): string =>
  `${counted(count, 'name is', 'names are')} nearly another's, but read as a different one (--rename joins them)`;

/** Comparing every name with every other is for lists that a person could have typed. */
const MOST_COMPARED = 2000;

function noteNearNames(own: SideRows, notes: Notes): void {
  const ids = own.rows.slice(0, MOST_COMPARED).map(({ cells }) => cells[0]);
  const mentions = new Map(ids.map((id, k) => [id, Number(own.rows[k].cells[1])]));
  const key = (id: string): string => fold(id).replace(/[^\p{L}\p{N}]/gu, '');
  // "Room 12" is no slip for "Room 2", nor "Lab A" for "Lab B".
  const series = (id: string): string =>
    fold(id)
      .match(/\d+|\b\p{L}$|\b[ivx]+$/gu)
      ?.join() ?? '';
  const groups = new Map<string, string[]>();
  for (const id of ids.sort((a, b) => (mentions.get(b) ?? 0) - (mentions.get(a) ?? 0))) {
    const commoner = groups.get(series(id)) ?? [];
    const meant =
      commoner.find((each) => key(each) === key(id)) ??
      (id.length > 2 ? new Directory(commoner.slice(0, 200)).nearest(id) : null);
    if (meant === null) groups.set(series(id), [...commoner.slice(0, 200), id]);
    else {
      notes.warn(
        'NEAR_NAME',
        alike,
        () => `${quote(id)} and ${quote(meant)}`,
        () => [{ label: `Read ${id} as ${meant}`, options: { rename: [`${id}=${meant}`] } }],
      );
    }
  }
}

export function silentSide(own: SideRows, options: ReadOptions, notes: Notes): DraftSide {
  const nobody = { list: (): undefined => undefined, placeOfChoice: (): string => own.sheet.table.place };
  if (!own.isImplied) return { ...peopleOf(withSeats(own, notes), options, notes), ...nobody };
  const ids = own.rows.map(({ cells }) => tidyId(cells[0]));
  const each =
    options.capacity === undefined ? 'one seat (--capacity gives more)' : counted(options.capacity, 'seat');
  const summary = (): string =>
    `No table lists the other side, so it is the ${counted(ids.length, 'name')} that people gave, each with ${each}. If it has a file, add that`;
  notes.warn(
    'SIDE_FROM_CHOICES',
    summary,
    () => ids.slice(0, 5).map(quote).join(', ') + (ids.length > 5 ? ' and so on' : ''),
  );
  noteNearNames(own, notes);
  return { name: own.name, ids, placeOf: (person) => own.rows[person].cells[2], ...nobody };
}
