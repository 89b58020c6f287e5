/** Where a table's header is, and where its rows start and end. */

import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';
import { codeAt, lengthOf, PerText } from './cells.js';
import { COLUMN_OPTIONS, columnHeaded } from './column-options.js';
import { choiceNumberOf, knownHeaders, roleOf } from './headers.js';
import { surveyHeader } from './survey.js';
import { cellAt, gapsIn, placeIn, type Row, rowsAfter, type Table, widthOf } from './table.js';
import { isNumeric } from './values.js';

/** Titles and export details stand above the header, but not more of them than this. */
export const HEADER_SEARCH = 30;

/** The row that --header-row names, if it is given. */
export function askedHeader({ rows, place }: Table, { headerRow }: ReadOptions): Row | undefined {
  if (headerRow === undefined) return undefined;
  return (
    rows.find(({ number }) => number === headerRow) ??
    refuse('--header-row', `${place} has nothing in row ${headerRow}.`)
  );
}

/** The first wide row of headers that are known or that options name, or else the first full one. */
export function findHeader({ rows }: Table, options: ReadOptions): Row {
  const names = [
    ...Object.values(COLUMN_OPTIONS).map((key) => options[key]),
    ...(options.choiceColumns?.split(/[,:]/) ?? []),
  ].filter((name) => name !== undefined);
  const candidates = rows.slice(0, HEADER_SEARCH);
  const filled = candidates.map(({ cells }) => cells.filter(Boolean).length);
  const scores = candidates.map((row, k) => {
    const named = names.filter((name) => columnHeaded(row, name) !== undefined);
    return filled[k] < 2 ? 0 : knownHeaders(row.cells) + 2 * named.length;
  });
  // A row of group names may stand above the header, so the search goes on to the first peak.
  const firstOfMany = scores.findIndex(
    (score, k) => score >= 2 && (score >= filled[k] || 2 * filled[k] > Math.max(...filled)),
  );
  const best = scores.findIndex((score, k) => k >= firstOfMany && score >= (scores[k + 1] ?? 0));
  if (firstOfMany >= 0) return candidates[best];
  const widest = Math.max(...filled);
  const full = filled.findIndex((count) => count > 1 && count >= widest - 1);
  // A title's block may be as wide as a narrow table. It is short, and ends at an empty row.
  const gaps = gapsIn(candidates);
  const isTitle = (gap: number): boolean =>
    gap <= 4 &&
    !gaps.includes(gap + 1) &&
    gap + 1 < candidates.length &&
    filled[gap] >= Math.max(...filled.slice(0, gap)) &&
    !candidates[gap].cells.some(isNumeric) &&
    (knownHeaders(candidates[gap].cells) > 0 || filled[0] < filled[gap]);
  return candidates[gaps.length > 0 && gaps[0] > full && isTitle(gaps[0]) ? gaps[0] : Math.max(0, full)];
}

export const isTotal = (cell: string): boolean =>
  /^((grand )?totals?|sum|average|mean|median|avg):?$/i.test(cell);

const totals = (count: number): string =>
  `${counted(count, 'row or column', 'rows and columns')} of totals left out`;

export function noteTotal(place: string, notes: Notes): void {
  notes.warn('TOTALS_IGNORED', totals, () => place);
}

/** Rows that exports put under the header: Markdown's rule, and Qualtrics's ids. */
const isFurniture = ({ cells }: Row): boolean =>
  cells.every((cell) => /^(:?-{3,}:?|\{"ImportId":.*|)$/i.test(cell));

const FOOTNOTE =
  /^(\* |(notes?|source|key): |totals?:? \d|(exported|generated|printed|downloaded|last updated) (on|at|by|from|\d))/i;

const footnotes = (count: number): string => `${counted(count, 'note')} in or under a table left out`;

/** What a row's first cell may be. */
const [OTHER, COMMENT, AS_HEADER] = [0, 1, 2];

/** The rows under a header, without totals and notes at the end, or the header again. */
export function rowsUnder(table: Table, header: Row, notes: Notes): Row[] {
  const { cells } = header;
  const hasWords = cells.filter((cell) => /\p{L}/u.test(cell)).length > 1;
  const isHeader = (row: Row): boolean =>
    hasWords && lengthOf(row) === cells.length && cells.every((cell, column) => cell === cellAt(row, column));
  const opening = new PerText(table.texts, (text) =>
    text.startsWith('// ') ? COMMENT : text === cells[0] ? AS_HEADER : OTHER,
  );
  const noteComment = (row: Row): void =>
    notes.warn('NOTE_IGNORED', footnotes, () => `a comment (${placeIn(table, row)})`);
  const rows = rowsAfter(table.rows, header);
  let kept = 0;
  for (let k = 0; k < rows.length; k++) {
    const first = opening.of(codeAt(table.texts, rows[k], 0));
    if (first !== OTHER && isHeader(rows[k])) continue;
    if (first === COMMENT) noteComment(rows[k]);
    else rows[kept++] = rows[k];
  }
  rows.length = kept;
  if (rows.length > 0 && isFurniture(rows[0])) rows.shift();
  for (let last = rows.at(-1); last; rows.pop(), last = rows.at(-1)) {
    const words = last.cells.filter((cell) => /\p{L}/u.test(cell));
    const place = placeIn(table, last);
    if (words.length !== 1) break;
    if (isTotal(words[0])) noteTotal(place, notes);
    else if (last.cells.filter(Boolean).length === 1 && FOOTNOTE.test(words[0]))
      notes.warn('NOTE_IGNORED', footnotes, () => `${quote(words[0])} (${place})`);
    else break;
  }
  return rows;
}

/** A header on two rows, with "Choices" over "1st" and "2nd", as one row. */
function joinedHeader({ rows }: Table, found: Row): Row {
  const at = rows.indexOf(found);
  for (const [upper, lower] of [
    [found, rows.at(at + 1)],
    [at > 0 ? rows[at - 1] : undefined, found],
  ]) {
    if (!upper || lower?.number !== upper.number + 1) continue;
    const own = lower.cells.filter((cell, column) => cell !== '' && cell !== upper.cells[column]);
    const hasNamesAbove = upper.cells.some(
      (cell, k) => roleOf(cell) === 'id' && [cell, ''].includes(cellAt(lower, k)),
    );
    if (!hasNamesAbove || own.length === 0 || own.some((cell) => choiceNumberOf(cell) === undefined))
      continue;
    const length = Math.max(upper.cells.length, lower.cells.length);
    return { ...lower, cells: Array.from({ length }, (_, k) => cellAt(lower, k) || cellAt(upper, k)) };
  }
  return found;
}

/** A table's header as one row. Of a table that has none, it is a row 0 of blanks. */
export function headerOf(table: Table, options: ReadOptions): Row {
  if (table.isHeaderless) return { number: 0, cells: new Array<string>(widthOf(table.rows)).fill('') };
  return (
    askedHeader(table, options) ??
    surveyHeader(table.rows.slice(0, HEADER_SEARCH)) ??
    joinedHeader(table, findHeader(table, options))
  );
}

export const hasKnownHeader = ({ rows }: Table): boolean =>
  rows.slice(0, HEADER_SEARCH).some(({ cells }) => knownHeaders(cells) > 1);

export const firstIn = ({ cells }: Row): string => cells.find(Boolean) ?? '';
