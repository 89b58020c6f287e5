import type { NativeOptions } from '../../market/native.js';
import type { Roster } from '../../market/roster.js';
import { nativeText } from '../../market/write/native.js';
import { escapeJson } from './json.js';
import { writeOutput } from './outputs.js';
import { print, tell } from './print.js';

function* escaped(roster: Roster, options: NativeOptions): Generator<string> {
  for (const chunk of nativeText(roster, options)) yield escapeJson(chunk);
}

/** Writes a native market to a file, or to standard output. */
export function emitMarket(
  roster: Roster,
  path: string | undefined,
  options: NativeOptions = {},
): Promise<void> {
  const text = escaped(roster, options);
  return path === undefined ? print(text) : writeOutput(path, 'the market', text);
}

/** Writes a market that will be read again, with its lists as written. A native file cannot hold a lottery's draw. */
export async function emitAsWritten(roster: Roster, path: string | undefined): Promise<void> {
  await emitMarket(roster, path, { keepTies: true });
  if (roster.seed !== null && roster.reading.tieBreak?.tiesInLists)
    tell('The new market keeps its ties. Read it with the same --seed, so that they are broken as before.');
}
