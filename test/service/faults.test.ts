import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { logOf, onBothBackends } from './backends.js';
import { qstable, query, startServe, startWorkerProcess, until } from './harness.js';
import { childrenOf, isRunning } from './processes.js';
import { QUICK } from './rig.js';

const CERTIFIED = { status: 'DONE', verdict: 'CERTIFIED' };

/** Runs of one small market, whose tasks do not end before `release`. */
async function heldRuns(rig) {
  const marketId = await rig.addMarket({ left: 8 });
  const ask = (quota) => rig.ask(marketId, { kind: 'solve', quota, proof: { z3: 'never' } });
  return { marketId, ask, release: await rig.holdTasks() };
}

/** A worker in the middle of a run, with another run waiting. */
async function midRun(rig, env = {}) {
  const [worker, { ask, release }] = await Promise.all([rig.startWorker(env), heldRuns(rig)]);
  const id = await ask(1);
  await rig.underWay(id, 0);
  return { worker, id, release, waiting: await ask(2), sandbox: childrenOf(worker.pid)[0] };
}

async function expectCertified(rig, ...ids) {
  for (const id of ids) expect(await rig.ended(id)).toMatchObject(CERTIFIED);
  const [{ runs }] = await rig.sql('SELECT sum(runs)::int AS runs FROM qstable.tallies');
  expect(runs, 'times that a run ended').toBe(ids.length);
}

