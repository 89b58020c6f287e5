/** Writes sheets as an .xlsx file, in which text stays text. Import it only when a workbook is wanted. */
import writeXlsxFile, { type Cell } from 'write-excel-file/node';

/** A heading is set in bold, and a paragraph is wrapped within its column. */
export type SheetCell =
  string | number | null | { readonly heading: string } | { readonly paragraph: string };

export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly SheetCell[])[];
  /** Whether the first row is a header, which stays in view. */
  readonly hasHeader?: boolean;
}

const MOST_CHARACTERS = 32_767;
const WIDTH = { least: 10, most: 50, paragraph: 100, sampledRows: 200 };
/** In points. */
const HEIGHT = { line: 15, most: 409 };

const escaped = (unit: string): string =>
  `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;

/**
 * Text in the format's own escapes, `_xHHHH_`, wherever the library would lose it. It drops the characters that XML
 * discourages, and it looks strings up in a plain object, which already holds "constructor" and its like.
 */
function storedText(text: string): string {
  const cut =
    text.length > MOST_CHARACTERS
      ? `${text.slice(0, MOST_CHARACTERS - 2).replace(/[\ud800-\udbff]$/, '')}…`
      : text;
  const stored = cut.replace(
    /_(?=x[\da-f]{4})|(?![\n\t])[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\ufffd]/giu,
    (found) => found.split('').map(escaped).join(''),
  );
  return stored in Object.prototype ? escaped(stored) + stored.slice(1) : stored;
}

/** The format "@" keeps a cell text when it is edited, so 007 stays 007 and =A1 is never run. */
const textCell = (text: string, style?: object): Cell => ({
  value: storedText(text),
  type: String,
  format: '@',
  alignVertical: 'top',
  ...style,
});

/** LibreOffice does not make a row taller for its wrapped text, so a paragraph of several lines says how tall it is. */
function heightOf(paragraph: string, width: number): number | undefined {
  const lines = Math.ceil(paragraph.length / width);
  return lines > 1 ? Math.min(lines * HEIGHT.line, HEIGHT.most) : undefined;
}

function cellOf(cell: SheetCell, width: number = WIDTH.least): Cell {
  if (cell === null || cell === '') return null;
  if (typeof cell === 'number') return { value: cell, type: Number, align: 'center', alignVertical: 'top' };
  if (typeof cell === 'string') return textCell(cell);
  if ('heading' in cell) return textCell(cell.heading, { fontWeight: 'bold' });
  // Some spreadsheets show a long cell of format "@" as ####. A string is no formula without it either.
  const height = heightOf(cell.paragraph, width);
  return { value: storedText(cell.paragraph), type: String, wrap: true, alignVertical: 'top', height };
}

function widthsOf(rows: Sheet['rows']): { width: number }[] {
  const widths: number[] = [];
  for (const row of rows.slice(0, WIDTH.sampledRows)) {
    row.forEach((cell, column) => {
      const isObject = typeof cell === 'object' && cell !== null;
      const [text, most] = !isObject
        ? [String(cell ?? ''), WIDTH.most]
        : 'heading' in cell
          ? [cell.heading, WIDTH.most]
          : [cell.paragraph, WIDTH.paragraph];
      widths[column] = Math.max(widths[column] ?? WIDTH.least, Math.min(text.length + 2, most));
    });
  }
  return widths.map((width) => ({ width }));
}

/** Prints each sheet one page wide, so that a name and the words about it stay on one page. */
const ONE_PAGE_WIDE = {
  files: {
    transform: {
      'xl/worksheets/sheet{id}.xml': {
        transform: (xml: string): string =>
          xml
            .replace(/<worksheet[^>]*>/, '$&<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>')
            .replace('<pageSetup ', '<pageSetup fitToHeight="0" '),
      },
    },
  },
};

export function xlsxBytes(sheets: readonly Sheet[]): Promise<Uint8Array> {
  return writeXlsxFile(
    sheets.map(({ name, rows, hasHeader }) => {
      const columns = widthsOf(rows);
      return {
        sheet: name,
        data: rows.map((row) => row.map((cell, column) => cellOf(cell, columns[column]?.width))),
        columns,
        orientation: 'landscape' as const,
        stickyRowsCount: hasHeader ? 1 : 0,
      };
    }),
    { fontFamily: 'Calibri', fontSize: 11, features: [ONE_PAGE_WIDE] },
  ).toBuffer();
}
