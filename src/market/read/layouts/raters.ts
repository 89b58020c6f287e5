/** Who gave the ratings in a table with a row a rating, and which rows are whose. */

import { Directory } from '../../directory.js';
import { fold, tidyId } from '../../ids.js';
import type { Notes } from '../../notes.js';
import { counted, quote } from '../../wording.js';
import { codeAt, PerText, Texts } from '../tables/cells.js';
import type { SideRows } from '../tables/sides.js';
import { placeIn, type Row, type Table } from '../tables/table.js';
import { noteRespelt, slipFor } from './rated.js';

export interface Raters {
  readonly ids: readonly string[];
  /** Everybody's rows, a person after another. Those of person `p` are from `start[p]` to `start[p + 1]`. */
  readonly rows: readonly Row[];
  readonly start: Int32Array;
}

/** The ids that some rows rate, and each row's as its code. */
export interface Partners {
  readonly ids: Texts;
  readonly codes: Int32Array;
}

const latestPartners = new WeakMap<readonly Row[], Partners & { readonly column: number }>();

/** Both sides ask for these. */
export function partnersIn({ texts }: Table, rows: readonly Row[], column: number): Partners {
  const latest = latestPartners.get(rows);
  if (latest?.column === column) return latest;
  const partners = { ids: new Texts(), codes: new Int32Array(rows.length), column };
  const codeOf = new PerText(texts, (text) => partners.ids.codeOf(tidyId(text)));
  const { codes } = partners;
  for (let k = 0; k < rows.length; k++) codes[k] = codeAt(texts, rows[k], column);
  for (let k = 0; k < rows.length; k++) codes[k] = codeOf.of(codes[k]);
  latestPartners.set(rows, partners);
  return partners;
}

/** The ids that a side rates. */
function ratedBy({ sheet, rows, mentions }: SideRows): { has: (id: string) => boolean } {
  const partner = mentions ? undefined : sheet.roles.partner?.[0];
  if (partner === undefined) return new Set(rows.length > 0 ? [''] : []);
  return partnersIn(sheet.table, rows, partner).ids;
}

/** The rows in the order of their owners, who are numbered from 0. As a rule they are in that order already. */
function inOrderOf(owners: Int32Array, people: number, rows: readonly Row[]): Omit<Raters, 'ids'> {
  const start = new Int32Array(people + 1);
  let isInOrder = true;
  for (let k = 0; k < owners.length; k++) {
    start[owners[k] + 1]++;
    if (k > 0 && owners[k] < owners[k - 1]) isInOrder = false;
  }
  for (let person = 0; person < people; person++) start[person + 1] += start[person];
  if (isInOrder) return { rows, start };
  const [next, sorted] = [start.slice(), rows.slice()];
  for (let k = 0; k < owners.length; k++) sorted[next[owners[k]]++] = rows[k];
  return { rows: sorted, start };
}

const near = (count: number): string =>
  `${counted(count, 'name that nobody rates is', 'names that nobody rates are')} nearly another's, but read as somebody else`;

/** Spellings that differ only in case are one person, unless the other side rates both. */
export function ratersOf({ sheet, rows, idColumn }: SideRows, other: SideRows, notes: Notes): Raters {
  const { table } = sheet;
  const rated = ratedBy(other);
  const ids: string[] = [];
  const firstAlike = new Map<string, number>();
  const laterSpellings = new Map<string, number>();
  let row: Row;
  const personOf = new PerText(table.texts, (text) => {
    const id = tidyId(text);
    const key = fold(id);
    const first = firstAlike.get(key);
    if (first === undefined) {
      firstAlike.set(key, ids.length);
      return ids.push(id) - 1;
    }
    const known = ids[first] === id ? first : laterSpellings.get(id);
    if (known !== undefined) return known;
    const isSame = !rated.has(ids[first]) || !rated.has(id);
    if (isSame) noteRespelt(id, ids[first], placeIn(table, row, idColumn), notes);
    const person = isSame ? first : ids.push(id) - 1;
    laterSpellings.set(id, person);
    return person;
  });
  const owners = new Int32Array(rows.length);
  for (let k = 0; k < rows.length; k++)
    owners[k] = personOf.of(codeAt(table.texts, (row = rows[k]), idColumn));
  const raters = { ids, ...inOrderOf(owners, ids.length, rows) };

  // A slip in one of a person's rows would make a second person, whom nobody rates.
  let directory: Directory | undefined;
  ids.forEach((id, person) => {
    if (rated.has(id)) return;
    directory ??= new Directory(ids.filter((each) => rated.has(each)));
    const meant = slipFor(id, directory);
    if (meant !== null)
      notes.warn(
        'NEAR_NAME',
        near,
        () =>
          `${quote(id)} and ${quote(meant)} (${placeIn(table, raters.rows[raters.start[person]], idColumn)})`,
        () => [{ label: `Read ${id} as ${meant}`, options: { rename: [`${id}=${meant}`] } }],
      );
  });
  return raters;
}
