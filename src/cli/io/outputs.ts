import { accessSync, constants, createWriteStream, realpathSync, type Stats, statSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError, type Problem } from '../../market/problems.js';
import { causeOf, STANDARD_STREAM } from '../../market/files.js';
import { formatDoubt, formatFault } from './formats.js';
import { chunked, tell } from './print.js';

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Follows links, so that writing replaces the file and not a link to it. The folder must exist. */
function resolved(path: string): string {
  return statOf(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
}

/** The same for every name of a file, links included. */
function identityOf(path: string): string {
  const stats = statOf(path);
  return stats ? `${stats.dev}:${stats.ino}` : resolved(path);
}

function faultOf(path: string, taken: Map<string, string>, flag: string): string | undefined {
  if (path === STANDARD_STREAM || path === '') return 'Give the name of a file.';
  const stats = statOf(path);
  if (stats?.isDirectory() || /[\\/]$/.test(path)) return `${path} is a folder. Give the name of a file.`;
  if (stats && !stats.isFile()) return undefined;
  try {
    if (stats) accessSync(path, constants.W_OK);
    accessSync(`${dirname(resolved(path))}/.`, constants.W_OK);
  } catch (error) {
    return `${path} cannot be written: ${causeOf(error)}.`;
  }
  const other = taken.get(identityOf(path));
  taken.set(identityOf(path), `the output of ${flag}`);
  return other && `${path} is also ${other}, which would be lost. Choose another name.`;
}

/** Before any work is done: refuses an output that cannot be written, or would replace an input or another. */
export function checkOutputs(
  outputs: Readonly<Record<string, string | undefined>>,
  inputs: readonly (string | undefined)[],
): void {
  const taken = new Map<string, string>();
  for (const path of inputs) {
    const name = path === STANDARD_STREAM ? '/dev/stdin' : path;
    if (name !== undefined && statOf(name)) taken.set(identityOf(name), 'an input');
  }
  const problems: Problem[] = [];
  for (const [place, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    const message = faultOf(path, taken, place) ?? formatFault(place, path);
    if (message) problems.push({ place, message });
    else tell(...formatDoubt(place, path));
  }
  if (problems.length > 0) throw new InputError(problems);
}

/** A file appears whole or not at all, and keeps its permissions. A device or a pipe is written as it is. */
export async function writeOutput(
  path: string,
  what: string,
  content: Iterable<string> | Uint8Array,
): Promise<void> {
  const stats = statOf(path);
  const target = !stats || stats.isFile() ? resolved(path) : null;
  const draft = target && join(dirname(target), `.qstable-${process.pid}.tmp`);
  try {
    const file = draft
      ? createWriteStream(draft, { flags: 'wx', mode: stats?.mode })
      : createWriteStream(path);
    await pipeline(Readable.from(content instanceof Uint8Array ? [content] : chunked(content)), file);
    if (draft) await rename(draft, target);
  } catch (error) {
    if (draft) await rm(draft, { force: true });
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new Error(`${path} cannot be written: ${causeOf(error)}.`, { cause: error });
  }
  tell(`Wrote ${what} to ${path}`);
}
