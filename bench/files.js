// Writes a generated market as the files that people bring: numbered text, a roster, ratings and a workbook.
import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import writeWorkbook from 'write-excel-file/node';
import { nativeText } from '../dist/market/write/native.js';

function writeLines(path, lines) {
  const file = openSync(path, 'w');
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < 1e6) continue;
    writeSync(file, chunk);
    chunk = '';
  }
  writeSync(file, chunk);
  closeSync(file);
}

/** Each person's side, number, id and list of numbers, from 0. */
function* people(roster) {
  for (const [side, own, other] of [
    ['mentor', roster.left, roster.right],
    ['mentee', roster.right, roster.left],
  ]) {
    for (let p = 0; p < own.ids.length; p++) {
      const list = Array.from(own.choices.subarray(own.start[p], own.start[p + 1]));
      yield { side, number: p, id: own.ids[p], list, names: list.map((choice) => other.ids[choice]) };
    }
  }
}

function* numberedLines(roster) {
  yield `${roster.left.ids.length} ${roster.right.ids.length}`;
  for (const { number, list } of people(roster)) yield [number, ...list].map((each) => each + 1).join(' ');
}

function* rosterRows(roster) {
  let longest = 0;
  for (const { list } of people(roster)) longest = Math.max(longest, list.length);
  yield ['side', 'name', 'rank', ...Array.from({ length: longest }, (_, k) => `choice ${k + 1}`)];
  for (const { side, number, id, names } of people(roster)) yield [side, id, number + 1, ...names];
}

function* ratingLines(roster) {
  yield 'side,from,to,score';
  for (const { side, id, names } of people(roster)) {
    for (const [k, name] of names.entries()) yield `${side},${id},${name},${100 - k}`;
  }
}

function* joined(rows) {
  for (const row of rows) yield row.join();
}

/** By the ending of the file's name. */
export const WRITERS = {
  json: (path, roster) => writeLines(path, [[...nativeText(roster)].join('')]),
  txt: (path, roster) => writeLines(path, numberedLines(roster)),
  'roster.csv': (path, roster) => writeLines(path, joined(rosterRows(roster))),
  'ratings.csv': (path, roster) => writeLines(path, ratingLines(roster)),
  xlsx: async (path, roster) => writeFileSync(path, await writeWorkbook([...rosterRows(roster)]).toBuffer()),
};
