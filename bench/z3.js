// Z3's reach: whole `solve --z3 always` commands, beside the estimate by which `auto` decides whether Z3 runs.
// Processor time counts every thread, and moves less than the clock does on a busy machine. There,
// `node bench/z3.js SECONDS` gives Z3 a longer budget than 600 s.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SOLVE_CLAIMS } from '../dist/certificate/claim.js';
import { readInputs } from '../dist/market/files.js';
import { generateMarket } from '../dist/market/generate/index.js';
import { indexMarket } from '../dist/market/market.js';
import { readRoster } from '../dist/market/read/index.js';
import { nativeText } from '../dist/market/write/native.js';
import { workOf } from '../dist/smt/reach.js';
import { duration, memory, printTable, processOf, QSTABLE, scratchFolder } from './measure.js';

const YEARS = fileURLToPath(new URL('../../shared/data/wpi/', import.meta.url));
const seconds = process.argv[2] ?? '600';
const folder = scratchFolder();

function generated(options) {
  const file = join(folder, 'market.json');
  writeFileSync(file, [...nativeText(generateMarket(options))].join(''));
  return [file];
}

async function row(name, files, quota) {
  const output = join(folder, 'output.json');
  const flags = ['--quota', String(quota), '--z3', 'always', '--seconds', seconds, '--json'];
  const { ms, cpuMs, mib } = processOf([QSTABLE, 'solve', ...files, ...flags], { runs: 1, output });
  const { groups, matchings, certificate } = JSON.parse(readFileSync(output, 'utf8'));
  const proved = certificate.claims.filter(({ by, status }) => by === 'Z3' && status === 'PROVED').length;
  if (proved < SOLVE_CLAIMS.length) process.exitCode = 1;
  const market = indexMarket(await readRoster(await readInputs(files)));
  return {
    Market: name,
    Quota: quota,
    'Acceptable pairs': market.left.partner.length,
    Groups: groups.length,
    Estimate: duration(1000 * workOf(market, groups.length + matchings.length + 1).seconds),
    Processor: duration(cpuMs),
    Clock: duration(ms),
    Memory: memory(mib),
    'Proved by Z3': `${proved} of ${SOLVE_CLAIMS.length}${proved < SOLVE_CLAIMS.length ? ' (MISSES)' : ''}`,
  };
}

const admissions = { kind: 'admissions', left: 1000, right: 10, capacity: 100, listLength: 4 };
const rows = [
  await row('The doubling family at 16', generated({ kind: 'doubling', left: 16 }), 16),
  await row('100 a side, complete', generated({ left: 100 }), 50),
  await row('200 a side, complete', generated({ left: 200 }), 100),
  await row('500 a side, lists of 10', generated({ left: 500, listLength: 10 }), 250),
  await row('1,000 a side, lists of 10', generated({ left: 1000, listLength: 10 }), 500),
  await row('1,000 for 10 places of 100 seats', generated(admissions), 700),
];
for (const year of existsSync(YEARS) ? readdirSync(YEARS).filter((name) => /^\d/.test(name)) : []) {
  const files = readdirSync(join(YEARS, year)).map((name) => join(YEARS, year, name));
  rows.push(await row(`Project centres, ${year}`, files, 600));
}
printTable('Z3', rows);
