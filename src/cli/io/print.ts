import { type Line, render } from '../text/line.js';
import { jsonText } from './json.js';
import { clearProgress } from './progress.js';

const CHUNK_LENGTH = 2 ** 16;

let hasPrinted = false;

/** Joins small pieces, so that there are few writes. */
export function* chunked(pieces: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk) yield chunk;
}

/**
 * Resolves once the system has taken everything. A reader that has left, as `head` does, ends the output and
 * nothing else, so the exit status is still the answer's.
 */
export async function print(pieces: Iterable<string>): Promise<void> {
  clearProgress();
  for (const chunk of chunked(pieces)) {
    hasPrinted = true;
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
      process.stdout.write(chunk, resolve),
    );
    if (error?.code === 'EPIPE' || error?.code === 'ERR_STREAM_DESTROYED') return;
    if (error) throw new Error(`Standard output cannot be written: ${error.message}`, { cause: error });
  }
}

export const isOutputEmpty = (): boolean => !hasPrinted;

export const printJson = (document: object): Promise<void> => print(jsonText(document));

function* rendered(lines: Iterable<Line>): Generator<string> {
  for (const line of lines) yield render(line, process.stdout);
}

export const printLines = (lines: Iterable<Line>): Promise<void> => print(rendered(lines));

/** Writes to standard error. */
export function tell(...lines: Line[]): void {
  clearProgress();
  process.stderr.write(lines.map((line) => render(line, process.stderr)).join(''));
}
