import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createLog } from '../../dist/service/log.js';
import { openDatabase } from '../../dist/store/database.js';
import { sweep } from '../../dist/store/dispatch.js';
import { chooseBackend, openQueue } from '../../dist/store/queue.js';
import { redisPrefix } from '../../dist/store/queue-redis.js';
import { logOf, onBothBackends } from './backends.js';
import { folder } from './folder.js';
import { qstable, startPostgres, until } from './harness.js';
import { openRig } from './rig.js';

const CERTIFIED = { status: 'DONE', verdict: 'CERTIFIED' };

async function jobsOf(rig) {
  const counts = (await rig.service.metrics()).matchAll(/^qstable_queue_jobs.* (\d+)$/gm);
  return [...counts].reduce((sum, [, count]) => sum + Number(count), 0);
}

async function itemsOf(rig, length, seed = 0) {
  const marketId = await rig.addMarket({ left: 4, seed });
  return Array.from({ length }, (_, k) => ({
    label: null,
    marketId,
    question: { kind: 'solve', quota: k + 1 },
  }));
}

onBothBackends((servers, backend) => {
  test('a large batch is queued once though a sweep races it, and its jobs go when it does', async () => {
    const rig = await servers.rig();
    const db = openDatabase(rig.env.DATABASE_URL);
    const chosen = await chooseBackend(db.sql, rig.env.DATABASE_URL, { redisUrl: rig.env.REDIS_URL });
    const queue = await openQueue(chosen, createLog('silent'));
    onTestFinished(() => Promise.all([queue.close(), db.close()]));
    const [items, others] = [await itemsOf(rig, 350), await itemsOf(rig, 5, 1)];
    await rig.workspace.submitBatch(null, others);

    let batch;
    void rig.workspace.submitBatch(null, items).then((accepted) => (batch = accepted));
    while (!batch) await sweep(db.sql, queue, 0);
    await until(async () => (await queue.runsWithJobs()).size === 355);
    expect(await jobsOf(rig)).toBe(2 * 355);

    await rig.workspace.submit(items[0]);
    await rig.workspace.cancelBatch(batch.id);
    // The run that was also asked for alone has a flow in each lane.
    await until(async () => (await jobsOf(rig)) === 2 * (5 + 2));
    await rig.workspace.deleteMarket(others[0].marketId);
    await until(async () => (await jobsOf(rig)) === 2 * 2);
  });

  if (backend === 'redis') describe('as operators run it', () => redisTests(servers));
});

function redisTests(servers) {
  const manual = readFileSync(new URL('../../docs/postgres-and-redis.md', import.meta.url), 'utf8');
  const LEAST = /^ACL SETUSER qstable on >PASSWORD (.*)$/m.exec(manual)[1].split(' ');
  async function user(name, ...rules) {
    await servers.redis.call('ACL', 'SETUSER', name, 'on', '>secret', ...rules);
    return { REDIS_URL: servers.redis.url.replace(':test@', `${name}:secret@`) };
  }

  test("the manual's least ACL is enough, and a worker that loses a right neither spins nor hangs", async () => {
    await servers.redis.call('ACL', 'LOG', 'RESET');
    const rig = await servers.rig(await user('least', ...LEAST));
    await rig.workspace.cancelBatch((await rig.workspace.submitBatch(null, await itemsOf(rig, 2))).id);
    const worker = await rig.startWorker();
    expect(await rig.ended(await rig.askSmall(1))).toMatchObject(CERTIFIED);
    expect((await rig.service.readiness()).ready).toBe(true);
    expect(await servers.redis.call('ACL', 'LOG')).toEqual([]);

    await user('least', '-@scripting');
    await worker.prints(/NOPERM/);
    const refusals = async () =>
      /errorstat_NOPERM:count=(\d+)/.exec(await servers.redis.call('INFO', 'errorstats'))[1];
    const before = await refusals();
    await sleep(1000);
    expect((await refusals()) - before).toBeLessThan(100);
    expect(await worker.kill()).toBe(0);
  });

  test('a missing right or a wrong password stops the start with one line', async () => {
    const DATABASE_URL = await servers.postgres.createDatabase();
    const cases = [
      [await user('a', '~*', '+@all', '-info'), "NOPERM.*'info'"],
      [await user('b', '~*', '+@all', '-@stream'), 'refuses the commands xlen, xtrim, xadd'],
      [await user('c', '~other:*', '+@all'), 'NOPERM.*keys?'],
      [{ REDIS_URL: servers.redis.url.replace(':test@', ':hunter2@') }, 'WRONGPASS'],
    ];
    for (const [env, message] of cases) {
      const { status, stderr } = await qstable(['worker'], { DATABASE_URL, ...env });
      expect([status, stderr]).toEqual([2, expect.stringMatching(new RegExp(`^error: .*${message}.*\n$`))]);
      expect(stderr).not.toMatch(/hunter2|secret/);
    }
  });

  test('a Redis that is out of memory or read-only is not ready, and its runs wait', async () => {
    const rig = await servers.rig();
    const worker = await rig.startWorker();
    const faults = [
      [
        ['maxmemory', '1'],
        ['maxmemory', '0'],
      ],
      [
        ['min-replicas-to-write', '1'],
        ['min-replicas-to-write', '0'],
      ],
    ];
    for (const [seed, [fault, cure]] of faults.entries()) {
      await servers.redis.call('CONFIG', 'SET', ...fault);
      const [readiness, id] = await Promise.all([rig.service.readiness(), rig.askSmall(seed)]).finally(() =>
        servers.redis.call('CONFIG', 'SET', ...cure),
      );
      expect(readiness).toEqual({ ready: false, database: true, queue: false });
      expect(await rig.ended(id)).toMatchObject(CERTIFIED);
    }
    expect((await rig.service.readiness()).ready).toBe(true);
    expect(logOf(worker).filter(({ level }) => level === 'error')).toEqual([]);
  });

  test('databases of one name, and a restored copy, have queues of their own', async () => {
    const [here, there] = await Promise.all([startPostgres(), startPostgres()]);
    const rigs = await Promise.all([here, there].map((postgres) => openRig(postgres, servers.redis)));
    onTestFinished(() =>
      Promise.all(rigs.map((rig) => rig.close())).then(() => Promise.all([here.stop(), there.stop()])),
    );
    await rigs[0].askSmall(1);
    expect(await Promise.all(rigs.map(jobsOf))).toEqual([2, 0]);

    const [file, DATABASE_URL] = [join(folder(), 'backup'), await here.createDatabase()];
    await qstable(['backup', file], rigs[0].env);
    expect((await qstable(['restore', file], { DATABASE_URL })).status).toBe(0);
    const copy = openDatabase(DATABASE_URL);
    expect(await redisPrefix(copy.sql).finally(copy.close)).not.toBe(await redisPrefix(rigs[0].sql));
  });
}
