/** Postgres as operators run it: with their own settings, behind a pooler, with few rights, and out of room. */
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { logOf, withServers } from './backends.js';
import { mountDisk } from './disk.js';
import { folder } from './folder.js';
import { hasPgBouncer, qstable, query, startPooler, startPostgres, until } from './harness.js';
import { openRig, QUICK } from './rig.js';

const servers = withServers();
const CERTIFIED = { status: 'DONE', verdict: 'CERTIFIED' };

async function rigOn(postgres, settings = {}) {
  const rig = await openRig(postgres, null, { ...QUICK, ...settings });
  onTestFinished(() => rig.close(), 60_000);
  return rig;
}

test("neither the database's settings nor the URL's own options change an answer", async () => {
  const url = await servers.postgres.createDatabase();
  const odd = {
    DateStyle: 'SQL, DMY',
    TimeZone: 'Asia/Kathmandu',
    bytea_output: 'escape',
    extra_float_digits: -15,
    array_nulls: 'off',
    default_transaction_isolation: 'serializable',
    synchronous_commit: 'off',
  };
  for (const [name, value] of Object.entries(odd))
    await query(url, `ALTER DATABASE ${url.split('/').pop()} SET ${name} = '${value}'`);
  const rig = await rigOn({ createDatabase: () => `${url}?options=-c%20search_path%3Dpublic` });
  await rig.startWorker();

  const run = await rig.ended(await rig.askSmall(1));
  expect(run).toMatchObject(CERTIFIED);
  const { createdAt } = await rig.workspace.market(run.marketId);
  expect(Math.abs(createdAt - Date.now())).toBeLessThan(600_000);
  const batch = await rig.workspace.submitBatch(null, [{ label: null, problems: [] }]);
  expect(batch.counts.FAILED).toBe(1);
  expect(await rig.sql(`SELECT current_setting('synchronous_commit') AS value`)).toEqual([{ value: 'on' }]);

  const keys = async (...args) => JSON.parse((await qstable(['keys', ...args, '--json'], rig.env)).stdout);
  const { revokedAt } = await keys('revoke', (await keys('create')).id);
  expect(Math.abs(new Date(revokedAt) - Date.now())).toBeLessThan(600_000);
});

test.runIf(hasPgBouncer)(
  'the queue works through PgBouncer in session mode, and across its restart',
  async () => {
    const pooler = await startPooler(servers.postgres);
    onTestFinished(pooler.stop);
    const rig = await rigOn(pooler);
    await rig.startWorker();
    expect(await rig.ended(await rig.askSmall(1))).toMatchObject(CERTIFIED);
    await pooler.halt().then(pooler.resume);
    expect(await rig.ended(await until(() => rig.askSmall(2).catch(() => null)))).toMatchObject(CERTIFIED);
  },
);

test.runIf(hasPgBouncer)('a pooler in transaction mode is refused at the start', async () => {
  const pooler = await startPooler(servers.postgres, 'transaction');
  onTestFinished(pooler.stop);
  expect(await qstable(['worker'], { DATABASE_URL: await pooler.createDatabase() })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: .*Set its pool_mode to session.*\n$/),
  });
});

test('an owner migrates, and the service runs as a role that can create nothing', async () => {
  const owner = { DATABASE_URL: await servers.postgres.createDatabase() };
  await query(owner.DATABASE_URL, `CREATE ROLE "the app" LOGIN PASSWORD 'test'`);
  await query(
    owner.DATABASE_URL,
    `REVOKE TEMP ON DATABASE ${owner.DATABASE_URL.split('/').pop()} FROM PUBLIC`,
  );
  const app = { DATABASE_URL: owner.DATABASE_URL.replace(/\/\/.*@/, '//the%20app:test@') };
  expect(await qstable(['keys', 'list'], app)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: .*its owner run "qstable migrate --grant ROLE"\.\n$/),
  });
  expect((await qstable(['migrate', '--grant', 'the app'], owner)).stdout).toMatch(
    /^The database was set up at version \d+\.\nThe role the app may now run the service\.\n$/,
  );

  const rig = await rigOn({ createDatabase: () => app.DATABASE_URL });
  await rig.startWorker();
  const run = await rig.ended(await rig.askSmall(1));
  expect(run).toMatchObject(CERTIFIED);
  expect((await rig.service.readiness()).ready).toBe(true);
  expect((await qstable(['backup', join(folder(), 'backup')], app)).stderr).toContain('Markets: 1. Runs: 1.');
  expect(await rig.workspace.deleteMarket(run.marketId)).toBe(true);
  for (const text of ['CREATE TABLE qstable.x ()', 'TRUNCATE qstable.keys', 'DELETE FROM qstable.migrations'])
    await expect(rig.sql(text)).rejects.toThrow('permission denied');
});

test('a read-only database is not ready, and says so to a writer', async () => {
  const rig = await servers.rig();
  const name = rig.env.DATABASE_URL.split('/').pop();
  await query(servers.postgres.url, `ALTER DATABASE ${name} SET default_transaction_read_only = on`);
  await query(
    servers.postgres.url,
    'SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = $1',
    [name],
  );
  await until(() =>
    rig.addMarket({ left: 2 }).then(
      () => false,
      ({ message }) => message.includes('read-only'),
    ),
  );
  expect(await rig.service.readiness()).toMatchObject({ ready: false, database: false });
});

test('a full disk is named to the caller and in the log, is not ready, and loses nothing', async ({
  skip,
}) => {
  const disk = mountDisk(256) ?? skip('Nothing may be mounted here.');
  onTestFinished(disk.unmount);
  const postgres = await startPostgres(disk.path);
  onTestFinished(postgres.stop);
  const rig = await rigOn(postgres);
  const [api, waiting] = await Promise.all([rig.startApi(), rig.askSmall(1)]);
  const readyz = async () => (await fetch(`${api.url}/readyz`)).status;
  const left = Array.from({ length: 2000 }, () => ({ id: randomBytes(20).toString('hex'), prefers: [] }));
  const upload = () =>
    api.graphql('mutation ($input: MarketInput!) { createMarket(input: $input) { id } }', {
      input: { left, right: [{ id: 'Xi', prefers: [] }] },
    });
  expect(await readyz()).toBe(200);

  disk.fill();
  expect(await readyz()).toBe(503);
  expect((await upload()).errors).toMatchObject([
    {
      message: expect.stringContaining('disk is full'),
      extensions: { code: 'UNAVAILABLE', retryable: true },
    },
  ]);
  expect(logOf(api)).toContainEqual(
    expect.objectContaining({ level: 'warn', reason: expect.stringContaining('No space left on device') }),
  );

  disk.clear();
  expect([await readyz(), (await upload()).errors]).toEqual([200, undefined]);
  await rig.startWorker();
  expect(await rig.ended(waiting)).toMatchObject(CERTIFIED);
});
