import { describe, expect, test } from 'vitest';
import { openDatabase } from '../../src/store/database.js';
import { createKey } from '../../src/store/keys.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { packMarket } from '../../src/store/packed-market.js';
import { expire } from '../../src/store/retention.js';
import { ANA_AND_BO, clientOf } from '../api/client.js';
import { withServers } from '../service/backends.js';
import { until } from '../service/harness.js';

const servers = withServers();
const trailOf = async (workspace, filter = {}) =>
  (await workspace.auditTrail(filter, { first: 100 })).items.map(({ node }) => node).reverse();

test('the trail says which key did what, outlives the market, and names nobody', async () => {
  const rig = await servers.rig();
  const [{ url }] = await Promise.all([rig.startApi(), rig.startWorker()]);
  const keyOf = (workspace, access) => createKey(rig.sql, { name: 'Ana', workspace, access });
  const keys = [await keyOf('law', 'write'), await keyOf('law', 'read'), await keyOf('arts', 'write')];
  const [writer, reader, stranger] = keys.map(({ secret }) => clientOf(url, secret));

  const marketId = await writer.create(ANA_AND_BO);
  await writer.send('/api/markets?filename=Ana.json', { method: 'POST', body: JSON.stringify(ANA_AND_BO) });
  const runId = await writer.solve(marketId, 1);
  await (await reader.send(`/api/runs/${runId}/bundle.json`)).text();
  await (await reader.send(`/api/markets/${marketId}/market.json`)).text();
  const batchId = await writer.start(
    `submitBatch(name: "Ana", items: [{ label: "Bo", marketId: "${marketId}", quotas: [1] }])`,
  );
  // What is refused was not done.
  await reader.send(`/api/markets/${marketId}/matchings/7-7-.csv`);
  await reader.post(`mutation { deleteMarket(id: "${marketId}") }`);
  await stranger.post(`mutation { deleteMarket(id: "${marketId}") }`);
  await writer.data(`mutation {
    cancelRun(id: "${runId}") { id } cancelBatch(id: "${batchId}") { id }
    deleteBatch(id: "${batchId}") deleteMarket(id: "${marketId}")
  }`);

  const entries = [];
  for (let after = null, more = true; more;) {
    const { auditTrail } = await reader.data(
      `query ($after: String) { auditTrail(first: 4, after: $after) {
        nodes { at keyId action marketId runId batchId file } pageInfo { hasNextPage endCursor } } }`,
      { after },
    );
    entries.unshift(...auditTrail.nodes.reverse());
    ({ endCursor: after, hasNextPage: more } = auditTrail.pageInfo);
  }
  const blank = {
    at: expect.any(String),
    keyId: keys[0].id,
    marketId: null,
    runId: null,
    batchId: null,
    file: null,
  };
  expect(entries).toEqual(
    [
      { action: 'UPLOAD', marketId },
      { action: 'UPLOAD', marketId },
      { action: 'SOLVE', marketId, runId },
      { action: 'DOWNLOAD', marketId, runId, keyId: keys[1].id, file: 'bundle.json' },
      { action: 'DOWNLOAD', marketId, keyId: keys[1].id, file: 'market.json' },
      { action: 'SOLVE', batchId },
      { action: 'SOLVE', marketId, runId: expect.any(String), batchId },
      { action: 'CANCEL', marketId, runId },
      { action: 'CANCEL', batchId },
      { action: 'DELETE', batchId },
      { action: 'DELETE', marketId },
    ].map((entry) => ({ ...blank, ...entry })),
  );
  const count = async (api, filter) =>
    (await api.data(`{ auditTrail(${filter}) { totalCount } }`)).auditTrail.totalCount;
  expect(await count(reader, `marketId: "${marketId}", action: DOWNLOAD, keyId: "${keys[1].id}"`)).toBe(2);
  expect(await count(reader, 'runId: "no id", keyId: "\\u0000"')).toBe(0);
  expect(await count(stranger, `marketId: "${marketId}"`)).toBe(0);
  expect(JSON.stringify(await rig.sql('SELECT * FROM qstable.audit_trail'))).not.toMatch(/Ana|Bo/);

  // Without its entry, nothing is stored and nothing is sent.
  const kept = await writer.create(ANA_AND_BO);
  await rig.sql('ALTER TABLE qstable.audit_trail ADD CHECK (false) NOT VALID');
  expect((await writer.refusal(`mutation { deleteMarket(id: "${kept}") }`)).code).toBe(
    'INTERNAL_SERVER_ERROR',
  );
  expect((await reader.send(`/api/markets/${kept}/market.json`)).status).toBe(500);
  expect(await reader.market(kept, 'id')).toEqual({ id: kept });
});

