/**
 * The fast way through a workbook's sheet. Apart from its address, a cell's XML says all about it, and a large sheet
 * has few distinct cells. Plain texts and whole numbers are read here. The sheet is condensed to one of each other
 * cell, and read-excel-file says what those mean. A sheet that is written in any unusual way is left whole.
 */
import { withRoom } from '../../room.js';
import { Spellings } from '../spellings.js';
import { isPlainText, type SharedStrings } from './shared-strings.js';
import { columnLetters } from './table.js';

const [QUOTE, SLASH, OPEN, CLOSE, LETTER_C] = Buffer.from('"/<>c');
const [SPACE, ZERO, NINE, A, Z] = Buffer.from(' 09AZ');
const wordOf = (text: string): number => Buffer.from(text).readInt32LE(0);
const [CELL, CELL_END, ROW, ROW_END] = ['<c r', '</c>', '<row', '</ro'].map(wordOf);
const GIVE_UP = -1;

/** What follows a cell's address, if it means the same wherever it stands. */
const SELF_CONTAINED =
  /^(?: (?!r=)\w+="[^"<>&]*")* ?(?:\/>|>[^<]*(?:<\/?(?:v|f|is|t|r|rPr|rPh|phoneticPr|[biu]|sz|color|rFont|family|scheme|charset|strike|vertAlign)(?: [\w:]+="[^"<>]*")* ?\/?>[^<]*)*<\/c>)$/;
const SHARED = /^(?: s="\d+")? t="s"><v>(\d+)<\/v><\/c>$/;
const INLINE = /^(?: s="\d+")? t="inlineStr"><is><t(?: xml:space="preserve")?>([^<]*)<\/t><\/is><\/c>$/;
/** With a style, it could be a date. */
const WHOLE_NUMBER = /^(?: t="n")?><v>(0|[1-9]\d{0,14})<\/v><\/c>$/;
const LONGEST_CELL = 100_000;

/** Cells in a row of the condensed sheet. */
const LETTERS = Array.from({ length: 26 }, (_, column) => columnLetters(column));

export interface Condensed {
  /** The sheet's XML, as Latin-1. Its first row holds only the label, and the cells still to be read follow. */
  readonly xml: string;
  /** The last row that is written, and the last column with more than a style. */
  readonly height: number;
  readonly width: number;
  /** Every cell of that rectangle, row by row, as a place among the values. */
  readonly codes: () => Int32Array;
  /** A blank, and then the value of each distinct cell, given what read-excel-file made of `xml`. */
  readonly valuesWith: (data: readonly (readonly unknown[])[]) => unknown[];
}

class SheetScanner {
  readonly spellings: Spellings;
  /** Each cell's column, and each row's number and first cell. */
  columns: Int32Array;
  readonly rows: number[] = [];
  height = 0;
  width = 0;
  readonly #view: DataView;
  #number = 0;

  constructor(private readonly xml: Buffer) {
    const expected = xml.length >> 5;
    this.spellings = new Spellings(xml, expected);
    this.columns = new Int32Array(expected);
    this.#view = new DataView(xml.buffer, xml.byteOffset, xml.length);
  }

  /** Whether the rows between two offsets are all plain. A closing tag follows them, so no read passes the end. */
  scan(from: number, to: number): boolean {
    let at = this.#afterSpace(from);
    while (at < to) {
      at = this.#row(at, to);
      if (at === GIVE_UP) return false;
      at = this.#afterSpace(at);
    }
    return at === to;
  }

  #afterSpace(from: number): number {
    let at = from;
    while (this.xml[at] <= SPACE) at++;
    return at;
  }

  /** Reads a row's number and the quote after it. */
  #afterNumber(from: number): number {
    const { xml } = this;
    let at = from;
    let number = 0;
    for (let byte = xml[at]; byte >= ZERO && byte <= NINE; byte = xml[++at])
      number = (10 * number + byte - ZERO) | 0;
    this.#number = number;
    return xml[at] === QUOTE && at - from <= 9 ? at + 1 : GIVE_UP;
  }

  #row(from: number, to: number): number {
    const { xml } = this;
    const view = this.#view;
    if (view.getInt32(from, true) !== ROW || view.getInt32(from + 4, true) !== ADDRESS) return GIVE_UP;
    let at = this.#afterNumber(from + 8);
    const row = this.#number;
    if (at === GIVE_UP || row <= this.height) return GIVE_UP;
    this.height = row;
    let quotes = 0;
    for (; xml[at] !== CLOSE; at++) if (xml[at] === QUOTE) quotes++;
    if (quotes % 2 === 1) return GIVE_UP;
    if (xml[at++ - 1] === SLASH) return at;
    this.rows.push(row, this.spellings.length);

    for (let previous = 0; at < to;) {
      if (xml[at] <= SPACE) at = this.#afterSpace(at);
      const word = view.getInt32(at, true);
      if (word === ROW_END) return view.getInt32(at + 2, true) === ROW_CLOSED ? at + 6 : GIVE_UP;
      if (word !== CELL || view.getInt32(at + 2, true) !== ADDRESS) return GIVE_UP;
      let column = 0;
      at += 6;
      for (let byte = xml[at]; byte >= A && byte <= Z && column < 703; byte = xml[++at])
        column = 26 * column + byte - A + 1;
      const body = this.#afterNumber(at);
      if (body === GIVE_UP || this.#number !== row || column <= previous) return GIVE_UP;
      previous = column;
      at = body;
      while (xml[at] !== CLOSE) at++;
      if (xml[at++ - 1] !== SLASH) {
        // Most cells end in "</v></c>" soon after, and no byte of "</c>" but the first is a "<".
        while (at < to && view.getInt32(at, true) !== CELL_END) {
          const last = xml[at + 3];
          at += last === LETTER_C ? 1 : last === SLASH ? 2 : last === OPEN ? 3 : 4;
        }
        at += 4;
        if (column > this.width) this.width = column;
      }
      const cell = this.spellings.length;
      if (cell === this.columns.length) this.columns = withRoom(this.columns, cell + 1);
      this.columns[cell] = column - 1;
      this.spellings.add(body, at);
    }
    return GIVE_UP;
  }
}

