// Whole commands against a yardstick, timed side by side. `node bench/speed.js [PART...] [--tenth]` runs some parts,
// or all of them at a tenth of the size.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generateMarket } from '../dist/market/generate/index.js';
import { WRITERS } from './files.js';
import {
  duration,
  median,
  memory,
  printTable,
  processOf,
  QSTABLE,
  ratio,
  scratchFolder,
  wallTimeOf,
} from './measure.js';

const FLOOR = fileURLToPath(new URL('floor.mjs', import.meta.url));
const EXAMPLE = fileURLToPath(new URL('../examples/mentoring.json', import.meta.url));
const share = process.argv.includes('--tenth') ? 0.1 : 1;
const folder = scratchFolder();
let files = 0;

async function fileOf(options, ending) {
  const path = join(folder, `market-${files++}.${ending}`);
  await WRITERS[ending](path, generateMarket(options));
  return path;
}

const solve = (file, quota) => [
  QSTABLE,
  'solve',
  file,
  ...(quota ? ['--quota', String(quota)] : []),
  '--limit',
  '0',
  '--no-certify',
];

/** Each command's median time, and its peak memory in a first run. They take turns, so that a slow spell falls on all. */
function sideBySide(commands, runs) {
  const peaks = commands.map((args) => processOf(args, { runs: 1 }).mib);
  const rounds = Array.from({ length: runs }, () => commands.map(wallTimeOf));
  return peaks.map((mib, k) => ({ ms: median(rounds.map((round) => round[k])), mib }));
}

function rowOf(work, ours, against, yardstick, target, mostMib = Infinity) {
  if (ours.mib > mostMib) process.exitCode = 1;
  return {
    Work: work,
    Time: duration(ours.ms),
    'Peak memory': memory(ours.mib) + (ours.mib > mostMib ? ` (MISSES ${mostMib})` : ''),
    Against: `${against}, ${duration(yardstick.ms)}`,
    Ratio: ratio(ours.ms / yardstick.ms, target),
  };
}

const whole = (n) => n.toLocaleString('en');
const complete = (scale) => ({ left: Math.round(3000 * Math.sqrt(scale)) });
const sparse = (scale) => ({ left: 100_000 * scale, listLength: 20 });
const admissions = (applicants, places, capacity, capacitySide = 'right') => {
  const [left, right] = capacitySide === 'right' ? [applicants, places] : [places, applicants];
  return { kind: 'admissions', left, right, capacity, capacitySide, listLength: 10 };
};

const PARTS = {
  async numbered() {
    const rows = [];
    for (const [options, quota, target, mib] of [
      [complete(share), complete(share).left, 2.5, 300],
      [sparse(share), sparse(share).left / 2, 3],
    ]) {
      const file = await fileOf(options, 'txt');
      const [ours, floor] = sideBySide([solve(file, quota), [FLOOR, file]], 7);
      const lists = options.listLength ? `lists of ${options.listLength}` : 'complete';
      rows.push(
        rowOf(`Numbered, ${whole(options.left)} a side, ${lists}`, ours, 'the floor', floor, target, mib),
      );
    }
    return rows;
  },

  async tables() {
    const options = sparse(share);
    const tables = [
      ['a roster CSV', 'roster.csv', 1.5],
      ['a ratings CSV', 'ratings.csv', 3, 600],
      ['a workbook', 'xlsx', 3],
    ];
    const paths = [];
    for (const ending of ['json', ...tables.map(([, each]) => each)])
      paths.push(await fileOf(options, ending));
    const [native, ...others] = sideBySide(
      paths.map((path) => solve(path, options.left / 2)),
      7,
    );
    return [
      rowOf(`${whole(options.left)} a side as native JSON`, native, 'itself', native),
      ...tables.map(([name, , target, mib], k) =>
        rowOf(`As ${name}`, others[k], 'native JSON', native, target, mib),
      ),
    ];
  },

  example() {
    const [ours, node] = sideBySide([solve(EXAMPLE), ['-e', '0']], 41);
    return [rowOf('The example market', ours, 'node -e 0', node, 2)];
  },

  async ladder() {
    const left = 10_000 * share;
    const file = await fileOf({ left, listLength: 10 }, 'json');
    const [one] = sideBySide([solve(file, left / 2)], 7);
    const ours = processOf([QSTABLE, 'ladder', file], { runs: 1 });
    return [rowOf(`The whole ladder at ${whole(left)} a side`, ours, 'one solve', one, 50)];
  },

  async admissions() {
    const rows = [];
    for (const [applicants, places, seats, side, runs, target, mib] of [
      [100_000 * share, 500, 200 * share, 'right', 5, 3],
      [100_000 * share, 500, 200 * share, 'left', 5, 3],
      [500_000 * share, 1000, 500 * share, 'right', 1, Infinity, 2048],
    ]) {
      const file = await fileOf(admissions(applicants, places, seats, side), 'json');
      const [ours, convert] = sideBySide([solve(file, 0.7 * applicants), [QSTABLE, 'convert', file]], runs);
      const work = `${whole(applicants)} applicants, ${whole(places)} places of ${seats} on the ${side}`;
      rows.push(rowOf(work, ours, 'convert', convert, target, mib));
    }
    return rows;
  },
};

const asked = process.argv.slice(2).filter((name) => name !== '--tenth');
const rows = [];
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) rows.push(...(await PARTS[name]()));
printTable('qstable solve --limit 0 --no-certify, as whole processes', rows);