onBothBackends((servers, backend) => {
  test('kill -9 of a worker: its sandbox stops in mid-proof, and another worker finishes the run', async () => {
    const rig = await servers.rig();
    const worker = await rig.startWorker();
    const id = await rig.askSlow(1, 600);
    await rig.underWay(id, 1);
    const [[sandbox], waiting] = [childrenOf(worker.pid), await rig.askSmall(1)];
    await worker.kill('SIGKILL');
    await until(() => !isRunning(sandbox), 'the end of the orphan');
    // The second try need not take ten minutes.
    await rig.sql(`UPDATE qstable.runs SET question = replace(question::text, 'always', 'never')::jsonb`);
    expect((await rig.workspace.run(id)).status).toBe('RUNNING');
    await rig.startWorker();
    await expectCertified(rig, id, waiting);
  });

  test('kill -9 of a sandbox: the task is tried again', async () => {
    const rig = await servers.rig();
    const { worker, id, waiting, sandbox, release } = await midRun(rig);
    process.kill(sandbox, 'SIGKILL');
    await release();
    await expectCertified(rig, id, waiting);
    expect(logOf(worker)).toContainEqual(expect.objectContaining({ level: 'warn', runId: id }));
  });

  test('kill -9 of the API and of serve: an acknowledged run is finished', async () => {
    const rig = await servers.rig();
    const { marketId, release } = await heldRuns(rig);
    const api = await rig.startApi();
    const { data } = await api.graphql(
      `mutation { solve(marketId: "${marketId}", quota: 3, proof: {z3: NEVER}) { id } }`,
    );
    await api.kill('SIGKILL');
    await rig.sql(`INSERT INTO qstable.settings VALUES ('example-run', 'none')`);

    const serve = await startServe({ env: rig.env });
    await rig.underWay(data.solve.id, 0).finally(async () => {
      const sandboxes = childrenOf(serve.pid);
      await serve.kill('SIGKILL').then(serve.stop);
      await until(() => !sandboxes.some(isRunning), 'the end of the orphans');
    });
    await release();
    expect((await rig.workspace.run(data.solve.id)).status).toBe('RUNNING');
    await rig.startWorker();
    await expectCertified(rig, data.solve.id);
  });

  test('with Postgres down a request is refused as retryable, and all recovers when it is back', async () => {
    const rig = await servers.rig({ QSTABLE_ATTEMPTS: '2' });
    const api = await rig.startApi();
    const { id, waiting } = await midRun(rig);
    const events = rig.workspace.watchRun(id, new AbortController().signal);
    await events.next();
    const statusOf = async (path) => (await fetch(api.url + path)).status;
    const askApi = () => api.graphql(`{ run(id: "${id}") { status } }`);

    // This also ends the hold, and the task finds no database.
    await servers.postgres.halt();
    try {
      expect((await askApi()).errors[0].extensions).toMatchObject({ code: 'UNAVAILABLE', retryable: true });
      expect([await statusOf('/healthz'), await statusOf('/readyz')]).toEqual([200, 503]);
      expect(await rig.service.metrics()).toContain('qstable_store_up{part="database"} 0');
    } finally {
      await servers.postgres.resume();
    }
    let last;
    for await (const run of events) last = run;
    expect(last).toMatchObject(CERTIFIED);
    await expectCertified(rig, id, waiting, await rig.askSmall(2));
    expect([(await askApi()).data.run.status, await statusOf('/readyz')]).toEqual(['DONE', 200]);
  });

  if (backend === 'redis')
    test('with Redis down runs are accepted, and done when it is back', async () => {
      const rig = await servers.rig();
      const { id, waiting, release } = await midRun(rig);
      await servers.redis.halt();
      await release();
      const [late, readiness] = await Promise.all([rig.askSmall(2), rig.service.readiness()]).finally(
        servers.redis.resume,
      );
      expect(readiness).toEqual({ ready: false, database: true, queue: false });
      await expectCertified(rig, id, waiting, late);
    });

  test('with the queue emptied, runs are queued again, and the task under way is not repeated', async () => {
    const rig = await servers.rig({ QSTABLE_ATTEMPTS: '1', QSTABLE_LOCK_MS: '30000' });
    const { worker, id, waiting, release } = await midRun(rig);
    await (backend === 'redis' ? servers.redis.empty() : rig.sql('DELETE FROM bullmq.job'));
    await worker.prints(new RegExp(`${waiting}.*no job`));
    await release();
    await expectCertified(rig, id, waiting);
    const stages = () => logOf(worker).flatMap(({ runId, stage }) => (runId === id && stage) || []);
    expect(await until(() => stages().includes('certify') && stages())).toEqual(['solve', 'certify']);
  });

  test('a job that always crashes fails after three tries, and the others go on', async () => {
    const rig = await servers.rig();
    const doomed = await rig.askSmall(1);
    await rig.sql(`UPDATE qstable.market_chunks SET bytes = 'not a market at all'`);
    const sound = await rig.askSmall(2);
    const worker = await rig.startWorker();
    expect((await rig.ended(doomed)).failure).toEqual({
      code: 'CRASHED',
      message:
        'The run stopped unexpectedly on every try (3 in all). Last cause: an internal error, which is in the log.',
    });
    expect(await rig.ended(sound)).toMatchObject(CERTIFIED);
    await worker.prints(/Run failed/);
    const tries = logOf(worker).filter(({ runId, err }) => runId === doomed && err);
    expect(tries.map(({ level }) => level)).toEqual(['warn', 'warn', 'error']);
  });

  test('SIGTERM lets the task finish, or hands it back at no cost when the time is up', async () => {
    const rig = await servers.rig({ QSTABLE_ATTEMPTS: '1', QSTABLE_LOCK_MS: '30000' });
    const { worker, id, waiting, sandbox, release } = await midRun(rig, { QSTABLE_DRAIN_SECONDS: '0' });
    expect(await worker.kill()).toBe(0);
    await until(() => !isRunning(sandbox), 'the end of the sandbox');
    expect((await rig.workspace.run(id)).status).toBe('RUNNING');
    await rig.workspace.cancelRun(waiting);

    const patient = await rig.startWorker();
    await rig.underWay(id, 0);
    void patient.kill();
    await patient.prints(/Worker stopping/);
    await release();
    expect(await patient.exited).toBe(0);
    expect(await rig.workspace.run(id)).toMatchObject({ status: 'RUNNING', hasResult: true, verdict: null });
    expect(patient.output()).not.toContain('handed back');
  });

  if (backend === 'postgres')
    test('a second signal hands the task back without waiting', async () => {
      const rig = await servers.rig({ QSTABLE_DRAIN_SECONDS: '600' });
      const { worker, id } = await midRun(rig);
      void worker.kill();
      await worker.prints(/Worker stopping/);
      // Signals that come closer together count as one.
      await sleep(600);
      expect(await worker.kill()).toBe(0);
      const text = 'SELECT lease, attempts FROM qstable.tasks WHERE run_id = $1 AND position = 0';
      expect(await rig.sql(text, [id])).toEqual([{ lease: null, attempts: 0 }]);
    });

  test('processes that migrate a new database at once all start, and a newer database is refused', async () => {
    const env = {
      ...QUICK,
      DATABASE_URL: await servers.postgres.createDatabase(),
      REDIS_URL: servers.redis?.url,
    };
    const workers = await Promise.all([1, 2].map(() => startWorkerProcess(env)));
    expect(await Promise.all(workers.map(({ kill }) => kill()))).toEqual([0, 0]);

    await query(env.DATABASE_URL, 'INSERT INTO qstable.migrations (version) VALUES (999)');
    const { status, stderr } = await qstable(['worker'], env);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^error: The database is from a newer version.*\n$/),
    ]);
  });
});