const [ADDRESS, ROW_CLOSED] = [' r="', 'row>'].map(wordOf);

function rectangleOf({ rows, columns, height, width }: SheetScanner, numbers: Int32Array): Int32Array {
  const codes = new Int32Array(height * width);
  for (let k = 0; k < rows.length; k += 2) {
    const first = (rows[k] - 1) * width;
    const end = rows.at(k + 3) ?? numbers.length;
    for (let cell = rows[k + 1]; cell < end && columns[cell] < width; cell++)
      codes[first + columns[cell]] = numbers[cell] + 1;
  }
  return codes;
}

/** A cell's text if it is plain, or else its XML with no shared string in it, or null if it cannot be moved. */
function meaningOf(body: string, shared: SharedStrings): SharedStrings[number] | null {
  const index = SHARED.exec(body)?.[1];
  const string =
    index === undefined ? (INLINE.exec(body) ?? WHOLE_NUMBER.exec(body))?.[1] : shared.at(Number(index));
  if (typeof string === 'string' && (index !== undefined || isPlainText(string))) return string;
  const xml = typeof string === 'object' ? ` t="inlineStr"><is>${string.xml}</is></c>` : body;
  const isMovable = xml.length <= LONGEST_CELL && SELF_CONTAINED.test(xml) && !/^[^>]* t="s"[^]*<v/.test(xml);
  return isMovable ? { xml } : null;
}

/** The sheet condensed, with a label by which to know it again, or null. */
export function condensed(xml: Buffer, label: number, shared: SharedStrings): Condensed | null {
  const isEmpty = xml.subarray(0, LONGEST_CELL).includes('<sheetData/>');
  const opening = isEmpty ? '<sheetData/>' : '<sheetData>';
  const from = xml.indexOf(opening) + opening.length;
  const to = isEmpty ? from : xml.lastIndexOf('</sheetData>');
  if (from < opening.length || to < from) return null;
  const head = xml.toString('latin1', 0, from - opening.length);
  const tail = xml.toString('latin1', isEmpty ? to : to + '</sheetData>'.length);
  if (/<!|sheetData|[<:](c|row)[\s/>]/.test(head + tail)) return null;
  const scanner = new SheetScanner(xml);
  if (!isEmpty && !scanner.scan(from, to)) return null;

  const { spellings, height, width } = scanner;
  const numbers = spellings.numbers();
  let rows = `<row r="1"><c r="A1" t="str"><v>${label}</v></c>`;
  const values: unknown[] = [null];
  const asked: number[] = [];
  for (let number = 0; number < spellings.count; number++) {
    const meaning = meaningOf(spellings.textOf(number), shared);
    if (meaning === null) return null;
    values.push(meaning);
    if (typeof meaning === 'string') continue;
    const [row, column] = [2 + Math.floor(asked.length / LETTERS.length), asked.length % LETTERS.length];
    rows += `${column === 0 ? `</row><row r="${row}">` : ''}<c r="${LETTERS[column]}${row}"${meaning.xml}`;
    asked.push(number + 1);
  }
  return {
    xml: `${head}<sheetData>${Buffer.from(rows).toString('latin1')}</row></sheetData>${tail}`,
    height,
    width,
    codes: () => rectangleOf(scanner, numbers),
    valuesWith: (data) => {
      asked.forEach(
        (code, k) =>
          (values[code] = data.at(1 + Math.floor(k / LETTERS.length))?.[k % LETTERS.length] ?? null),
      );
      return values;
    },
  };
}
