import { fold } from '../../ids.js';
import { placed } from '../../lookup.js';
import type { NamedPair } from '../../names.js';
import type { Notes } from '../../notes.js';
import { refuse } from '../../problems.js';
import type { SideName } from '../../roster.js';
import { unescapeFormula } from '../../write/csv.js';
import { PAIRS_SHEET } from '../pairs-sheet.js';
import { mentions } from '../side-names.js';
import { isPersonWord, wordsOf } from './headers.js';
import { HEADER_SEARCH } from './header-row.js';
import { cellAt, placeIn, type Row, type Table } from './table.js';

type Sides = Readonly<Record<SideName, string>>;

interface PairColumns extends Readonly<Record<SideName, number>> {
  /** The column that tells one matching from the next. */
  readonly matching: number | undefined;
}

/** The columns of a header row: those named for the sides, or else its first two words for people. */
function columnsIn({ cells }: Row, sides: Sides | undefined): PairColumns | null {
  const headers = cells.slice(0, 100).map(unescapeFormula);
  const numbering = headers.findIndex((cell) =>
    /^(matching|solution|alternative)( id| no| number)?$/.test(wordsOf(cell)),
  );
  const matching = numbering < 0 ? undefined : numbering;
  for (const names of [...(sides ? [sides] : []), { left: 'left', right: 'right' }]) {
    const [left, right] = [names.left, names.right].map((name) =>
      headers.findIndex(
        (cell) => mentions(cell, name) && mentions(name, cell) && !/\d$/.test(cell) === !/\d$/.test(name),
      ),
    );
    // Sides called 0 and 1 could be a pair of ids, unless words stand beside them.
    if (left >= 0 && right >= 0 && left !== right && /\p{L}/u.test(headers.join('')))
      return { left, right, matching };
  }
  const people = headers.flatMap((cell, column) => (isPersonWord(cell) ? [column] : []));
  if (people.length >= 2) return { left: people[0], right: people[1], matching };
  return matching === 0 && cells.length >= 3 ? { left: 1, right: 2, matching } : null;
}

/** The matchings in a table with a row a pair. Without a header, it has two columns, or three with a number first. */
export function tableMatchings(
  table: Table,
  sides: Sides | undefined,
  notes: Notes,
  isPublished = false,
): NamedPair[][] {
  const header = table.rows.slice(0, HEADER_SEARCH).find((row) => columnsIn(row, sides));
  const rows = table.rows.filter(({ number }) => number > (header?.number ?? 0));
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const isNumbered = width === 3 && rows.every((row) => /^\d+$/.test(cellAt(row, 0)));
  const bare = isNumbered ? { matching: 0, left: 1, right: 2 } : { matching: undefined, left: 0, right: 1 };
  if (!header && width !== 2 && !isNumbered) {
    const { left, right } = sides ?? { left: 'left', right: 'right' };
    refuse(
      table.place,
      `A table of pairs has two columns, or a header row that names them: ${left},${right}.`,
    );
  }
  const columns = (header && columnsIn(header, sides)) ?? bare;
  const isPair = (row: Row): boolean => cellAt(row, columns.left) !== '' && cellAt(row, columns.right) !== '';
  const above = table.rows.find((row) => row.number < (header?.number ?? 0) && isPair(row));
  if (above && isPublished) {
    const message =
      'This could be a pair, but it stands above the header row. If it is none, take it out of your copy.';
    notes.problem(placeIn(table, above, columns.left), message);
  }

  const matchings = new Map<string, Row[]>();
  for (const row of rows) {
    const key = fold(cellAt(row, columns.matching));
    if (columns.matching !== undefined && key === '') {
      notes.problem(placeIn(table, row, columns.matching), 'Each row needs the number of its matching.');
    }
    if (!matchings.has(key)) matchings.set(key, []);
    // A row with one name is somebody who stays single.
    if (isPair(row)) matchings.get(key)?.push(row);
  }
  // The apostrophe before a formula is CSV's, and survives saving that as a workbook. Our own workbook needs none.
  const isVerbatim = table.delimiter === null && table.label === PAIRS_SHEET;
  const idAt = (row: Row, column: number): string =>
    isVerbatim ? cellAt(row, column) : unescapeFormula(cellAt(row, column));
  return [...matchings.values()].map((own) =>
    placed(
      own.map((row) => [idAt(row, columns.left), idAt(row, columns.right)]),
      (pair, side) => placeIn(table, own[pair], columns[side]),
    ),
  );
}
