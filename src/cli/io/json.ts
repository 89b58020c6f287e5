import { escapeCharacter } from '../text/printable.js';

const PIECE_LENGTH = 2 ** 18;

/** What JSON.stringify leaves raw and a terminal would act on. These stand only inside strings. */
const LEFT_RAW = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

export const escapeJson = (json: string): string => json.replace(LEFT_RAW, escapeCharacter);

const stringify = (value: unknown): string => escapeJson(JSON.stringify(value));

/** Items may be tiny or huge, so each slice is sized by the length of the one before it. */
function* arrayPieces(items: readonly unknown[]): Generator<string> {
  yield '[';
  for (let at = 0, size = 1; at < items.length;) {
    const text = stringify(items.slice(at, at + size));
    yield (at > 0 ? ',' : '') + text.slice(1, -1);
    at += size;
    size = text.length < PIECE_LENGTH ? size * 2 : Math.ceil(size / 2);
  }
  yield ']';
}

function* objectPieces(object: object): Generator<string> {
  let separator = '';
  yield '{';
  for (const [key, value] of Object.entries(object)) {
    if (value === undefined) continue;
    yield `${separator}${stringify(key)}:`;
    yield* pieces(value);
    separator = ',';
  }
  yield '}';
}

function pieces(value: unknown): Iterable<string> {
  if (Array.isArray(value)) return arrayPieces(value);
  const hasFields = typeof value === 'object' && value !== null && !('toJSON' in value);
  return hasFields ? objectPieces(value) : [stringify(value)];
}

/** Plain data as one line of JSON, in pieces: the whole may be longer than the longest string. */
export function* jsonText(document: object): Generator<string> {
  yield* pieces(document);
  yield '\n';
}
