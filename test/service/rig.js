/** A service in this process with real worker processes, for tests and benchmarks that need no HTTP. */
import pg from 'pg';
import { generateMarket } from '../../dist/market/generate/index.js';
import { readConfig } from '../../dist/service/config.js';
import { openDatabase, retryOutages } from '../../dist/store/database.js';
import { createLog } from '../../dist/service/log.js';
import { openService } from '../../dist/store/open.js';
import { packMarket } from '../../dist/store/packed-market.js';
import { isFinished } from '../../dist/store/records.js';
import { decodeResult } from '../../dist/questions/stored/results.js';
import { startApiProcess, startWorkerProcess, until } from './harness.js';

/** Intervals short enough that a lost job is noticed in about a second. */
export const QUICK = { QSTABLE_LOCK_MS: '1500', QSTABLE_SWEEP_MS: '300', QSTABLE_CONCURRENCY: '1' };

export async function openRig(postgres, redis, settings = QUICK) {
  const env = { DATABASE_URL: await postgres.createDatabase(), REDIS_URL: redis?.url, ...settings };
  const service = await openService(readConfig(env), createLog('silent'));
  const workspace = service.workspace('default');
  const db = openDatabase(env.DATABASE_URL, { connections: 1, timeoutMs: 0 });
  const processes = [];
  const holders = [];
  const keep = (process) => (processes.push(process), process);
  const reaches = (id, wanted) =>
    until(async () => {
      const run = await workspace.run(id).catch(() => null);
      if (run && isFinished(run.status) && !wanted(run))
        throw new Error(`Ended early: ${JSON.stringify(run)}`);
      return run && wanted(run) && run;
    }, `a run with ${wanted}`);

  const rig = {
    env,
    db,
    service,
    workspace,
    reaches,
    sql: (text, values) => retryOutages(() => db.sql(text, values), AbortSignal.timeout(60_000)),
    startWorker: async (more) => keep(await startWorkerProcess({ ...env, ...more })),
    startApi: async (more) => keep(await startApiProcess({ ...env, ...more })),
    addMarket: async (options) => (await workspace.createMarket(packMarket(generateMarket(options)))).id,
    ask: async (marketId, question) => (await workspace.submit({ marketId, question })).id,
    ended: (id) => reaches(id, ({ status }) => isFinished(status)),
    result: async (id) => decodeResult(await workspace.resultBytes(id)),

    /** A run that the checker certifies in a moment. */
    async askSmall(seed) {
      const question = { kind: 'solve', quota: 3, proof: { z3: 'never' } };
      return rig.ask(await rig.addMarket({ left: 8, seed }), question);
    },
    /** A run past Z3's reach, whose proof therefore lasts as long as its budget. */
    async askSlow(seed, seconds) {
      const question = { kind: 'solve', quota: 500, proof: { z3: 'always', seconds } };
      return rig.ask(await rig.addMarket({ left: 1000, listLength: 10, seed }), question);
    },
    /** Stops every task where it reads its market, at no cost in CPU. Gives the function that lets them go on. */
    async holdTasks() {
      const client = new pg.Client(env.DATABASE_URL).on('error', () => {});
      holders.push(client);
      await client.connect();
      await client.query('BEGIN; LOCK TABLE qstable.market_chunks');
      return () => client.end();
    },
    /** Waits until a sandbox has been at the task for long enough to renew its lease. */
    async underWay(id, position) {
      const text = 'SELECT lease_until::text FROM qstable.tasks WHERE run_id = $1 AND position = $2';
      const read = async () => (await rig.sql(text, [id, position]))[0]?.lease_until;
      const first = await until(read, 'a lease');
      await until(async () => ![first, null].includes(await read()), 'a renewal');
    },
    async close() {
      await Promise.all(processes.map(({ kill }) => kill('SIGKILL')));
      await Promise.all([service.close(), db.close(), ...holders.map((client) => client.end())]);
    },
  };
  return rig;
}
