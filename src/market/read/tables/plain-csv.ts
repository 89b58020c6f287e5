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

/** Adds a row's cells, and returns where the next row starts. */
function scanRow(bytes: Buffer, first: number, delimiter: number, spellings: Spellings): number {
  const { length } = bytes;
  for (let at = first; ; at++) {
    let from = at;
    let byte = at < length ? bytes[at] : LF;
    while (byte === SPACE) byte = (from = ++at) < length ? bytes[at] : LF;
    if (byte === QUOTE) {
      at = endOfQuoted(bytes, at, delimiter);
      if (at === GIVE_UP || at - first > LIMITS.rowBytes) return GIVE_UP;
      byte = at < length ? bytes[at] : LF;
    }
    while (byte !== delimiter && (byte > CR || (byte !== LF && byte !== CR)))
      byte = ++at < length ? bytes[at] : LF;
    spellings.add(from, at);
    if (byte !== delimiter) return byte === CR && at + 1 < length && bytes[at + 1] === LF ? at + 2 : at + 1;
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
  let rows = 0;
  for (let at = 0; at < bytes.length; ends[++rows] = spellings.length) {
    at = scanRow(bytes, at, delimiter, spellings);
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
