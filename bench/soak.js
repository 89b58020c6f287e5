/**
 * Pushes runs through an API, two workers and PgBouncer, on each queue backend, while processes are killed, the
 * servers are restarted and the disk fills. Needs Linux, and root for the disk.
 * Usage: node bench/soak.js [RUNS] [--faults N] [--backend postgres|redis]
 */
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { indexMarket } from '../dist/market/market.js';
import { generateMarket } from '../dist/market/generate/index.js';
import { solve } from '../dist/solver/stable-set.js';
import { mountDisk } from '../test/service/disk.js';
import {
  hasPgBouncer,
  hasRedis,
  query,
  startPooler,
  startPostgres,
  startRedis,
  until,
} from '../test/service/harness.js';
import { childrenOf, isRunning } from '../test/service/processes.js';
import { openRig, QUICK } from '../test/service/rig.js';
import { duration, median, memory, printTable } from './measure.js';

const text = { type: 'string' };
const { values, positionals } = parseArgs({
  options: { runs: text, faults: text, backend: text },
  allowPositionals: true,
});
const RUNS = Number(positionals[0] ?? values.runs ?? 1000);
/** Every kind at least once, and three times at the full size. */
const FAULTS = Number(values.faults ?? Math.max(9, Math.round(0.027 * RUNS)));
if (![RUNS, FAULTS].every((count) => Number.isInteger(count) && count > 0))
  throw new Error('The numbers of runs and of faults must be whole numbers above 0.');
const DISK_MEGABYTES = 2048 + RUNS;
const QUOTAS = 10;
/** The most that memory may grow from the second quarter of a calm stretch to its last, and count as flat. */
const FLAT = 1.15;

/** Every other market is small enough for Z3. */
const marketAt = (k) => (k % 2 ? { left: 12, seed: k } : { left: 1500, listLength: 10, seed: k });

async function plan(rig, first) {
  const requests = [];
  for (let k = first; requests.length < RUNS; k++) {
    const marketId = await rig.addMarket(marketAt(k));
    for (let step = 1; step <= QUOTAS && requests.length < RUNS; step++) {
      requests.push({ k, marketId, quota: Math.ceil((step * marketAt(k).left) / 12) });
    }
  }
  return requests;
}

/** As a client would: asks again until the run is acknowledged. */
async function submit(cluster, request) {
  const mutation = `mutation { solve(marketId: "${request.marketId}", quota: ${request.quota}) { id } }`;
  const ask = async () => (await cluster.api.graphql(mutation).catch(() => null))?.data?.solve.id;
  return { ...request, id: await until(ask, 'the API') };
}

async function fillDisk(cluster, { rig, postgres, disk }) {
  disk.fill();
  try {
    const { status } = await fetch(`${cluster.api.url}/readyz`);
    if (status !== 503) throw new Error(`With the disk full, /readyz gave ${status}.`);
    await sleep(3000);
  } finally {
    disk.clear();
  }
  // A Postgres that could not write its log has stopped, and its operator would start it again.
  await until(async () => {
    if (!isRunning(postgres.pid())) await postgres.resume();
    return query(rig.env.DATABASE_URL, 'SELECT').catch(() => null);
  }, 'Postgres');
}

function faultsOf(cluster, parts) {
  const { rig, postgres, redis, pooler, disk } = parts;
  const replaceWorker = async (signal) => {
    await cluster.workers.shift().kill(signal);
    cluster.workers.push(await rig.startWorker());
  };
  const restart = (server) =>
    server
      .halt()
      .then(() => sleep(500))
      .then(server.resume);
  return [
    () => replaceWorker('SIGKILL'),
    async () =>
      process.kill(await until(() => cluster.workers.flatMap(({ pid }) => childrenOf(pid))[0]), 'SIGKILL'),
    async () => {
      await cluster.api.kill('SIGKILL');
      cluster.api = await rig.startApi();
    },
    () => restart(postgres),
    () => (redis ? redis.empty() : rig.sql('DELETE FROM bullmq.job')),
    () => replaceWorker('SIGTERM'),
    ...(disk ? [() => fillDisk(cluster, parts)] : []),
    ...[pooler, redis].filter(Boolean).map((server) => () => restart(server)),
  ];
}

async function unfinished(rig) {
  return (await rig.sql('SELECT count(*)::int FROM qstable.runs WHERE finished_at IS NULL'))[0].count;
}

