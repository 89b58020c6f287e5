import { expect, onTestFinished, test } from 'vitest';
import { readConfig } from '../../src/service/config.js';
import { openDatabase } from '../../src/store/database.js';
import { migrate, SCHEMA_VERSION } from '../../src/store/migrations.js';
import { claimTask, completeTask, renewLease, returnTask } from '../../src/store/tasks.js';
import { withServers } from '../service/backends.js';

const servers = withServers();
const config = readConfig({ QSTABLE_ATTEMPTS: '2' });

function connect(url) {
  const db = openDatabase(url);
  onTestFinished(() => db.close());
  return db;
}

async function queuedRun() {
  const rig = await servers.rig();
  const runId = await rig.askSmall(1);
  return {
    ...rig,
    runId,
    db: connect(rig.env.DATABASE_URL),
    lease: (token, position = 0) => ({ runId, position, token }),
    expire: () => rig.sql(`UPDATE qstable.tasks SET lease_until = now() - interval '1 s'`),
  };
}

test('one worker has a task at a time, and a proof waits for its result', async () => {
  const { db, lease } = await queuedRun();
  const claims = await Promise.all(['a', 'b', 'c'].map((token) => claimTask(db, lease(token), config)));
  expect(claims.toSorted()).toEqual([false, false, true]);
  expect(await claimTask(db, lease('d', 1), config)).toBe(false);
});

test('a result is stored once, and never by a worker that lost the task', async () => {
  const { db, lease, expire, workspace, runId } = await queuedRun();
  await claimTask(db, lease('slow'), config);
  await expire();
  await claimTask(db, lease('next'), config);
  const store = (token) => completeTask(db, lease(token), { result: Buffer.from(token) }, 0);
  expect(await renewLease(db.sql, lease('slow'), 1000, 0)).toBe(false);
  expect([await store('slow'), await store('next'), await store('next')]).toEqual([false, true, false]);
  expect(await claimTask(db, lease('late'), config)).toBe(false);
  expect(Buffer.from(await workspace.resultBytes(runId)).toString()).toBe('next');
  expect(await workspace.run(runId)).toMatchObject({ status: 'RUNNING', hasResult: true, progress: 0.5 });
});

test('a write that fails half way leaves nothing', async () => {
  const { db, lease, workspace, runId, sql } = await queuedRun();
  await claimTask(db, lease('a'), config);
  await sql('ALTER TABLE qstable.run_chunks ADD CHECK (position < 2)');
  await expect(completeTask(db, lease('a'), { result: Buffer.alloc(1e6) }, 0)).rejects.toThrow(
    'check constraint',
  );
  expect(await workspace.resultBytes(runId)).toBeNull();
  expect(await renewLease(db.sql, lease('a'), 1000, 0)).toBe(true);
});

test('a cancelled run stays cancelled', async () => {
  const { db, lease, workspace, runId } = await queuedRun();
  await claimTask(db, lease('a'), config);
  await workspace.cancelRun(runId);
  expect(await completeTask(db, lease('a'), { result: Buffer.from('a') }, 0)).toBe(false);
  expect(await workspace.run(runId)).toMatchObject({ status: 'CANCELLED', hasResult: false });
});

test('lost workers use up attempts, and workers that hand the task back do not', async () => {
  const { db, lease, expire } = await queuedRun();
  for (const token of ['a', 'b', 'c']) {
    expect(await claimTask(db, lease(token), config)).toBe(true);
    await returnTask(db.sql, lease(token));
  }
  const claims = [];
  for (const token of ['d', 'e', 'f']) {
    claims.push(await claimTask(db, lease(token), config));
    await expire();
  }
  expect(claims).toEqual([true, true, { code: 'CRASHED', message: expect.stringContaining('lost worker') }]);
});

test('migrations that start together apply each version once', async () => {
  const db = connect(await servers.postgres.createDatabase());
  await Promise.all(Array.from({ length: 8 }, () => db.transaction(migrate)));
  expect(await db.sql('SELECT version FROM qstable.migrations')).toHaveLength(SCHEMA_VERSION);
});
