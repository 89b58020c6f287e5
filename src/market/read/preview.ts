/** The first rows of each table and what its columns were taken for, whether or not the files can be read. */
import type { ColumnReading, ColumnRole } from '../columns.js';
import type { UnknownName } from '../notes.js';
import type { Problem, Warning } from '../problems.js';
import type { SeenTable } from './recognise.js';
import { roleAt, useOf } from './tables/account.js';
import { referenceTo } from './tables/column-options.js';
import { cellAt, columnLetters } from './tables/table.js';

export interface ColumnPreview {
  /** Its letter, such as "C". */
  readonly column: string;
  readonly header: string | null;
  readonly role: ColumnRole;
  readonly use: ColumnReading['use'];
  /** `${reference}=${role}` in the option `column` gives this column another role. */
  readonly reference: string;
}

export interface TablePreview {
  readonly file: string;
  readonly sheet: string | null;
  /** A layout, `people`, `rules`, or `unknown`. */
  readonly kind: string;
  /** What shows that it is of that kind. */
  readonly why: string | null;
  /** The last row of the header. Null if there is none. */
  readonly headerRow: number | null;
  readonly rowCount: number;
  readonly columnCount: number;
  /** The first 100. */
  readonly columns: readonly ColumnPreview[];
  /** The first 8, with a cell for each of `columns`, cut at 200 characters. */
  readonly rows: readonly { readonly number: number; readonly cells: readonly string[] }[];
}

export interface SidePreview {
  readonly name: string;
  readonly people: number;
}

export interface Preview {
  /** Empty for JSON, the research formats, and a file that cannot be opened. */
  readonly tables: readonly TablePreview[];
  /** Left and right. Empty if reading stopped before it knew them. */
  readonly sides: readonly SidePreview[];
  /** Empty if the files make a market. */
  readonly problems: readonly Problem[];
  /** The names among the problems that `rename` could correct. A side of over 1,000 gives no candidates. */
  readonly unknownNames: readonly UnknownName[];
  readonly warnings: readonly Warning[];
  /** The command that reads these files in this way. */
  readonly commandLine: string;
}

const [ROWS, COLUMNS, CHARACTERS, CANDIDATES] = [8, 100, 200, 1000];

export function unknownNamePreview({ candidates, ...unknown }: UnknownName): UnknownName {
  return { ...unknown, candidates: candidates.length > CANDIDATES ? [] : [...new Set(candidates)] };
}

export function tablePreview({ sheet, kind, why }: SeenTable, isFinished: boolean): TablePreview {
  const { table, header, rows } = sheet;
  const columns = header.cells.slice(0, COLUMNS).map((title, column): ColumnPreview => {
    const role =
      kind === 'matrices' && !sheet.used.has(column) && !isFinished
        ? column > 0
          ? 'rating'
          : 'name'
        : roleAt(sheet, column, isFinished);
    return {
      column: columnLetters(column),
      header: title.slice(0, CHARACTERS) || null,
      role,
      use: useOf(role),
      reference: referenceTo(table, column),
    };
  });
  return {
    file: table.file,
    sheet: table.sheet,
    kind,
    why,
    headerRow: header.number || null,
    rowCount: rows.length,
    columnCount: header.cells.length,
    columns,
    rows: rows.slice(0, ROWS).map((row) => ({
      number: row.number,
      cells: columns.map((_, column) => cellAt(row, column).slice(0, CHARACTERS)),
    })),
  };
}
