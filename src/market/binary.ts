import { endianness } from 'node:os';
import type { Roster, RosterSide, SideName } from './roster.js';

// The stored form: MAGIC, VERSION and the length of a JSON header as 32-bit words; that header; and for each side
// its start, choices and capacity as 32-bit words and its eligible as bytes, and then whichever it has of its tied
// (bytes), its refuses and its draw (words). Words are little-endian. Version 1 has none of the optional parts.
const MAGIC = 0x52545351;
const VERSION = 2;
const PREFIX = 12;

interface SideHeader {
  readonly ids: readonly string[];
  readonly entries: number;
  readonly hasTies?: boolean;
  readonly refusals?: number;
  readonly hasDraw?: boolean;
  readonly details?: RosterSide['details'];
  readonly erased?: RosterSide['erased'];
}

type Header = Pick<Roster, 'name' | 'quota' | 'reading' | 'warnings'> &
  Partial<Pick<Roster, 'acceptable' | 'fixed' | 'forbidden' | 'seed'>> &
  Record<SideName, SideHeader>;

const isBigEndian = endianness() === 'BE';

function bytesOf(words: Int32Array): Buffer {
  const bytes = Buffer.from(words.buffer, words.byteOffset, words.byteLength);
  return isBigEndian ? Buffer.from(bytes).swap32() : bytes;
}

/** The result owns its whole buffer, so it can be transferred to another thread. */
export function encodeRoster(roster: Roster): Uint8Array {
  const { name, quota, reading, warnings, acceptable, fixed, forbidden, seed, left, right } = roster;
  const sideHeader = ({ ids, choices, tied, refuses, draw, details, erased }: RosterSide): SideHeader => ({
    ids,
    entries: choices.length,
    hasTies: tied !== null,
    refusals: refuses?.choices.length,
    hasDraw: draw !== null,
    details,
    erased,
  });
  const rules = { acceptable, fixed, forbidden, seed };
  const header: Header = {
    name,
    quota,
    reading,
    warnings,
    ...rules,
    left: sideHeader(left),
    right: sideHeader(right),
  };
  const json = Buffer.from(JSON.stringify(header));
  const parts: Uint8Array[] = [bytesOf(Int32Array.of(MAGIC, VERSION, json.length)), json];
  for (const { start, choices, capacity, eligible, tied, refuses, draw } of [left, right]) {
    parts.push(bytesOf(start), bytesOf(choices), bytesOf(capacity), eligible);
    if (tied) parts.push(tied);
    if (refuses) parts.push(bytesOf(refuses.start), bytesOf(refuses.choices));
    if (draw) parts.push(bytesOf(draw));
  }
  const bytes = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let end = 0;
  for (const part of parts) {
    bytes.set(part, end);
    end += part.length;
  }
  return bytes;
}

/** The version says which index a market's runs are about, so a rewritten market keeps the one that it had. */
export function reencodeRoster(roster: Roster, stored: Uint8Array): Uint8Array {
  const bytes = encodeRoster(roster);
  bytes.set(stored.subarray(4, 8), 4);
  return bytes;
}

/** Whether qstable 0.1 stored these bytes. */
export const isReleasedRoster = (bytes: Uint8Array): boolean => bytes[4] === 1;

export function decodeRoster(bytes: Uint8Array): Roster {
  let at = 0;
  const next = (length: number): Uint8Array => {
    if (at + length > bytes.length) throw new Error('The stored market is cut short.');
    return bytes.subarray(at, (at += length));
  };
  const words = (count: number): Int32Array => {
    const { buffer } = new Uint8Array(next(4 * count));
    if (isBigEndian) Buffer.from(buffer).swap32();
    return new Int32Array(buffer);
  };
  const side = ({
    ids,
    entries,
    hasTies,
    refusals,
    hasDraw,
    details = null,
    erased = [],
  }: SideHeader): RosterSide => ({
    ids,
    start: words(ids.length + 1),
    choices: words(entries),
    capacity: words(ids.length),
    eligible: new Uint8Array(next(ids.length)),
    tied: hasTies ? new Uint8Array(next(entries)) : null,
    refuses: refusals === undefined ? null : { start: words(ids.length + 1), choices: words(refusals) },
    draw: hasDraw ? words(ids.length) : null,
    details,
    erased,
  });

  const [magic, version, length] = words(PREFIX / 4);
  if (magic !== MAGIC) throw new Error('These bytes are not a stored market.');
  if (version > VERSION) throw new Error(`The market was stored in format ${version}, by a newer qstable.`);
  const header = JSON.parse(new TextDecoder().decode(next(length))) as Header;
  const { acceptable = 'mutual', fixed = [], forbidden = [], seed = null } = header;
  return {
    ...header,
    acceptable,
    fixed,
    forbidden,
    seed,
    left: side(header.left),
    right: side(header.right),
  };
}
