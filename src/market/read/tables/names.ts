/** Finds names in cells and columns. */

import { fold } from '../../ids.js';
import { FIRST_NAME, LAST_NAME, wordsOf } from './headers.js';
import type { Sheet } from './sheet.js';
import { cellAt, type Row } from './table.js';
import { isNumeric, meansBlank } from './values.js';

export type IsName = (text: string) => boolean;

/** Enough cells, and enough columns, to tell what they hold. */
export const SAMPLE = 500;
export const MOST_COLUMNS = 200;

/** The first rows that have something in a column. */
export function rowsFilledIn(rows: readonly Row[], column: number): Row[] {
  const found: Row[] = [];
  for (let k = 0; k < rows.length && found.length < SAMPLE; k++) {
    const cell = cellAt(rows[k], column);
    if (cell !== '' && !meansBlank(cell)) found.push(rows[k]);
  }
  return found;
}

export const sampleOf = ({ rows }: Sheet, column: number): string[] =>
  rowsFilledIn(rows, column).map((row) => cellAt(row, column));

export const holdsWords = (sheet: Sheet, column: number): boolean => !sampleOf(sheet, column).some(isNumeric);

export function holdsNumbers(sheet: Sheet, column: number): boolean {
  const cells = sampleOf(sheet, column);
  return cells.length > 0 && cells.every(isNumeric);
}

/** A test for some names, however they are typed. Most files never ask, so the names are gathered late. */
export function finderOf(names: () => Iterable<string>): IsName {
  let [exact, folded]: (Set<string> | undefined)[] = [];
  return (text) => {
    if (text === '') return false;
    if ((exact ??= new Set(names())).has(text)) return true;
    return (folded ??= new Set(Array.from(exact, fold))).has(fold(text));
  };
}

const finders = new WeakMap<readonly Row[], Map<string, IsName>>();

/** A test for the texts in a column, or for those that several columns make together. */
export function finderIn(rows: readonly Row[], ...columns: number[]): IsName {
  const known = finders.get(rows) ?? new Map<string, IsName>();
  const textOf = (row: Row): string =>
    columns.length === 1 ? cellAt(row, columns[0]) : columns.map((column) => cellAt(row, column)).join(' ');
  function* texts(): Generator<string> {
    let previous: string | undefined;
    for (let k = 0; k < rows.length; k++) {
      // Somebody's ratings stand together as a rule.
      const text = textOf(rows[k]);
      if (text !== previous) yield (previous = text);
    }
  }
  const finder = known.get(columns.join()) ?? finderOf(texts);
  finders.set(rows, known.set(columns.join(), finder));
  return finder;
}

export const anyOf =
  (tests: readonly IsName[]): IsName =>
  (text) =>
    tests.some((test) => test(text));

/** The columns of first and of last names, if a sheet has both. */
export function halvesOf({ header, roles: { id = [], contact = [] }, others }: Sheet): number[] {
  const headed = (columns: readonly number[], pattern: string): number | undefined =>
    columns
      .slice(0, MOST_COLUMNS)
      .find((column) => new RegExp(`^(your )?(${pattern})$`).test(wordsOf(cellAt(header, column))));
  const [first, last] = [headed(contact, FIRST_NAME), headed(contact, LAST_NAME)];
  if (first === undefined && last === undefined) return [];
  // Beside "Vorname" or "Prénom", a plain "Name" or "Nom" is the other half.
  const isForeign = !/ ?name$/.test(wordsOf(cellAt(header, first ?? last)).replace('vorname', ''));
  const plain = isForeign ? headed([...id, ...others], 'name|nom|nombre|nome|naam') : undefined;
  const halves = [first ?? plain, last ?? plain];
  return halves.every((column) => column !== undefined) ? halves : [];
}

/** A test for each way in which a sheet's own people may be named. */
export function findersOf(sheet: Sheet): IsName[] {
  const { rows, roles } = sheet;
  const columns = [...(roles.id ?? []).slice(0, 4), ...(roles.contact ?? []).slice(0, 4)];
  const halves = halvesOf(sheet);
  return [
    ...columns.map((column) => finderIn(rows, column)),
    ...(halves.length > 0 ? [finderIn(rows, ...halves)] : []),
  ];
}

/** The most pieces that one name may fall into. */
const LONGEST_RUN = 6;

