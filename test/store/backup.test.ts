import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { verifyBundle } from '../../src/certificate/verify.js';
import { TABLES } from '../../src/store/backup.js';
import { collectEvents } from '../../src/store/webhooks.js';
import { withServers } from '../service/backends.js';
import { addBlankCluster } from '../service/blank-cluster.js';
import { folder } from '../service/folder.js';
import { qstable, query, startServe, until } from '../service/harness.js';

const servers = withServers();

const rowsOf = (url) =>
  Promise.all(TABLES.map((table) => query(url, `SELECT row::text FROM qstable.${table} row ORDER BY 1`)));

test('a backup restores every row, and a bad one changes nothing', async () => {
  const rig = await servers.rig();
  const worker = await rig.startWorker();
  await rig.ended(await rig.askSmall(1));
  await worker.kill();
  await rig.askSlow(1, 1);
  const [{ node: market }] = (await rig.workspace.markets({ first: 1 })).items;
  const decision = {
    quota: 1,
    basis: 'own',
    objective: null,
    size: 0,
    isStable: false,
    bytes: Uint8Array.of(1),
  };
  await rig.workspace.rounds.adopt(market, { revision: null, decision }, {});
  await rig.workspace.submitBatch('nul\0 \ud800 "NULL" {,}\n', [{ label: null, problems: [] }]);
  await qstable(['keys', 'create'], rig.env);
  await collectEvents(rig.db, [{ id: 'a webhook' }]);
  const tables = await rig.sql(`SELECT tablename FROM pg_tables WHERE schemaname = 'qstable'`);
  expect(tables.map(({ tablename }) => tablename).sort()).toEqual([...TABLES, 'migrations'].sort());
  // A backup carries the value of this sequence alone.
  expect(await rig.sql(`SELECT sequencename FROM pg_sequences WHERE schemaname = 'qstable'`)).toEqual([
    { sequencename: 'serial' },
  ]);

  const file = join(folder(), 'all.backup');
  expect((await qstable(['backup', file], rig.env)).stderr).toBe(
    'Backed up. Markets: 2. Runs: 2. Keys: 1.\n',
  );
  expect(statSync(file).mode & 0o777).toBe(0o600);

  const target = { DATABASE_URL: await servers.postgres.createDatabase() };
  const bytes = readFileSync(file);
  const text = gunzipSync(bytes).toString();
  const bad = [
    [bytes.subarray(0, -100), 'damaged or cut short'],
    [gzipSync(text.replace('{"end":true}\n', '')), 'damaged or cut short'],
    ['', 'not a qstable backup'],
    [gzipSync(text.replace(/"schema":\d+/, '"schema":999')), 'from a newer version'],
  ];
  for (const [content, message] of bad) {
    writeFileSync(`${file}.bad`, content);
    expect(await qstable(['restore', `${file}.bad`], target)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  }
  expect(await query(target.DATABASE_URL, `SELECT FROM pg_tables WHERE schemaname = 'qstable'`)).toEqual([]);

  expect((await qstable(['restore', file], target)).status).toBe(0);
  const original = await rowsOf(rig.env.DATABASE_URL);
  expect(original.filter((rows) => rows.length === 0)).toEqual([]);
  expect(await rowsOf(target.DATABASE_URL)).toEqual(original);
  expect((await qstable(['restore', file], target)).stderr).toContain('already holds markets or keys');
  await query(target.DATABASE_URL, 'DELETE FROM qstable.markets; DELETE FROM qstable.keys');
  expect((await qstable(['restore', file], target)).stderr).toContain('or an audit trail');
});

const DUMPS = fileURLToPath(new URL('../fixtures/dumps/', import.meta.url));

/** A dump is never edited. Each new schema or stored format adds one: see test/service/make-dump.js. */
test.each(readdirSync(DUMPS).filter((name) => name.endsWith('.backup')))('%s still opens', async (name) => {
  const { key, question, answer, unfinished } = JSON.parse(readFileSync(`${DUMPS}${name}.json`, 'utf8'));
  const dataDir = folder();
  await addBlankCluster(dataDir);
  expect((await qstable(['restore', DUMPS + name, '--data-dir', dataDir])).status).toBe(0);
  const server = await startServe({ dataDir });
  onTestFinished(server.stop, 60_000);
  const ask = async (text) => (await server.graphql(text, {}, key)).data;
  expect(await ask(question)).toEqual(answer);

  const { run } = await until(async () => {
    const data = await ask(`{ run(id: "${unfinished}") { status verdict bundleUrl } }`);
    return data.run.verdict && data;
  });
  expect(run).toMatchObject({ status: 'DONE', verdict: 'CERTIFIED' });
  const bundle = await fetch(new URL(run.bundleUrl, server.url), {
    headers: { authorization: `Bearer ${key}` },
  });
  expect(await verifyBundle(await bundle.text(), { z3: 'never' })).toMatchObject({
    verdict: 'CERTIFIED',
    signature: { status: 'signed' },
  });
  const created = await ask(
    'mutation { createMarket(input: {left: [{id: "a", prefers: []}], right: [{id: "b", prefers: []}]}) { id } }',
  );
  expect((await ask('{ markets(first: 1) { nodes { id } } }')).markets.nodes).toEqual([created.createMarket]);
});
