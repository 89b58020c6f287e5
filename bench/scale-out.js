/** One batch of 200 markets on one worker process and on two, with Redis and Postgres on loopback. */
import { parseArgs } from 'node:util';
import { hasRedis, startPostgres, startRedis } from '../test/service/harness.js';
import { openRig } from '../test/service/rig.js';
import { duration, printTable } from './measure.js';

const TARGET = 1.6;
const options = { markets: { type: 'string', default: '200' }, side: { type: 'string', default: '5000' } };
const { markets, side } = Object.fromEntries(
  Object.entries(parseArgs({ options }).values).map(([name, text]) => [name, Number(text)]),
);

const WORKLOADS = [
  { name: `${side} a side, lists of 20, checker`, market: { left: side, listLength: 20 }, z3: 'never' },
  { name: '20 a side, complete, checker and Z3', market: { left: 20 }, z3: 'always' },
];

async function runBatch(rig, { market, z3 }, seeds) {
  const items = [];
  for (const seed of seeds) {
    const question = { kind: 'solve', quota: Math.ceil(market.left / 2), proof: { z3 } };
    items.push({ label: null, marketId: await rig.addMarket({ ...market, seed }), question });
  }
  const began = performance.now();
  const { id } = await rig.workspace.submitBatch(null, items);
  let certified = 0;
  for await (const { ended } of rig.workspace.watchBatch(id, AbortSignal.timeout(1_800_000))) {
    certified += ended.filter(({ run }) => run.verdict === 'CERTIFIED').length;
  }
  if (certified !== seeds.length)
    throw new Error(`Only ${certified} of ${seeds.length} runs were certified.`);
  return performance.now() - began;
}

const seeds = (first, length) => Array.from({ length }, (_, k) => first + k);

async function measure(postgres, redis, workload, workers) {
  const rig = await openRig(postgres, redis, { QSTABLE_CONCURRENCY: '1' });
  try {
    await Promise.all(Array.from({ length: workers }, () => rig.startWorker()));
    // Workers live long, so starting their sandboxes is no part of a batch's cost.
    await runBatch(rig, workload, seeds(markets, 5 * workers));
    const ms = await runBatch(rig, workload, seeds(0, markets));
    const [stored] = await rig.sql(`SELECT
      (SELECT sum(octet_length(bytes)) / count(DISTINCT owner) FROM qstable.market_chunks) AS market,
      (SELECT sum(octet_length(bytes)) / count(DISTINCT owner) FROM qstable.run_chunks) AS result`);
    return { ms, stored };
  } finally {
    await rig.close();
  }
}

if (!hasRedis) console.log('\nScale-out was skipped: redis-server is not installed.');
else {
  const [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
  try {
    const rows = [];
    for (const workload of WORKLOADS) {
      const one = await measure(postgres, redis, workload, 1);
      const two = await measure(postgres, redis, workload, 2);
      const speedUp = one.ms / two.ms;
      if (speedUp < TARGET) process.exitCode = 1;
      const kib = (bytes) => `${(bytes / 1024).toFixed(1)} KiB`;
      rows.push({
        'Each market': workload.name,
        'One worker': duration(one.ms),
        'Two workers': duration(two.ms),
        'Speed-up': `${speedUp.toFixed(2)} ×${speedUp < TARGET ? ` (MISSES ${TARGET} ×)` : ''}`,
        'A run': duration(one.ms / markets),
        'Stored market': kib(one.stored.market),
        'Stored result': kib(one.stored.result),
      });
    }
    printTable(`A batch of ${markets} markets, solved and certified, one job at a time in each worker`, rows);
  } finally {
    await Promise.all([postgres.stop(), redis.stop()]);
  }
}
