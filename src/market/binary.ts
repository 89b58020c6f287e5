import { endianness } from 'node:os';
import type { Roster, RosterSide } from './roster.js';

// The stored form: MAGIC, VERSION and the length of a JSON header as 32-bit words; that header; and for each side
// its start, choices and capacity as 32-bit words and its eligible as bytes. Words are little-endian.
const MAGIC = 0x52545351;
const VERSION = 1;
const PREFIX = 12;

interface SideHeader {
  readonly ids: readonly string[];
  readonly entries: number;
}

type Header = Omit<Roster, 'left' | 'right'> & { readonly left: SideHeader; readonly right: SideHeader };

const isBigEndian = endianness() === 'BE';

function bytesOf(words: Int32Array): Buffer {
  const bytes = Buffer.from(words.buffer, words.byteOffset, words.byteLength);
  return isBigEndian ? Buffer.from(bytes).swap32() : bytes;
}

/** The result owns its whole buffer, so it can be transferred to another thread. */
export function encodeRoster(roster: Roster): Uint8Array {
  const { name, quota, reading, warnings, left, right } = roster;
  const sideHeader = ({ ids, choices }: RosterSide): SideHeader => ({ ids, entries: choices.length });
  const header: Header = { name, quota, reading, warnings, left: sideHeader(left), right: sideHeader(right) };
  const json = Buffer.from(JSON.stringify(header));
  const parts: Uint8Array[] = [bytesOf(Int32Array.of(MAGIC, VERSION, json.length)), json];
  for (const { start, choices, capacity, eligible } of [left, right]) {
    parts.push(bytesOf(start), bytesOf(choices), bytesOf(capacity), eligible);
  }
  const bytes = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let end = 0;
  for (const part of parts) {
    bytes.set(part, end);
    end += part.length;
  }
  return bytes;
}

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
  const side = ({ ids, entries }: SideHeader): RosterSide => ({
    ids,
    start: words(ids.length + 1),
    choices: words(entries),
    capacity: words(ids.length),
    eligible: new Uint8Array(next(ids.length)),
  });

  const [magic, version, length] = words(PREFIX / 4);
  if (magic !== MAGIC) throw new Error('These bytes are not a stored market.');
  if (version !== VERSION) throw new Error(`The market was stored in format ${version}, by a newer qstable.`);
  const header = JSON.parse(new TextDecoder().decode(next(length))) as Header;
  return { ...header, left: side(header.left), right: side(header.right) };
}
