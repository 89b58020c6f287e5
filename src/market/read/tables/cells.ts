/**
 * A table's cells, kept as numbers: each is the code of its text, and a text that recurs is kept once. So a cell
 * costs four bytes, and what is true of a text is worked out once for all the cells that hold it.
 */
import { tidy } from '../../ids.js';
import { MOST_REMEMBERED } from '../spellings.js';

export interface Row {
  /** As a spreadsheet shows it, from 1. */
  readonly number: number;
  /** Tidied, and without the blanks at the end. They are made when asked for, so a loop over all rows uses `cellAt`. */
  readonly cells: readonly string[];
  /** Of a header, other names for its columns: a survey's codes above its questions. */
  readonly aliases?: readonly string[];
}

/** Texts by their codes. One text may have several codes. */
export class Texts {
  readonly #codes = new Map<string, number>();

  constructor(readonly all: string[] = []) {}

  /** Whether `codeOf` has met a text. */
  has(text: string): boolean {
    return this.#codes.has(text);
  }

  codeOf(text: string): number {
    let code = this.#codes.get(text);
    if (code === undefined) {
      code = this.all.push(text) - 1;
      if (this.#codes.size < MOST_REMEMBERED) this.#codes.set(text, code);
    }
    return code;
  }
}

/** What a file's reader found. Row `n`, from 1, has the codes from `ends[n - 1]` to `ends[n]`. */
export interface FoundCells {
  readonly texts: string[];
  readonly codes: Int32Array;
  readonly ends: Int32Array;
}

/** The cells of a wider row are kept once they are made. */
const NARROW = 32;

export class Cells {
  readonly texts: Texts;
  readonly codes: Int32Array;
  readonly ends: Int32Array;
  readonly blank: number;
  /** By code. To look at a text itself is to wait for memory. */
  readonly #isBlank: Uint8Array;
  readonly #wide = new Map<number, string[]>();

  /** Tidies the texts in place. */
  constructor({ texts, codes, ends }: FoundCells) {
    for (let code = 0; code < texts.length; code++) texts[code] = tidy(texts[code]);
    this.texts = new Texts(texts);
    this.codes = codes;
    this.ends = ends;
    this.blank = this.texts.codeOf('');
    this.#isBlank = new Uint8Array(texts.length);
    for (let code = 0; code < texts.length; code++) if (texts[code] === '') this.#isBlank[code] = 1;
  }

  codeAt(number: number, column: number): number {
    const at = this.ends[number - 1] + column;
    return column >= 0 && at < this.ends[number] ? this.codes[at] : this.blank;
  }

  /** Without the blanks at the end. */
  widthOf(number: number): number {
    const from = this.ends[number - 1];
    let to = this.ends[number];
    while (to > from && this.#isBlank[this.codes[to - 1]] === 1) to--;
    return to - from;
  }

  textsOf(number: number): string[] {
    const from = this.ends[number - 1];
    const isWide = this.ends[number] - from > NARROW;
    const known = isWide ? this.#wide.get(number) : undefined;
    if (known) return known;
    const texts = new Array<string>(this.widthOf(number));
    for (let column = 0; column < texts.length; column++)
      texts[column] = this.texts.all[this.codes[from + column]];
    if (isWide) this.#wide.set(number, texts);
    return texts;
  }
}

/** A row as it is in the file. There can be millions, so it holds no more than it must. A copy made by `...` has no cells. */
class StoredRow implements Row {
  declare readonly number: number;
  declare readonly store: Cells;

  constructor(number: number, store?: Cells) {
    this.number = number;
    if (store) this.store = store;
  }

  get cells(): readonly string[] {
    return this.store.textsOf(this.number);
  }
}

const MANY_ROWS = 1_000_000;

/** Very many rows get a class of their own, which holds their store for them all. That saves a fifth of each. */
export function rowMaker(store: Cells): (number: number) => Row {
  if (store.ends.length < MANY_ROWS) return (number) => new StoredRow(number, store);
  class OneOfMany extends StoredRow {}
  Object.assign(OneOfMany.prototype, { store });
  return (number) => new OneOfMany(number);
}

export function cellAt(row: Row, column: number | undefined): string {
  if (column === undefined) return '';
  if (row instanceof StoredRow) return row.store.texts.all[row.store.codeAt(row.number, column)];
  return row.cells[column] ?? '';
}

/** The code of a cell among the texts of its row's table. */
export const codeAt = (texts: Texts, row: Row, column: number): number =>
  row instanceof StoredRow ? row.store.codeAt(row.number, column) : texts.codeOf(cellAt(row, column));

/** Writes the codes of a row's cells in some columns, without those past its end. Returns how many there are. */
export function writeCodes(texts: Texts, row: Row, columns: Int32Array, into: Int32Array): number {
  let count = 0;
  if (row instanceof StoredRow) {
    const { codes, ends } = row.store;
    const from = ends[row.number - 1];
    const length = ends[row.number] - from;
    for (let k = 0; k < columns.length; k++)
      if (columns[k] < length) into[count++] = codes[from + columns[k]];
  } else {
    for (const column of columns)
      if (column < row.cells.length) into[count++] = texts.codeOf(row.cells[column]);
  }
  return count;
}

/** The texts in some columns of a table's rows, with few repeats. */
export function textsIn(texts: Texts, rows: readonly Row[], columns: readonly number[]): string[] {
  const found: string[] = [];
  const once = new PerText(texts, (text) => found.push(text));
  for (let k = 0; k < rows.length; k++) for (const column of columns) once.of(codeAt(texts, rows[k], column));
  return found;
}

export const lengthOf = (row: Row): number =>
  row instanceof StoredRow ? row.store.widthOf(row.number) : row.cells.length;

/** A whole number for each of some texts, worked out when it is first asked for. */
export class PerText {
  #known: Int32Array;

  constructor(
    private readonly texts: Texts,
    private readonly workOut: (text: string) => number,
  ) {
    this.#known = new Int32Array(texts.all.length).fill(UNKNOWN);
  }

  of(code: number): number {
    const known = code < this.#known.length ? this.#known[code] : UNKNOWN;
    return known === UNKNOWN ? this.#learn(code) : known;
  }

  #learn(code: number): number {
    if (code >= this.#known.length) {
      const larger = new Int32Array(2 * code + 1).fill(UNKNOWN);
      larger.set(this.#known);
      this.#known = larger;
    }
    return (this.#known[code] = this.workOut(this.texts.all[code]));
  }
}

const UNKNOWN = -(2 ** 30);
