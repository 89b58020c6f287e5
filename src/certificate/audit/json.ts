/** A bundle's JSON, which may be longer than a JavaScript string can be. */
import { refuse } from '../../market/problems.js';
import { quote } from '../../market/wording.js';

export const MAX_BUNDLE_BYTES = 2_000_000_000;
const PIECE_BYTES = 2 ** 27;
const MOST_DEPTH = 16;

const encoder = new TextEncoder();
const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = encoder.encode('"\\,:[]{}');
const isSpace = (byte: number): boolean => byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Visits each `mark` outside strings, with the number of brackets that are open there. */
function eachMark(bytes: Uint8Array, mark: number, visit: (at: number, depth: number) => void): void {
  for (let at = 0, depth = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE)
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) at += +(bytes[at] === BACKSLASH);
    else if (byte === mark) visit(at, depth);
    else if (byte === CLOSE || byte === CLOSE_LIST) depth--;
    else if ((byte === OPEN || byte === OPEN_LIST) && ++depth > MOST_DEPTH)
      throw new Error('it nests too deeply');
  }
}

function split(bytes: Uint8Array, mark: number): Uint8Array[] {
  const cuts = [-1];
  eachMark(bytes, mark, (at, depth) => depth === 0 && cuts.push(at));
  return cuts.map((cut, k) => bytes.subarray(cut + 1, cuts[k + 1]));
}

/** As JSON.parse, which is given a list or an object longer than `piece` one member at a time. */
function parseInPieces(bytes: Uint8Array, piece: number): unknown {
  const [first, last] = [
    bytes.findIndex((byte) => !isSpace(byte)),
    bytes.findLastIndex((byte) => !isSpace(byte)),
  ];
  const isList = bytes[first] === OPEN_LIST && bytes[last] === CLOSE_LIST;
  const isObject = bytes[first] === OPEN && bytes[last] === CLOSE;
  const inside = bytes.subarray(first + 1, last);
  if (bytes.length <= piece || !(isList || isObject) || inside.every(isSpace))
    return JSON.parse(decoder.decode(bytes));
  const members = split(inside, COMMA);
  if (isList) return members.map((member) => parseInPieces(member, piece));
  return Object.fromEntries(
    members.map((member) => {
      const [key, ...values] = split(member, COLON).map((part) => parseInPieces(part, piece));
      if (typeof key !== 'string' || values.length !== 1) throw new Error('a field is not "key": value');
      return [key, values[0]];
    }),
  );
}

function keysIn(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return items.reduce<number>((sum, item) => sum + keysIn(item), Array.isArray(value) ? 0 : items.length);
}

export function parseBundleJson(file: Uint8Array | string, place: string, piece = PIECE_BYTES): unknown {
  const whole = typeof file === 'string' ? encoder.encode(file) : file;
  const bytes = whole.subarray(whole[0] === 0xef && whole[1] === 0xbb && whole[2] === 0xbf ? 3 : 0);
  let value: unknown;
  let keys = 0;
  try {
    eachMark(bytes, COLON, () => keys++);
    value = parseInPieces(bytes, piece);
  } catch (error) {
    refuse(
      place,
      `This is not an audit bundle, as it cannot be read as JSON: ${quote((error as Error).message)}.`,
    );
  }
  // Of two equal keys a person may read the first, while the hash and the proofs see only the last.
  if (keysIn(value) !== keys) refuse(place, 'An object in the file has the same key twice.');
  return value;
}