test('the database keeps an entry as it is, and keeps text out of it', async () => {
  const rig = await servers.rig();
  await rig.addMarket({ left: 2, seed: 1 });
  for (const statement of [
    `UPDATE qstable.audit_trail SET key_id = 'other'`,
    'DELETE FROM qstable.audit_trail',
    'TRUNCATE qstable.audit_trail',
  ])
    await expect(rig.sql(statement)).rejects.toThrow('append-only');
  await expect(rig.workspace.audit({ action: 'DOWNLOAD', file: 'Ana Lee.csv' })).rejects.toThrow(
    'constraint',
  );
  expect(await trailOf(rig.workspace)).toMatchObject([{ action: 'UPLOAD', keyId: null }]);
});

describe('retention', () => {
  const goBack = (rig, days) =>
    rig.sql(`
      ALTER TABLE qstable.audit_trail DISABLE TRIGGER append_only;
      UPDATE qstable.audit_trail SET at = at - interval '${days} days';
      ALTER TABLE qstable.audit_trail ENABLE ALWAYS TRIGGER append_only;
      UPDATE qstable.markets SET created_at = created_at - interval '${days} days';
      UPDATE qstable.batches SET created_at = created_at - interval '${days} days'`);

  test('a worker deletes what is too old, and an upload starts the count again', async () => {
    const rig = await servers.rig();
    const { workspace } = rig;
    const oldRun = await workspace.run(await rig.askSmall(1));
    const oldBatch = await workspace.submitBatch('Ana', [{ label: 'Bo', problems: [] }]);
    const sentAgain = await rig.addMarket({ left: 3, seed: 2 });
    await goBack(rig, 2);
    await rig.addMarket({ left: 3, seed: 2 });
    const youngRun = await rig.askSmall(3);
    const youngBatch = await workspace.submitBatch(null, [{ label: null, problems: [] }]);
    await goBack(rig, 29);

    await rig.startWorker({ QSTABLE_RETENTION_DAYS: '30' });
    await until(async () => (await workspace.batch(oldBatch.id)) === null);
    expect([await workspace.market(oldRun.marketId), await workspace.run(oldRun.id)]).toEqual([null, null]);
    expect([
      await workspace.market(sentAgain),
      await workspace.run(youngRun),
      await workspace.batch(youngBatch.id),
    ]).not.toContain(null);
    expect(await trailOf(workspace, { action: 'EXPIRE' })).toMatchObject([
      { marketId: oldRun.marketId, keyId: null },
      { batchId: oldBatch.id, keyId: null },
    ]);
  });

  test('a round is kept whole while it is revised, and then goes whole', async () => {
    const rig = await servers.rig();
    const { workspace } = rig;
    const first = await workspace.market(await rig.addMarket({ left: 3, seed: 1 }));
    await goBack(rig, 2);
    await workspace.rounds.revise(first, { market: packMarket(generateMarket({ left: 4 })), changes: [] });
    const left = async () => {
      for await (const each of expire(rig.db, 1)) expect(each).toEqual({ marketId: first.id });
      return (await workspace.markets({ first: 5 })).totalCount;
    };
    expect(await left()).toBe(2);
    await goBack(rig, 2);
    expect(await left()).toBe(0);
  });

  test('workers that look at once delete each market once', async () => {
    const rig = await servers.rig();
    for (let seed = 0; seed < 5; seed++) await rig.addMarket({ left: 4, seed });
    await goBack(rig, 2);
    const other = openDatabase(rig.env.DATABASE_URL);
    const deleted = [];
    await Promise.all(
      [rig.db, other].map(async (db) => {
        for await (const each of expire(db, 1)) deleted.push(each);
      }),
    );
    await other.close();
    expect([deleted.length, (await trailOf(rig.workspace, { action: 'EXPIRE' })).length]).toEqual([5, 5]);
  });
});
