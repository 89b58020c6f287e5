// The reach of the two provers: Z3 alone within its default budget, and the checker against the solve that it checks.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { certifySolve, DEFAULT_SECONDS } from '../dist/certificate/certify.js';
import { SOLVE_CLAIMS } from '../dist/certificate/claim.js';
import { indexMarket } from '../dist/market/market.js';
import { nativeText } from '../dist/market/write/native.js';
import { generateMarket } from '../dist/market/generate/index.js';
import { listMatchings } from '../dist/solver/listing.js';
import { measure } from '../dist/solver/measure.js';
import { solveWithWitness } from '../dist/solver/stable-set.js';
import { duration, memory, printTable, processOf, QSTABLE, ratio, scratchFolder } from './measure.js';

const SEATS = fileURLToPath(new URL('../../shared/cases/real/project-seats.market.json', import.meta.url));
const folder = scratchFolder();

function verdictText(verdict) {
  if (verdict === 'CERTIFIED') return verdict;
  process.exitCode = 1;
  return `${verdict} (MISSES)`;
}

async function z3Alone(name, options, quota) {
  const market = indexMarket(generateMarket(options));
  const { stableSet, witness } = solveWithWitness(market, quota);
  const { items } = listMatchings(market, stableSet.groups, { first: 20 });
  const listed = items.map(({ matching }) => measure(market, matching));
  const began = performance.now();
  const { claims } = await certifySolve(market, { stableSet, listed }, witness);
  const time = duration(performance.now() - began);
  const proved = claims.filter(({ by, status }) => by === 'Z3' && status === 'PROVED').length;
  return {
    Market: name,
    Quota: quota,
    Groups: stableSet.groups.length,
    Matchings: stableSet.count,
    Time: time,
    "By Z3's claims alone": verdictText(proved === SOLVE_CLAIMS.length ? 'CERTIFIED' : 'PARTIAL'),
  };
}

function generated(left) {
  const file = join(folder, `${left}.json`);
  writeFileSync(file, [...nativeText(generateMarket({ left, listLength: 20 }))].join(''));
  return file;
}

function checker(name, file, quota) {
  const [output, bundle] = [join(folder, 'output.json'), join(folder, 'bundle.json')];
  const verdict = (of) => verdictText(of(JSON.parse(readFileSync(output, 'utf8'))).verdict);
  const solve = [QSTABLE, 'solve', file, '--quota', String(quota), '--json'];
  const bare = processOf([...solve, '--no-certify'], { output });
  const checked = processOf([...solve, '--z3', 'never'], { output });
  const solved = verdict(({ certificate }) => certificate);
  processOf([...solve, '--z3', 'never', '--bundle', bundle], { runs: 1 });
  const verified = processOf([QSTABLE, 'verify', bundle, '--z3', 'never', '--json'], { runs: 1, output });
  return {
    Market: name,
    Quota: quota,
    '`solve --no-certify`': duration(bare.ms),
    'With the checker': `${duration(checked.ms)}, ${solved}`,
    Ratio: ratio(checked.ms / bare.ms, 5),
    '`verify`': `${duration(verified.ms)}, ${memory(verified.mib)}, ${verdict((whole) => whole)}`,
  };
}

printTable(`Z3 alone, within its default budget of ${DEFAULT_SECONDS} s`, [
  await z3Alone('100 × 100, complete', { left: 100 }, 50),
  await z3Alone('500 a side, lists of 10', { left: 500, listLength: 10 }, 250),
  await z3Alone('The doubling family at 16', { kind: 'doubling', left: 16 }, 16),
]);

printTable('The checker, as whole commands', [
  ...(existsSync(SEATS) ? [checker('Project seats, 928 a side', SEATS, 464)] : []),
  checker('10,000 a side, lists of 20', generated(10_000), 5000),
  checker('100,000 a side, lists of 20', generated(100_000), 50_000),
]);
