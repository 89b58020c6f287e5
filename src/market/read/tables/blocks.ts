import type { ReadOptions } from '../flags.js';
import { matrixHeader } from './matrix.js';
import { findHeader } from './header-row.js';
import { roleOf } from './headers.js';
import { gapsIn, type Row, type Table } from './table.js';
import { isNumeric } from './values.js';

const isTitle = ({ cells }: Row): boolean => cells.filter(Boolean).length === 1;

/** A table as one a side, where the second side stands under the first: after an empty row, with a header of its own. */
export function blocksOf(table: Table, options: ReadOptions): Table[] {
  if (options.headerRow !== undefined || options.bareMatrix || table.isHeaderless) return [table];
  const { rows } = table;
  const header = findHeader(table, options);
  const isOneTable = header.cells.some(
    (cell) => !cell.includes('\\') && ['side', 'partner'].includes(roleOf(cell) ?? ''),
  );
  if (isOneTable || header.cells.every(isNumeric)) return [table];
  const corner = header.cells[0];
  const isMatrix = (corner === '' || corner.includes('\\')) && matrixHeader(table, options) !== undefined;
  const isHeader = ({ cells, number }: Row): boolean =>
    number > header.number &&
    ((isMatrix && (cells[0] === '' || cells[0].includes('\\'))) ||
      (cells.length > 1 && cells[1] === header.cells[1] && /\p{L}/u.test(cells[1])));
  const starts = gapsIn(rows).filter(
    (k) => rows[k].number > header.number && isHeader(isTitle(rows[k]) ? (rows[k + 1] ?? rows[k]) : rows[k]),
  );
  if (starts.length !== 1) return [table];
  return [rows.slice(0, starts[0]), rows.slice(starts[0])].map((own) => ({
    ...table,
    rows: own,
    label: isTitle(own[0]) ? own[0].cells.join('') : '',
  }));
}
