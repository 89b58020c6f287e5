// Whole commands, each a new process that reads a file made by `qstable generate`.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseOnly } from './baselines.js';
import { duration, memory, printTable, processOf, QSTABLE, ratio, scratchFolder } from './measure.js';

const folder = scratchFolder();
const [file, output] = [join(folder, 'market.json'), join(folder, 'result.json')];

function solveGenerated(n, flags, quota = n / 2) {
  processOf([QSTABLE, 'generate', '--left', String(n), ...flags], { runs: 1, output: file });
  const runs = n > 100_000 ? 1 : 5;
  const solve = ['solve', file, '--quota', String(quota), '--no-certify', '--limit', '0', '--json'];
  const ours = processOf([QSTABLE, ...solve], { runs, output });
  const { count, countIsExact } = JSON.parse(readFileSync(output, 'utf8'));
  if (!countIsExact) throw new Error(`The count for ${n} ${flags.join(' ')} is only a lower bound.`);
  return {
    ...ours,
    count,
    megabytes: statSync(file).size / 1e6,
    parse: processOf(parseOnly(file), { runs }),
  };
}

const lists = (length) => ['--list-length', String(length)];
const results = {
  'uniform 10,000, lists of 20': solveGenerated(10_000, lists(20)),
  'uniform 100,000, lists of 20': { ...solveGenerated(100_000, lists(20)), target: 4 },
  'uniform 1,000, complete': { ...solveGenerated(1000, []), target: 4 },
  'uniform 100,000, lists of 10': solveGenerated(100_000, lists(10)),
  'uniform 1,000,000, lists of 10': solveGenerated(1_000_000, lists(10)),
  'correlated 100,000, lists of 20': solveGenerated(100_000, ['--kind', 'correlated', ...lists(20)]),
  'popular-merit 100,000, lists of 20': solveGenerated(100_000, ['--kind', 'popular-merit', ...lists(20)]),
  'uniform 100,000 × 200,000, lists of 20': solveGenerated(100_000, ['--right', '200000', ...lists(20)]),
  'doubling 32, q = 32': solveGenerated(32, ['--kind', 'doubling'], 32),
};

printTable(
  'qstable solve --no-certify --limit 0 --json, at q = n / 2',
  Object.entries(results).map(([market, { ms, mib, count, megabytes, parse, target }]) => ({
    Market: market,
    File: `${megabytes.toFixed(1)} MB`,
    Matchings: BigInt(count).toLocaleString('en'),
    Time: duration(ms),
    'Peak memory': memory(mib),
    'JSON.parse': duration(parse.ms),
    Ratio: ratio(ms / parse.ms, target),
  })),
);

printTable(
  'Ten times the acceptable pairs',
  [
    ['uniform 10,000, lists of 20', 'uniform 100,000, lists of 20'],
    ['uniform 100,000, lists of 10', 'uniform 1,000,000, lists of 10'],
  ].map(([from, to]) => ({
    From: from,
    To: to,
    Time: ratio(results[to].ms / results[from].ms, 15),
    Memory: ratio(results[to].mib / results[from].mib, 12),
  })),
);

const doubling = results['doubling 32, q = 32'];
if (results['uniform 1,000,000, lists of 10'].mib > 3072)
  throw new Error('A million a side took more than 3 GiB.');
if (doubling.count !== '104310534400' || doubling.ms > 10_000)
  throw new Error('The doubling family at 32 missed.');
