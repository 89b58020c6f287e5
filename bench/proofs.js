// The checker against the solve that it checks.
// `node bench/proofs.js 0.1` runs only the largest markets of the checker, at that share of their size.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkWitnessed } from '../dist/certificate/certify-solve.js';
import { indexMarket } from '../dist/market/market.js';
import { nativeText } from '../dist/market/write/native.js';
import { generateMarket } from '../dist/market/generate/index.js';
import { listMatchings } from '../dist/solver/listing.js';
import { measure } from '../dist/solver/measure.js';
import { solve, solveWithWitness } from '../dist/solver/stable-set.js';
import { duration, memory, printTable, processOf, QSTABLE, ratio, scratchFolder } from './measure.js';

const SEATS = fileURLToPath(new URL('../../shared/cases/real/project-seats.market.json', import.meta.url));
const folder = scratchFolder();

function verdictText(verdict) {
  if (verdict === 'CERTIFIED') return verdict;
  process.exitCode = 1;
  return `${verdict} (MISSES)`;
}

const firstOf = (market, { groups }) =>
  listMatchings(market, groups, { first: 20 }).items.map(({ matching }) => measure(market, matching));

function generated(left) {
  const file = join(folder, `${left}.json`);
  writeFileSync(file, [...nativeText(generateMarket({ left, listLength: 20 }))].join(''));
  return file;
}

function checker(name, file, quota) {
  const [output, bundle] = [join(folder, 'output.json'), join(folder, 'bundle.json')];
  const verdict = (of) => verdictText(of(JSON.parse(readFileSync(output, 'utf8'))).verdict);
  const command = [QSTABLE, 'solve', file, '--quota', String(quota), '--json'];
  const bare = processOf([...command, '--no-certify'], { output });
  const checked = processOf([...command, '--z3', 'never'], { output });
  const solved = verdict(({ certificate }) => certificate);
  processOf([...command, '--z3', 'never', '--bundle', bundle], { runs: 1 });
  const verified = processOf([QSTABLE, 'verify', bundle, '--z3', 'never', '--json'], { runs: 1, output });
  return {
    Market: name,
    Quota: quota,
    '`solve --no-certify`': duration(bare.ms),
    'With the checker': `${duration(checked.ms)}, ${solved}`,
    Ratio: ratio(checked.ms / bare.ms, 2.5),
    '`verify`': `${duration(verified.ms)}, ${memory(verified.mib)}, ${verdict((whole) => whole)}`,
  };
}

/** The least processor time of three runs, in milliseconds, and the last one's result. */
function timed(work) {
  let [least, result] = [Infinity, null];
  for (let run = 0; run < 3; run++) {
    const began = process.cpuUsage();
    result = work();
    const { user, system } = process.cpuUsage(began);
    least = Math.min(least, (user + system) / 1000);
  }
  return [least, result];
}

/** Each starts from the lists as written, and ends with 20 matchings shown. Reading the file counts for neither. */
function againstSolve(options, quota) {
  const roster = generateMarket(options);
  // An index is kept for its roster, and the checker's for its market. Copies have neither.
  const [solving, [market, answer]] = timed(() => {
    const indexed = indexMarket({ ...roster, left: { ...roster.left } });
    const stableSet = solve(indexed, quota);
    return [indexed, { stableSet, listed: firstOf(indexed, stableSet) }];
  });
  const { witness } = solveWithWitness(market, quota);
  const [checking, findings] = timed(() => checkWitnessed({ ...market }, answer, witness));
  const [left, right] = [market.left.size, market.right.size].map((size) => size.toLocaleString('en'));
  return {
    Market: `${left} × ${right}, lists of ${options.listLength}${options.capacity ? `, ${options.capacity} seats` : ''}`,
    Quota: quota,
    Groups: answer.stableSet.groups.length,
    Solve: duration(solving),
    Checker: `${duration(checking)}, ${verdictText(findings.every(({ status }) => status === 'PROVED') ? 'CERTIFIED' : 'PARTIAL')}`,
    Ratio: ratio(checking / solving, 1.5),
    'Witness, bytes a pair': (JSON.stringify(witness).length / market.left.partner.length).toFixed(1),
  };
}

const share = Number(process.argv[2] ?? 1);
const admissions = { kind: 'admissions', listLength: 10, capacity: 200 };
const [applicants, places] = [100_000 * share, 500 * share];
printTable('The checker against the solve, in processor time', [
  againstSolve({ left: 1_000_000 * share, listLength: 10 }, 500_000 * share),
  againstSolve({ ...admissions, left: applicants, right: places }, Math.round(0.7 * applicants)),
  againstSolve(
    { ...admissions, left: places, right: applicants, capacitySide: 'left' },
    Math.round(0.7 * applicants),
  ),
]);
if (process.argv[2]) process.exit();

printTable('The checker, as whole commands', [
  ...(existsSync(SEATS) ? [checker('Project seats, 928 a side', SEATS, 464)] : []),
  checker('10,000 a side, lists of 20', generated(10_000), 5000),
  checker('100,000 a side, lists of 20', generated(100_000), 50_000),
]);