/** Cuts a text at a separator (in brackets, to be kept), but not inside a known name. */
export function cutBetweenNames(text: string, separator: RegExp, isName: IsName): string[] {
  const bits = text.split(separator);
  const pieces: string[] = [];
  for (let from = 0; from < bits.length; from += 2) {
    const run = (to: number): string =>
      bits
        .slice(from, to + 1)
        .join('')
        .trim();
    let to = Math.min(bits.length - 1, from + 2 * LONGEST_RUN);
    while (to > from && !isName(run(to))) to -= 2;
    if (run(to) !== '') pieces.push(run(to));
    from = to;
  }
  return pieces;
}

/** A name without what a form puts round it: "Xi (Biology)", "Xi - Biology", "1. Xi". */
export function undescribed(text: string, isName: IsName): string {
  if (isName(text)) return text;
  const bare = text.replace(/^\d{1,3}[.):] ?/, '');
  return [bare, bare.split(/ [([]| [-–—] |: /, 1)[0]].find(isName) ?? text;
}

/** The names in a cell. A piece that is nobody's name is kept, so that it is reported. */
export function namesIn(cell: string, isName: IsName): string[] {
  if (!/[ =|;,/&+.):]/.test(cell)) return cell === '' || (meansBlank(cell) && !isName(cell)) ? [] : [cell];
  if (isName(cell)) return [cell];
  if (meansBlank(cell)) return [];
  const names = cutBetweenNames(cell, /([=|;,])/, isName).flatMap((piece) => {
    if (isName(piece)) return [piece];
    if (meansBlank(piece)) return [];
    // A line break inside a cell has become a space by now.
    const parts = cutBetweenNames(piece, /( and | ?[/&+] ?| )/, isName);
    return parts.length > 0 && parts.every(isName)
      ? parts
      : [undescribed(piece.replace(/^(and|&) /, ''), isName)];
  });
  if (names.length < 2 || names.some(isName) || /[=|;]/.test(cell)) return names;
  return [undescribed(cell, isName)];
}

/** The items of a whole list in a cell: `Xi; Yan`, `Xi > Yan`, `Xi, Yan`, `Xi | Yan`, `2 1` or `['Xi', 'Yan']`. */
export function itemsIn(cell: string, isName: IsName): string[] {
  if (!/[ ;>,|[]/.test(cell) || isName(cell)) return cell === '' ? [] : [cell];
  if (/^\[[^[\]]*\]$/.test(cell))
    return cell
      .slice(1, -1)
      .split(',')
      .map((item) => item.trim().replace(/^(['"])(.*)\1$/, '$2'));
  const separator = [/([;>])/, /(,)/, /(\|)/].find((each) => each.test(cell));
  if (separator) {
    const items = cell.split(separator).flatMap((item, k) => (k % 2 === 0 && item.trim()) || []);
    return items.every(isName) ? items : cutBetweenNames(cell, separator, isName);
  }
  const words = cutBetweenNames(cell, /( )/, isName).filter((word) => !/^\d+[.)]$/.test(word));
  return !cell.includes('=') && (/^[\d ]+$/.test(cell) || 2 * words.filter(isName).length > words.length)
    ? words
    : [cell];
}

/** What people answer when they are asked whether there is anybody whom they would turn down. */
export const meansNobody = (cell: string): boolean =>
  /^(no|0|nope|nein|non|no[- ]?one|nobody|none)[.!]?$/i.test(cell);

export const refusedIn = (cell: string, isName: IsName): string[] =>
  meansNobody(cell) && !isName(cell) ? [] : itemsIn(cell, isName).flatMap((item) => namesIn(item, isName));

/** Whether a cell holds somebody's name, alone or among others. */
export const hasName = (cell: string, isName: IsName): boolean =>
  isName(cell) ||
  (cell.length < 2000 ? itemsIn(cell, isName) : cell.split(/[;,>|]/, 1)).some((item) =>
    namesIn(item, isName).some(isName),
  );

/** What some cells may name, for a side that has no table. "A, B" is one name, unless A or B also stands otherwise. */
export function namesAmong(cells: Iterable<string>): string[] {
  const names: string[] = [];
  const positions = new Map<string, number>();
  for (const cell of new Set(cells)) {
    const pieces = cell.split(/[=|;,>]/).map((piece) => piece.trim());
    pieces.forEach((piece, k) => {
      if (meansBlank(piece)) return;
      if (pieces.length === 1 || (positions.get(piece) ?? k) !== k) names.push(piece);
      positions.set(piece, k);
    });
  }
  return names;
}
