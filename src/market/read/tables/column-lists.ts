/** Tables in which each column is a list, under the name of its chooser. */

import type { ReadOptions } from '../flags.js';
import { findHeader, firstIn, hasKnownHeader, HEADER_SEARCH } from './header-row.js';
import { choiceNumberOf } from './headers.js';
import { finderOf, SAMPLE } from './names.js';
import { cellAt, placeIn, type Row, shareOf, type Table, widthOf } from './table.js';
import { isNumeric, meansBlank } from './values.js';

/** A table whose columns are lists, with the choosers in its first full row, turned so that its rows are. */
export function turnedIfColumnLists(table: Table, tables: readonly Table[], options: ReadOptions): Table {
  if (
    table.isHeaderless ||
    (hasKnownHeader(table) &&
      !table.rows.slice(0, HEADER_SEARCH).some((row) => choiceNumberOf(firstIn(row)) === 2))
  )
    return table;
  const header = findHeader(table, options);
  const body = table.rows.filter(({ number }) => number > header.number);
  const first = Math.min(...body.slice(0, SAMPLE).map(({ cells }) => cells.findIndex(Boolean)));
  const places = body.slice(0, SAMPLE).map((row) => cellAt(row, first));
  const isOrdinal = places.every((cell, k) => choiceNumberOf(cell) === k + 1);
  const from = first + Number(isOrdinal || places.every((cell, k) => Number(cell) === Number(places[0]) + k));
  const choosers = header.cells.slice(from, from + SAMPLE).filter(Boolean);
  const cells = body
    .slice(0, 50)
    .flatMap((row) => row.cells.slice(from, from + SAMPLE))
    .filter((cell) => !meansBlank(cell));
  if (body.length === 0 || choosers.length === 0 || cells.length === 0) return table;
  const rest = tables.filter((each) => each !== table);
  const isChooserThere = finderOf(() => rest.flatMap((each) => findHeader(each, options).cells));
  const isListedThere = finderOf(() =>
    rest.flatMap(({ rows }) => rows.slice(1, SAMPLE).flatMap((row) => row.cells)),
  );
  const isListedHere = finderOf(() => cells);
  const isMirrored =
    !cells.some(isNumeric) &&
    (from > first || body.some((row) => row.cells.length > from + 1)) &&
    !choosers.some(isListedHere) &&
    shareOf(cells, isChooserThere) > 0.8 &&
    shareOf(choosers, isListedThere) > 0.5;
  if (
    !isMirrored &&
    !(
      isOrdinal &&
      body.length > 1 &&
      !places.some(isListedThere) &&
      !/^\p{L}+ \d+$/u.test(places[0].replace(/choice|pref|rank/i, ''))
    )
  )
    return table;
  const rows = Array.from({ length: widthOf([header, ...body]) - from }, (_, k): Row => {
    const list = [header, ...body].map((row) => cellAt(row, from + k));
    return { number: from + k + 1, cells: list.slice(0, list.findLastIndex(Boolean) + 1) };
  });
  return {
    ...table,
    rows: rows.filter((row) => row.cells.length > 0),
    isHeaderless: true,
    locate: (row, column = 0) => placeIn(table, body[column - 1] ?? header, row.number - 1),
  };
}
