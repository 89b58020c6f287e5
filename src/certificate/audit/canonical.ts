import type { Sha256 } from '../sha256.js';

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The standard writes strings and numbers as JSON.stringify does, and orders keys by UTF-16 code unit as `sort` does. */
function textOf(value: unknown): string {
  if (!isNested(value) || (Array.isArray(value) && !value.some(isNested)))
    return JSON.stringify(value ?? null);
  if (Array.isArray(value)) return `[${value.map(textOf).join()}]`;
  return `{${fieldsOf(value)
    .map(([key, field]) => `${JSON.stringify(key)}:${textOf(field)}`)
    .join()}}`;
}

function fieldsOf(value: object): [string, unknown][] {
  return Object.entries(value)
    .filter(([, field]) => field !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

/** The same text, with long lists in slices, so that it is never held whole. */
function* piecesOf(value: unknown): Generator<string> {
  if (Array.isArray(value)) {
    const step = value.length < 1000 ? 1 : 250;
    for (let k = 0; k < value.length; k += step) {
      yield k === 0 ? '[' : ',';
      if (step === 1) yield* piecesOf(value[k]);
      else yield textOf(value.slice(k, k + step)).slice(1, -1);
    }
    yield value.length === 0 ? '[]' : ']';
  } else if (isNested(value)) {
    yield '{';
    for (const [k, [key, field]] of fieldsOf(value).entries()) {
      yield `${k === 0 ? '' : ','}${JSON.stringify(key)}:`;
      yield* piecesOf(field);
    }
    yield '}';
  } else yield JSON.stringify(value ?? null);
}

/** SHA-256, in hex, of a JSON value's canonical text (RFC 8785). */
export const canonicalHash = (value: unknown, sha256: Sha256): string => sha256(piecesOf(value));

/** The hash covers every field but itself and the signature. */
export const bundleHash = (bundle: object, sha256: Sha256): string =>
  canonicalHash({ ...bundle, hash: undefined, signature: undefined }, sha256);
