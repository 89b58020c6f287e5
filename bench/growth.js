// What each kind of file costs at ten times the size: no more than the file has grown, or a refusal at once.
// It takes minutes and some gigabytes, so it is run only by name: `node bench/growth.js [--tenth]`.
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateMarket } from '../dist/market/generate/index.js';
import { LIMITS } from '../dist/market/limits.js';
import { WRITERS } from './files.js';
import { duration, memory, printTable, processOf, QSTABLE, ratio, scratchFolder } from './measure.js';

const PEOPLE = process.argv.includes('--tenth') ? 10_000 : 100_000;
const [SOLVED, REFUSED] = [0, 2];
const folder = scratchFolder();

/** Where a zip file's directory gives each entry's size, unpacked. */
function* sizeFields(zip) {
  const end = zip.lastIndexOf('PK\x05\x06');
  for (let at = zip.readUInt32LE(end + 16); at < end;) {
    yield at + 24;
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
}

/** A file that is refused for its size is not parsed, so it is enough that it has, or declares, ten times the size. */
function writePastLimit(ending, small, large) {
  const bytes = readFileSync(small);
  if (ending !== 'xlsx') {
    if (10 * bytes.length <= LIMITS.bytes) return false;
    for (let k = 0; k < 10; k++) appendFileSync(large, bytes);
    return true;
  }
  let unpacked = 0;
  for (const at of sizeFields(bytes)) {
    const size = 10 * bytes.readUInt32LE(at);
    bytes.writeUInt32LE(size, at);
    unpacked += size;
  }
  if (unpacked > LIMITS.workbookBytes) writeFileSync(large, bytes);
  return unpacked > LIMITS.workbookBytes;
}

const solve = (file, people, status) =>
  processOf([QSTABLE, 'solve', file, '--quota', String(people / 2), '--limit', '0', '--no-certify'], {
    runs: 1,
    statuses: [status],
  });
const write = (ending, path, left) => WRITERS[ending](path, generateMarket({ left, listLength: 20 }));
const cost = ({ ms, mib }) => `${duration(ms)}, ${memory(mib)}`;

const rows = [];
for (const ending of Object.keys(WRITERS)) {
  const [small, large] = ['small', 'large'].map((name) => join(folder, `${name}.${ending}`));
  await write(ending, small, PEOPLE);
  const isRefused = writePastLimit(ending, small, large);
  if (!isRefused) await write(ending, large, 10 * PEOPLE);
  const before = solve(small, PEOPLE, SOLVED);
  const after = solve(large, 10 * PEOPLE, isRefused ? REFUSED : SOLVED);
  // A refusal must cost less than solving the smaller market does.
  const most = isRefused ? 1 : statSync(large).size / statSync(small).size;
  rows.push({
    File: ending,
    Before: cost(before),
    After: `${isRefused ? 'refused in ' : ''}${cost(after)}`,
    Bytes: isRefused ? 'past the limit' : ratio(most),
    Time: ratio(after.ms / before.ms, Number(most.toFixed(1))),
    Memory: ratio(after.mib / before.mib, Number(most.toFixed(1))),
  });
  for (const file of [small, large]) rmSync(file);
}
printTable(`From ${PEOPLE.toLocaleString('en')} a side, with lists of 20, to ten times that`, rows);
