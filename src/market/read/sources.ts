import { LIMITS, overLimit } from '../limits.js';
import type { Notes } from '../notes.js';
import { refuse } from '../problems.js';
import { type InputFile, isZip, toUtf8, unpack } from './bytes.js';
import type { ReadOptions } from './flags.js';
import { type JsonFile, looksLikeJson } from './json.js';
import { type Table, TableBudget } from './tables/table.js';

export interface TextSource {
  readonly name: string;
  readonly text: string;
}

/** What the files hold, by kind, each kind in the order given. */
export interface Sources {
  readonly json: JsonFile[];
  readonly numbered: { readonly name: string; readonly bytes: Buffer }[];
  readonly preflib: TextSource[];
  readonly tables: Table[];
}

/** The research format opens with its sizes, perhaps after comments. Lists of names may open with sizes too. */
function looksNumbered(bytes: Buffer, isAlone: boolean): boolean {
  const head = bytes.toString('utf8', 0, 4096).replace(/^#.*$/gm, '');
  const [heading] = /^\s*\d+(?: +|[ \t]*[\r\n]\s*)\d+[ \t]*[\r\n]\s*/.exec(head) ?? [];
  if (heading !== undefined) return !/^\p{L}/u.test(head.slice(heading.length));
  // Three sizes, and then agent 1.
  return isAlone && /^\s*\d+ +\d+ +\d+[ \t]*[\r\n]\s*1\b/.test(head) && !/^\s*[01] /.test(head);
}

function looksLikePreflib(name: string, bytes: Buffer): boolean {
  const head = bytes.toString('utf8', 0, 4096);
  return (
    /\.([st]o[ci]|cat)(\.gz)?$/i.test(name) ||
    /^#\s*(DATA TYPE|NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+)\s*:/im.test(head)
  );
}

/** Text copied from a chat or a README with its code fence. The fence's line stays, so that rows keep their numbers. */
function withoutFence(bytes: Buffer): Buffer {
  const opening = /^```\w*(?=[\r\n])/.exec(bytes.toString('latin1', 0, 20));
  if (!opening) return bytes;
  const closing = bytes.lastIndexOf('```');
  const isFenced = closing > 0 && bytes.subarray(closing + 3).every((byte) => byte <= 0x20);
  return isFenced ? bytes.subarray(opening[0].length, closing) : bytes;
}

/** Unpacks, decodes and parses the files. The libraries for tables load only when there is one. */
export async function openSources(
  files: readonly InputFile[],
  options: ReadOptions,
  notes: Notes,
): Promise<Sources> {
  if (files.length === 0) refuse('files', 'No file was given.');
  if (files.length > LIMITS.files) refuse('files', overLimit(LIMITS.files, 'files'));
  const sources: Sources = { json: [], numbered: [], preflib: [], tables: [] };
  const budget = new TableBudget();
  let room: number = LIMITS.bytes;
  for (const file of files) {
    const { name } = file;
    const unpacked = await unpack(file, room);
    room -= unpacked.length;
    if (isZip(unpacked)) {
      const { readWorkbook } = await import('./tables/workbook.js');
      sources.tables.push(...(await readWorkbook(name, unpacked, options.sheet, budget, notes)));
      continue;
    }
    const bytes = withoutFence(await toUtf8(name, unpacked, options.encoding, notes));
    if (bytes.length > LIMITS.bytes) refuse(name, overLimit(LIMITS.bytes, 'bytes'));
    if (bytes.every((byte) => byte <= 0x20)) refuse(name, 'The file is empty.');
    if (looksLikeJson(name, bytes)) sources.json.push({ name, bytes });
    else if (options.layout === 'preflib' ? file === files[0] : looksLikePreflib(name, bytes)) {
      sources.preflib.push({ name, text: bytes.toString() });
    } else if (
      options.delimiter === undefined &&
      options.layout !== 'lists' &&
      !options.bareMatrix &&
      looksNumbered(bytes, files.length === 1)
    ) {
      sources.numbered.push({ name, bytes });
    } else {
      const { readCsv } = await import('./tables/csv.js');
      sources.tables.push(readCsv(name, bytes, options.delimiter, budget));
    }
  }
  return sources;
}
