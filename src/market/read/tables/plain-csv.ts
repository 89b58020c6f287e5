/**
 * The fast way through a CSV file: straight from bytes to codes. It takes quotes only as they are meant to be used,
 * round a whole cell. For any other file it gives up, and csv-parse reads it.
 */
import { LIMITS } from '../../limits.js';
import { Spellings } from '../spellings.js';
import type { FoundCells } from './cells.js';

const [LF, CR, SPACE, QUOTE] = [10, 13, 32, 34];
const GIVE_UP = -1;

/** Where a cell ends that has a quote at `opening`. */
function endOfQuoted(bytes: Buffer, opening: number, delimiter: number): number {
  let at = opening;
  do {
    at++;
    while (at < bytes.length && bytes[at] !== QUOTE) at++;
    if (at++ === bytes.length) return GIVE_UP;
  } while (at < bytes.length && bytes[at] === QUOTE);
  while (at < bytes.length && bytes[at] === SPACE) at++;
  return at === bytes.length || bytes[at] === delimiter || bytes[at] === LF || bytes[at] === CR
    ? at
    : GIVE_UP;
}

/** The first offset that may end an unquoted cell. Four bytes are compared at a time, which spares most branches. */
function nextStop(view: DataView, from: number, lastWord: number, delimiters: number): number {
  let at = from;
  for (; at <= lastWord; at += 4) {
    const word = view.getInt32(at, true);
    const rest = word ^ delimiters;
    // The lowest bit that is set belongs to the first byte that is a delimiter, or no greater than CR.
    const stops = ((((rest - 0x01010101) | 0) & ~rest) | (((word - 0x0e0e0e0e) | 0) & ~word)) & 0x80808080;
    if (stops !== 0) return at + ((31 - Math.clz32(stops & ~((stops - 1) | 0))) >> 3);
  }
  return at;
}

/** How many bytes are the same from two offsets on, as far as the words that start within `most` bytes show. */
function sameBytes(view: DataView, lower: number, higher: number, most: number): number {
  let count = 0;
  for (; count < most; count += 4) {
    const rest = view.getInt32(lower + count, true) ^ view.getInt32(higher + count, true);
    if (rest !== 0) return count + ((31 - Math.clz32(rest & -rest)) >> 3);
  }
  return count;
}

/** The first cells of a row are often those of the row before, as with one person's ratings. So many are compared. */
const LEADING = 8;

class Scanner {
  readonly #view: DataView;
  /** Where the latest row starts among the bytes, and among the cells. */
  #first = 0;
  #place = 0;
  /** How many leading cells it has, and its length up to each one's delimiter, with that. */
  #leading = 0;
  readonly #lengths = new Int32Array(LEADING);

  constructor(
    private readonly bytes: Buffer,
    private readonly delimiter: number,
    private readonly spellings: Spellings,
  ) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Adds the cells that a row shares with the one before, and returns where the rest start. */
  #repeatLeading(first: number): number {
    const lengths = this.#lengths;
    const most =
      this.#leading === 0 ? 0 : Math.min(lengths[this.#leading - 1], this.bytes.length - first - 3);
    const same = sameBytes(this.#view, this.#first, first, most);
    const place = this.spellings.length;
    let cells = 0;
    for (; cells < this.#leading && lengths[cells] <= same; cells++)
      this.spellings.repeat(this.#place + cells);
    this.#first = first;
    this.#place = place;
    this.#leading = cells;
    return cells === 0 ? first : first + lengths[cells - 1];
  }

  /** Adds a row's cells, and returns where the next row starts. */
  row(first: number): number {
    const { bytes, delimiter, spellings } = this;
    const view = this.#view;
    const length = bytes.length | 0;
    const delimiters = Math.imul(delimiter, 0x01010101);
    for (let at = this.#repeatLeading(first); ; at++) {
      while (at < length && bytes[at] === SPACE) at++;
      const from = at;
      const isQuoted = at < length && bytes[at] === QUOTE;
      at = isQuoted ? endOfQuoted(bytes, at, delimiter) : nextStop(view, at, length - 4, delimiters);
      if (isQuoted && (at === GIVE_UP || at - first > LIMITS.rowBytes)) return GIVE_UP;
      let byte = at < length ? bytes[at] : LF;
      while (byte !== delimiter && byte !== LF && byte !== CR) byte = ++at < length ? bytes[at] : LF;
      spellings.add(from, at);
      if (byte !== delimiter) return byte === CR && at + 1 < length && bytes[at + 1] === LF ? at + 2 : at + 1;
      if (this.#leading < LEADING) this.#lengths[this.#leading++] = at + 1 - first;
    }
  }
}

/** The cells of a text with at most so many lines and cells, or null. */
export function plainCsv(
  bytes: Buffer,
  delimiter: number,
  most: { lines: number; cells: number },
): FoundCells | null {
  if (delimiter === SPACE) return null;
  const spellings = new Spellings(bytes, most.cells);
  const ends = new Int32Array(most.lines + 1);
  const scanner = new Scanner(bytes, delimiter, spellings);
  let rows = 0;
  for (let at = 0; at < bytes.length; ends[++rows] = spellings.length) {
    at = scanner.row(at);
    if (at === GIVE_UP) return null;
  }
  const codes = spellings.numbers();
  const texts: string[] = [];
  for (let code = 0; code < spellings.count; code++) {
    const text = spellings.textOf(code);
    if (!text.includes('"')) texts.push(text);
    else if (text.startsWith('"')) texts.push(text.slice(1, text.lastIndexOf('"')).replaceAll('""', '"'));
    else if (text.trimStart().startsWith('"')) return null;
    else texts.push(text);
  }
  return { texts, codes, ends: ends.subarray(0, rows + 1) };
}
