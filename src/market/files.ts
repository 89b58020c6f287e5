/** Reads the files that a user names, within the limits. */
import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { getSystemErrorMap } from 'node:util';
import { LIMITS, overLimit } from './limits.js';
import { InputError, type Problem, refuse } from './problems.js';
import type { InputFile } from './read/index.js';

/** In the place of a file's name, this stands for standard input. */
export const STANDARD_STREAM = '-';

/** The system's words for why a file or a socket failed, without Node's codes. */
export function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** A pipe or a device has no size to check beforehand, and may have no end. */
async function drain(stream: AsyncIterable<Buffer>, most: number): Promise<Buffer | null> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream) {
    length += chunk.length;
    if (length > most) return null;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, length);
}

let hasReadStandardInput = false;

/** Null if there are more than `most`. */
async function bytesOf(path: string, most: number): Promise<Buffer | null> {
  if (path === STANDARD_STREAM) {
    if (hasReadStandardInput) throw new Error('it holds one file, and - is given twice');
    hasReadStandardInput = true;
    return drain(process.stdin, most);
  }
  const stats = await stat(path);
  if (stats.isDirectory()) throw new Error('it is a folder');
  if (!stats.isFile()) return drain(createReadStream(path), most);
  return stats.size > most ? null : readFile(path);
}

export async function readInput(path: string, most: number = LIMITS.bytes): Promise<InputFile> {
  const name = path === STANDARD_STREAM ? 'standard input' : path;
  const bytes = await bytesOf(path, most).catch((error) =>
    refuse(name, `This cannot be read: ${causeOf(error)}.`),
  );
  return bytes ? { name, bytes } : refuse(name, overLimit(most, 'bytes'));
}

/** The files of one market. Every one that cannot be read is reported. */
export async function readInputs(paths: readonly string[]): Promise<InputFile[]> {
  if (paths.length > LIMITS.files) refuse('files', overLimit(LIMITS.files, 'files for one market'));
  const files: InputFile[] = [];
  const problems: Problem[] = [];
  let total = 0;
  for (const path of paths) {
    try {
      const file = await readInput(path);
      files.push(file);
      total += file.bytes.length;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
    }
    if (total > LIMITS.bytes) refuse('files', overLimit(LIMITS.bytes, 'bytes for one market'));
  }
  if (problems.length > 0) throw new InputError(problems);
  return files;
}

const MOST_KEY_BYTES = 100_000;

export async function readKeyFile(path: string): Promise<string> {
  return new TextDecoder().decode((await readInput(path, MOST_KEY_BYTES)).bytes);
}
