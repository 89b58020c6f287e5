import type { Roster } from '../../market/roster.js';
import { nativeText } from '../../market/write/native.js';
import { escapeJson } from './json.js';
import { writeOutput } from './outputs.js';
import { print } from './print.js';

function* escaped(roster: Roster): Generator<string> {
  for (const chunk of nativeText(roster)) yield escapeJson(chunk);
}

/** Writes a native market to a file, or to standard output. */
export function emitMarket(roster: Roster, path: string | undefined): Promise<void> {
  return path === undefined ? print(escaped(roster)) : writeOutput(path, 'the market', escaped(roster));
}
