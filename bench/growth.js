// What each row of speed.js costs at ten times the size: no more than the file has grown, or a refusal at once.
// It takes minutes and some gigabytes, so it is run only by name: `node bench/growth.js [WORD...] [--tenth]`,
// where words choose the rows that have them.
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateMarket } from '../dist/market/generate/index.js';
import { LIMITS } from '../dist/market/limits.js';
import { WRITERS } from './files.js';
import { duration, median, memory, printTable, processOf, QSTABLE, ratio, scratchFolder } from './measure.js';

const isTenth = process.argv.includes('--tenth');
const PEOPLE = isTenth ? 10_000 : 100_000;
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

const solve = (file, { left }) => ['solve', file, '--quota', left >> 1, '--limit', 0, '--no-certify'];
const ladder = (file) => ['ladder', file];

/** A market with `times` as many list entries. */
const sparse = (times) => ({ left: times * PEOPLE, listLength: 20 });
const complete = (times) => ({ left: Math.round(3000 * Math.sqrt((times * PEOPLE) / 100_000)) });
const thin = (times) => ({ left: (times * PEOPLE) / 10, listLength: 10 });
const tiny = (times) => ({ left: times * 16, listLength: 5 });

const CASES = [
  ['Numbered, complete lists', 'txt', complete],
  ['Numbered, lists of 20', 'txt', sparse],
  ['Native JSON', 'json', sparse],
  ['A roster CSV', 'roster.csv', sparse],
  ['A ratings CSV', 'ratings.csv', sparse],
  ['A workbook', 'xlsx', sparse],
  ['A small market', 'json', tiny],
  // At a tenth of the size, no limit would refuse a ladder, whose answer grows faster than its input.
  ...(isTenth ? [] : [['The whole ladder', 'json', thin, ladder]]),
];

const run = (args, status) => processOf([QSTABLE, ...args.map(String)], { runs: 1, statuses: [status] });

/** The medians of three runs of each. They take turns, so that a slow spell of the machine falls on both. */
function inTurn(...commands) {
  const rounds = Array.from({ length: 3 }, () => commands.map(([args, status]) => run(args, status)));
  const medianOf = (k, key) => median(rounds.map((round) => round[k][key]));
  return commands.map((_, k) => ({ ms: medianOf(k, 'ms'), mib: medianOf(k, 'mib') }));
}

const cost = ({ ms, mib }) => `${duration(ms)}, ${memory(mib)}`;

const words = process.argv.slice(2).filter((word) => word !== '--tenth');
const isAsked = ([work]) => words.length === 0 || words.some((word) => work.includes(word));

const rows = [];
for (const [work, ending, marketAt, command = solve] of CASES.filter(isAsked)) {
  const [small, large] = ['small', 'large'].map((name) => join(folder, `${name}.${ending}`));
  await WRITERS[ending](small, generateMarket(marketAt(1)));
  const isTooLarge = writePastLimit(ending, small, large);
  if (!isTooLarge) await WRITERS[ending](large, generateMarket(marketAt(10)));
  const isRefused = isTooLarge || command === ladder;
  const [before, after] = inTurn(
    [command(small, marketAt(1)), SOLVED],
    [command(large, marketAt(10)), isRefused ? REFUSED : SOLVED],
  );
  // A refusal must cost less than the smaller market's answer does.
  const most = isRefused ? 1 : statSync(large).size / statSync(small).size;
  rows.push({
    Work: work,
    Before: cost(before),
    After: `${isRefused ? 'refused in ' : ''}${cost(after)}`,
    Bytes: isRefused ? 'past a limit' : ratio(most),
    Time: ratio(after.ms / before.ms, Number(most.toFixed(1))),
    Memory: ratio(after.mib / before.mib, Number(most.toFixed(1))),
  });
  for (const file of [small, large]) rmSync(file);
}
printTable('Each kind of work at its size, and at ten times that', rows);
