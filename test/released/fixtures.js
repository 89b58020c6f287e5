/** Where the release's fixtures are, and which of its answers were wrong and have been corrected since. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';

export const FIXTURES = fileURLToPath(new URL('../fixtures/0.1.0/', import.meta.url));

export const unzipped = (name) => gunzipSync(readFileSync(join(FIXTURES, name))).toString();

export const recording = (name) => JSON.parse(unzipped(`${name}.json.gz`));

/**
 * `corrected` says what a fresh answer may change. With `places`, the release counted places in a list otherwise
 * than as written. With `seats`, it split people into seats.
 */
export const MARKETS = {
  'one-to-one': { file: 'one-to-one.json' },
  ineligible: { file: 'ineligible.json', corrected: 'places' },
  'ties-by-merit': { file: 'ties.json', corrected: 'places' },
  'ties-by-lottery': { file: 'ties.json', options: { ties: 'lottery', seed: 'spring' }, corrected: 'places' },
  'seats-left': { file: 'seats-left.json', corrected: 'seats' },
  'seats-right': { file: 'seats-right.json', corrected: 'seats' },
  'two-hired-people-object': { file: 'two-hired-people-object.json', quota: 2, corrected: 'seats' },
  spreadsheet: { file: 'spreadsheet.csv', options: { ties: 'lottery', seed: '7' }, corrected: 'seats' },
};

export const quotaOf = (name) => MARKETS[name].quota ?? 3;

/** A market's file and reading options, as arguments for a command that runs in a copy of the fixtures. */
export const argumentsOf = (name) => [
  `markets/${MARKETS[name].file}`,
  ...Object.entries(MARKETS[name].options ?? {}).flatMap(([option, value]) => [`--${option}`, value]),
];

/** A written file or a download as data, so that a column may be added. No made-up name holds a comma. */
export function parseFile(name, text) {
  const lines = text
    .replace(/^\ufeff/, '')
    .split(/\r?\n/)
    .filter(Boolean);
  if (/\.ndjson/.test(name)) return lines.map((line) => JSON.parse(line));
  if (/\.json/.test(name)) return JSON.parse(text);
  if (!/\.csv/.test(name)) return text;
  const [header, ...rows] = lines.map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
  return rows.map((row) => Object.fromEntries(header.map((column, at) => [column, row[at]])));
}

export const flagsIn = (help) =>
  [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap((m) => m.slice(1).filter(Boolean));
