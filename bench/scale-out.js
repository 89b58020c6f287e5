/** One batch of 200 markets on one worker process and on two, with Redis and Postgres on loopback. */
import { parseArgs } from 'node:util';
import { hasRedis, startPostgres, startRedis } from '../test/service/harness.js';
import { cpuMilliseconds } from '../test/service/processes.js';
import { openRig } from '../test/service/rig.js';
import { duration, median, printTable } from './measure.js';

const TARGET = 1.7;
const ROUNDS = 5;
const options = { markets: { type: 'string', default: '200' }, side: { type: 'string', default: '5000' } };
const { markets, side } = Object.fromEntries(
  Object.entries(parseArgs({ options }).values).map(([name, text]) => [name, Number(text)]),
);

const WORKLOADS = [
  { name: `${side} a side, lists of 20, checker`, market: { left: side, listLength: 20 }, z3: 'never' },
  { name: '20 a side, complete, checker and Z3', market: { left: 20 }, z3: 'always' },
];

/** Gives its time, and the CPU time of each group of processes. */
async function runBatch(rig, { market, z3 }, seeds, groups) {
  const items = [];
  for (const seed of seeds) {
    const question = { kind: 'solve', quota: Math.ceil(market.left / 2), proof: { z3 } };
    items.push({ label: null, marketId: await rig.addMarket({ ...market, seed }), question });
  }
  const cpu = () => groups.map((pids) => pids.reduce((sum, pid) => sum + cpuMilliseconds(pid), 0));
  const before = cpu();
  const began = performance.now();
  const { id } = await rig.workspace.submitBatch(null, items);
  let certified = 0;
  for await (const { ended } of rig.workspace.watchBatch(id, AbortSignal.timeout(1_800_000))) {
    certified += ended.filter(({ run }) => run.verdict === 'CERTIFIED').length;
  }
  if (certified !== seeds.length)
    throw new Error(`Only ${certified} of ${seeds.length} runs were certified.`);
  return { ms: performance.now() - began, cpu: cpu().map((ms, k) => ms - before[k]) };
}

/**
 * The two set-ups take turns, so that a slow spell of the machine falls on both. A first batch is shown apart: in it
 * each new sandbox loads and compiles its code, for which a single worker has a spare core.
 */
async function compare(postgres, redis, workload) {
  const [rigs, groups] = [[], []];
  try {
    for (const workers of [1, 2]) {
      rigs.push(await openRig(postgres, redis, { QSTABLE_CONCURRENCY: '1' }));
      const started = await Promise.all(Array.from({ length: workers }, () => rigs.at(-1).startWorker()));
      groups.push([started.map(({ pid }) => pid), [postgres.pid()], [redis.pid()]]);
    }
    const batches = [[], []];
    for (let round = 0; round <= ROUNDS; round++) {
      const seeds = Array.from({ length: markets }, (_, k) => round * markets + k);
      for (const k of [0, 1]) batches[k].push(await runBatch(rigs[k], workload, seeds, groups[k]));
    }
    const [coldOne, coldTwo] = batches.map((rounds) => rounds.shift().ms);
    const times = batches.map((rounds) => rounds.map(({ ms }) => ms));
    const cpuARun = (k) => duration(median(batches[0].map(({ cpu }) => cpu[k])) / markets);
    const [stored] = await rigs[0].sql(`SELECT
      (SELECT sum(octet_length(bytes)) / count(DISTINCT owner) FROM qstable.market_chunks) AS market,
      (SELECT sum(octet_length(bytes)) / count(DISTINCT owner) FROM qstable.run_chunks) AS result`);
    const speedUps = times[0].map((ms, round) => ms / times[1][round]);
    const speedUp = median(speedUps);
    if (speedUp < TARGET) process.exitCode = 1;
    const kib = (bytes) => `${(bytes / 1024).toFixed(1)} KiB`;
    return {
      'Each market': workload.name,
      'One worker': duration(median(times[0])),
      'Two workers': duration(median(times[1])),
      'Speed-up': `${speedUp.toFixed(2)} ×${speedUp < TARGET ? ` (MISSES ${TARGET} ×)` : ''}`,
      'By round': speedUps.map((each) => each.toFixed(2)).join(', '),
      'The first batch': `${(coldOne / coldTwo).toFixed(2)} ×`,
      'A run': duration(median(times[0]) / markets),
      'Its CPU in the worker, Postgres, Redis': [0, 1, 2].map(cpuARun).join(', '),
      'Stored market': kib(stored.market),
      'Stored result': kib(stored.result),
    };
  } finally {
    await Promise.all(rigs.map((rig) => rig.close()));
  }
}

if (!hasRedis) console.log('\nScale-out was skipped: redis-server is not installed.');
else {
  const [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
  try {
    const rows = [];
    for (const workload of WORKLOADS) rows.push(await compare(postgres, redis, workload));
    printTable(`A batch of ${markets} markets, solved and certified, one job at a time in each worker`, rows);
  } finally {
    await Promise.all([postgres.stop(), redis.stop()]);
  }
}
