import { isUtf8 } from 'node:buffer';
import { constants, gunzipSync } from 'node:zlib';
import { LIMITS, overLimit } from '../limits.js';
import type { Notes } from '../notes.js';
import { refuse } from '../problems.js';
import { counted, quote } from '../wording.js';
import { isGzip, unpackedSize } from './gzip.js';

export interface InputFile {
  /** As the user knows it. It is shown in messages, and may name a side. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

const startsWith = (bytes: Buffer, hex: string): boolean => bytes.toString('hex', 0, hex.length / 2) === hex;

export const isZip = (bytes: Buffer): boolean => startsWith(bytes, '504b0304');

/** A file's bytes with gzip undone, if they fit in `room`. */
export async function unpack({ name, bytes }: InputFile, room: number): Promise<Buffer> {
  const packed = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (packed.length > room) refuse(name, overLimit(LIMITS.bytes, 'bytes'));
  if (!isGzip(packed)) return packed;
  const size = await unpackedSize([packed], room).catch(() => refuse(name, 'The gzip data is damaged.'));
  if (size > room) refuse(name, overLimit(LIMITS.bytes, 'bytes, unpacked'));
  // One chunk holds it all, so nothing is copied.
  return gunzipSync(packed, { chunkSize: size + constants.Z_MIN_CHUNK });
}

const NOT_TEXT = [
  ['d0cf11e0', 'an old .xls workbook, or one with a password'],
  ['25504446', 'a PDF'],
  ['89504e47', 'a picture'],
  ['ffd8ff', 'a picture'],
];

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** The encoding that a byte-order mark declares, or that a zero in every other byte gives away. */
function markedEncoding(bytes: Buffer): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([mark]) => startsWith(bytes, mark));
  if (marked) return marked[1];
  const head = bytes.subarray(0, 512);
  const zeros = [0, 1].map((parity) => head.filter((byte, at) => byte === 0 && at % 2 === parity).length);
  if (Math.max(...zeros) <= head.length / 4 || Math.min(...zeros) > head.length / 16) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** The line on which a pattern first matches, and the word that it is in. */
function firstMatch(text: string, pattern: RegExp): { line: number; word: string } | null {
  const at = text.search(pattern);
  if (at < 0) return null;
  const breaks = /\r\n?|\n/g;
  let line = 1;
  while (breaks.test(text) && breaks.lastIndex <= at) line++;
  const before = /[^\s,;"]*$/.exec(text.slice(Math.max(0, at - 20), at))?.[0] ?? '';
  return { line, word: before + (/^.[^\s,;"]*/s.exec(text.slice(at, at + 20))?.[0] ?? '') };
}

/** Windows-1252 that no Western European name has: unused bytes, symbols inside words, and runs of accents. */
const NOT_WESTERN =
  /\ufffd|[^\0-\x7f]{4}|[A-Za-z][‘‚ƒ„†‡ˆ‰‹˜›¤¥¦§¨¬¯±³¶¸¹¼½¾×÷]|[£¥¯³¿][a-z]{2}|[A-Za-z][“”•™][A-Za-z]/;

const assumedWestern = (count: number): string =>
  `${counted(count, 'file is', 'files are')} not UTF-8, so Windows-1252 was assumed (--encoding names another)`;

/** Text in any encoding as UTF-8, without its byte-order mark. A mark wins over the `encoding` asked for. */
export async function toUtf8(
  name: string,
  bytes: Buffer,
  asked: string | undefined,
  notes: Notes,
): Promise<Buffer> {
  const kind = NOT_TEXT.find(([signature]) => startsWith(bytes, signature));
  if (kind) refuse(name, `This is ${kind[1]}. Save the data as .xlsx or as CSV.`);
  const encoding = markedEncoding(bytes) ?? asked;
  const mayBeUtf8 = /^utf-?8$/i.test(encoding ?? 'utf8');
  if (mayBeUtf8 && isUtf8(bytes)) return bytes.subarray(startsWith(bytes, 'efbbbf') ? 3 : 0);

  const { default: iconv } = await import('iconv-lite');
  if (encoding !== undefined) {
    const unknown = `${quote(encoding)} is no known encoding. Try utf-8, windows-1252 or macintosh.`;
    if (!iconv.encodingExists(encoding) || /^(hex|base64)$/i.test(encoding)) refuse('--encoding', unknown);
    const text = iconv.decode(bytes, encoding);
    const broken = firstMatch(text, /\ufffd/);
    if (!broken) return Buffer.from(text);
    refuse(
      `${name}, line ${broken.line}`,
      `${quote(broken.word)} is not valid ${encoding}. Save the file as UTF-8.`,
    );
  }

  const asUtf8 = bytes.toString();
  const stray = firstMatch(asUtf8, /\ufffd/);
  const western = iconv.decode(bytes, 'windows-1252');
  const odd = firstMatch(western, NOT_WESTERN);
  const isPartlyUtf8 = /[^\0-\x7f\ufffd]/.test(asUtf8);
  if (odd || isPartlyUtf8) {
    refuse(
      `${name}, line ${(isPartlyUtf8 ? stray : odd)?.line}`,
      `The file's encoding is unclear: ${quote(stray?.word ?? '')} is not UTF-8, and the file does not read as ` +
        'Windows-1252 either. Save it as UTF-8, or name its encoding with --encoding.',
    );
  }
  const example = firstMatch(western, /[^\0-\x7f]/);
  notes.warn('ENCODING_ASSUMED', assumedWestern, () => `${name} then has ${quote(example?.word ?? '')}`);
  return Buffer.from(western);
}
