import { getHeapStatistics } from 'node:v8';
import { figure, LIMITS, overLimit } from '../../limits.js';
import { refuse } from '../../problems.js';
import { Cells, type FoundCells, lengthOf, type Row, rowMaker, type Texts } from './cells.js';

export { cellAt, type Row } from './cells.js';

/** A CSV file or one sheet of a workbook, without its empty rows. */
export interface Table {
  /** `mentors.csv`, or `people.xlsx, sheet "Mentors"`. */
  readonly place: string;
  readonly file: string;
  /** Null outside a workbook. */
  readonly sheet: string | null;
  /** The sheet's name, or the file's without its extension. */
  readonly label: string;
  readonly rows: readonly Row[];
  /** What the codes of its cells stand for. */
  readonly texts: Texts;
  /** Null for a sheet. */
  readonly delimiter: string | null;
  /** One of several sheets of a workbook, which may well hold notes. */
  readonly isOptional: boolean;
  /** Every row is a person: a name, and then a list. */
  readonly isHeaderless?: boolean;
  /** Where a cell stands in the file, if the table was made from lines of text or turned on its side. */
  readonly locate?: (row: Row, column: number | undefined) => string;
}

/** The least memory that reading takes for a row, for a cell, and for a text beyond its characters. */
const [ROW_BYTES, CELL_BYTES, TEXT_BYTES] = [250, 8, 16];

/** What is left of the limits that all of a market's tables share. */
export class TableBudget {
  #rows = 0;
  #cells = 0;
  #characters = 0;
  #memory = 0;

  /** Tables that cannot fit in `heap` bytes are refused, since Node would crawl and then crash. */
  constructor(private heap?: number) {}

  /** Before a table is built, for all that its parser will hold, empty or not. */
  spend(place: string, rows: number, cells: number): void {
    if ((this.#rows += rows) > LIMITS.rows) refuse(place, overLimit(LIMITS.rows, 'rows'));
    if ((this.#cells += cells) > LIMITS.cells) refuse(place, overLimit(LIMITS.cells, 'cells'));
  }

  /** For the text in a workbook's cells, which may all point at one long string. */
  spendText(place: string, characters: number): void {
    if ((this.#characters += characters) > LIMITS.bytes)
      refuse(place, overLimit(LIMITS.bytes, 'bytes, unpacked'));
  }

  /** The rows that are not empty, tidied. */
  rowsOf(place: string, found: FoundCells): Pick<Table, 'rows' | 'texts'> {
    const cells = new Cells(found);
    for (const { length } of found.texts) this.hold(place, length > 1 ? TEXT_BYTES + length : 0);
    const rows = new Array<Row>(found.ends.length - 1);
    const rowAt = rowMaker(cells);
    let count = 0;
    for (let number = 1; number <= rows.length; number++) {
      const width = cells.widthOf(number);
      if (width > LIMITS.columns) refuse(`${place}, row ${number}`, overLimit(LIMITS.columns, 'columns'));
      if (width === 0) continue;
      this.hold(place, ROW_BYTES + CELL_BYTES * width);
      rows[count++] = rowAt(number);
    }
    rows.length = count;
    return { rows, texts: cells.texts };
  }

  private hold(place: string, bytes: number): void {
    this.#memory += bytes;
    this.heap ??= getHeapStatistics().heap_size_limit;
    if (this.#memory <= this.heap) return;
    refuse(
      place,
      `This needs more than the ${figure(Math.round(this.heap / 2 ** 20))} MB of memory that Node may use. ` +
        'Allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES.',
    );
  }
}

export function columnLetters(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnLetters(Math.floor(column / 26) - 1) + letter;
}

/** From 0 for "A". */
export const columnOfLetters = (letters: string): number =>
  [...letters.toUpperCase()].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0) - 1;

export function placeIn(table: Table, row: Row, column?: number): string {
  if (row.number === 0) return table.place;
  if (table.locate) return table.locate(row, column);
  const place = `${table.place}, row ${row.number}`;
  return column === undefined ? place : `${place}, column ${columnLetters(column)}`;
}

export function widthOf(rows: readonly Row[]): number {
  let most = 0;
  for (let k = 0; k < rows.length; k++) most = Math.max(most, lengthOf(rows[k]));
  return most;
}

export const filledIn = ({ cells }: Row): string[] => cells.filter(Boolean);

/** The share of some texts that pass a test. NaN if there are none. */
export const shareOf = (texts: readonly string[], test: (text: string) => boolean): number =>
  texts.filter((text) => test(text)).length / texts.length;

/** The positions of the rows that follow an empty one. */
export function gapsIn(rows: readonly Row[]): number[] {
  const gaps: number[] = [];
  for (let k = 1; k < rows.length; k++) if (rows[k].number > rows[k - 1].number + 1) gaps.push(k);
  return gaps;
}

/** The rows under one, or the first `most` of them. */
export function rowsAfter(rows: readonly Row[], { number }: Row, most = rows.length): Row[] {
  const from = rows.findIndex((row) => row.number > number);
  return from < 0 ? [] : rows.slice(from, from + most);
}