/** Each fault strikes while a fresh share of the runs is arriving and being worked on. */
async function storm(cluster, parts, requests) {
  const faults = faultsOf(cluster, parts);
  const accepted = [];
  for (let round = 0; round < FAULTS; round++) {
    const share = requests.slice(accepted.length, Math.round(((round + 1) * RUNS) / FAULTS));
    const early = share.splice(0, share.length >> 1);
    accepted.push(...(await Promise.all(early.map((request) => submit(cluster, request)))));
    const late = Promise.all(share.map((request) => submit(cluster, request)));
    await faults[round % faults.length]();
    accepted.push(...(await late));
    await until(async () => (await unfinished(parts.rig)) <= early.length, 'progress', 120_000);
  }
  await until(async () => (await unfinished(parts.rig)) === 0, 'the last runs', 120_000).catch(() => {});
  return accepted;
}

async function audit(rig, accepted) {
  let [lost, wrong] = [0, 0];
  for (const { id, k, quota } of accepted) {
    const run = await rig.workspace.run(id);
    if (run?.status !== 'DONE') lost++;
    else {
      const expected = solve(indexMarket(generateMarket(marketAt(k))), quota);
      if (run.verdict !== 'CERTIFIED' || !isDeepStrictEqual((await rig.result(id)).stableSet, expected))
        wrong++;
    }
  }
  // A request that became two runs, or a run that ended twice.
  const [{ runs, endings }] = await rig.sql(
    'SELECT (SELECT count(*) FROM qstable.runs)::int AS runs, sum(runs)::int AS endings FROM qstable.tallies',
  );
  return { lost, wrong, twice: Math.max(runs, endings, accepted.length) - accepted.length };
}

function residentMib(pid) {
  try {
    return Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  } catch {
    return 0;
  }
}

/** Faults keep renewing the workers, so memory is watched over as many runs again with none. */
async function calm(cluster, rig) {
  const requests = await plan(rig, RUNS);
  const samples = [];
  for (let k = 0; k < requests.length; k += 2 * QUOTAS) {
    await Promise.all(requests.slice(k, k + 2 * QUOTAS).map((request) => submit(cluster, request)));
    await until(async () => (await unfinished(rig)) === 0, 'a round of runs', 120_000);
    const pids = cluster.workers.flatMap(({ pid }) => [pid, ...childrenOf(pid)]);
    samples.push(pids.reduce((sum, pid) => sum + residentMib(pid), 0));
  }
  const quarter = (n) =>
    median(samples.slice((n * samples.length) >> 2, Math.ceil(((n + 1) * samples.length) / 4)));
  return { early: quarter(1), late: quarter(3) };
}

async function soak(backend) {
  const disk = mountDisk(DISK_MEGABYTES);
  const [postgres, redis] = await Promise.all([
    startPostgres(disk?.path),
    backend === 'redis' ? startRedis() : null,
  ]);
  const pooler = hasPgBouncer ? await startPooler(postgres) : null;
  if (!disk) console.log('The full disk is left out: nothing may be mounted here.');
  if (!pooler) console.log("The pooler's restart is left out: pgbouncer is not installed.");
  const rig = await openRig(pooler ?? postgres, redis, {
    ...QUICK,
    QSTABLE_MAX_REQUESTS_PER_MINUTE: '1000000',
  });
  try {
    const requests = await plan(rig, 0);
    const [api, ...workers] = await Promise.all([rig.startApi(), rig.startWorker(), rig.startWorker()]);
    const cluster = { api, workers };
    const began = performance.now();
    const accepted = await storm(cluster, { rig, postgres, redis, pooler, disk }, requests);
    const ms = performance.now() - began;
    const { lost, twice, wrong } = await audit(rig, accepted);
    console.error(`${backend}: ${lost} lost, ${twice} stored twice, ${wrong} wrong. Now watching memory.`);
    const { early, late } = await calm(cluster, rig);
    const isFlat = late <= FLAT * early;
    if (lost + twice + wrong > 0 || !isFlat) process.exitCode = 1;
    return {
      Queue: backend,
      Runs: accepted.length,
      Faults: FAULTS,
      Time: duration(ms),
      Lost: lost,
      'Stored twice': twice,
      Wrong: wrong,
      "Workers' memory over as many calm runs": `${memory(early)} to ${memory(late)}: ${isFlat ? 'flat' : 'GROWING'}`,
    };
  } finally {
    await rig.close();
    await Promise.all([postgres.stop(), redis?.stop(), pooler?.stop()]);
    disk?.unmount();
  }
}

const rows = [];
for (const backend of values.backend ? [values.backend] : ['postgres', 'redis']) {
  if (backend === 'redis' && !hasRedis) console.log('\nRedis was skipped: redis-server is not installed.');
  else rows.push(await soak(backend));
}
if (rows.length > 0) printTable('Soak', rows);
