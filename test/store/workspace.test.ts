import { randomBytes, randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { generateMarket } from '../../src/market/generate/index.js';
import { packMarket } from '../../src/store/packed-market.js';
import { withServers } from '../service/backends.js';

const servers = withServers();
const packed = (seed) => packMarket(generateMarket({ left: 4, seed }));
const solveAt = (marketId, quota, proof?) => ({
  label: null,
  marketId,
  question: { kind: 'solve', quota, proof },
});
const all = { first: 100 };
const nodes = (page) => page.items.map(({ node }) => node);
const collect = async (events) => {
  const seen = [];
  for await (const event of events) seen.push(event);
  return seen;
};

test('bytes of any length come back whole, and any text stays as it was', async () => {
  const { workspace } = await servers.rig();
  const text = `nul\0 lone\ud800 "quoted" \\ {braces} '); DROP TABLE qstable.runs; --`;
  for (const length of [1, 256 * 1024, 32 * 256 * 1024, 33 * 256 * 1024 + 1]) {
    const bytes = randomBytes(length);
    const summary = { ...packed(1).summary, name: text };
    const { id } = await workspace.createMarket({ summary, bytes, digest: String(length) });
    expect(await workspace.market(id)).toMatchObject(summary);
    expect(bytes.equals(await workspace.marketBytes(id))).toBe(true);
  }
  const problems = [{ place: text, message: text }];
  const batch = await workspace.submitBatch(text, [{ label: text, problems }, solveAt(text, 1)]);
  expect(batch).toMatchObject({ name: text, status: 'DONE', counts: { FAILED: 2 } });
  expect(nodes(await workspace.batchItems(batch.id, all))[0]).toMatchObject({ label: text, problems });
});

test('identical requests are one run, even at the same moment, until it is cancelled', async () => {
  const { workspace } = await servers.rig();
  const markets = await Promise.all([1, 1, 1].map((seed) => workspace.createMarket(packed(seed))));
  const twins = [undefined, {}, { z3: 'auto' }].map((proof, k) => solveAt(markets[k].id, 2, proof));
  const runs = await Promise.all(twins.map((request) => workspace.submit(request)));
  expect(new Set(runs.map(({ id }) => id)).size).toBe(1);
  expect(await workspace.findRun(twins[0])).toEqual(runs[0]);

  const { id } = markets[0];
  const claimed = (given) => ({
    marketId: id,
    question: { kind: 'certify', quota: 2 },
    given: Buffer.from(given),
  });
  const others = [
    solveAt(id, 3),
    solveAt(id, 2, false),
    solveAt(id, 2, { seconds: 5 }),
    claimed('a'),
    claimed('b'),
  ];
  for (const request of others) await workspace.submit(request);
  expect((await workspace.runs({}, all)).totalCount).toBe(6);
  expect((await workspace.runs({ marketId: id, kind: 'solve', quota: 2 }, all)).totalCount).toBe(3);

  await workspace.cancelRun(runs[0].id);
  expect((await workspace.submit(twins[0])).id).not.toBe(runs[0].id);
});

test("a workspace cannot see, share or change another's data, and a malformed id is just unknown", async () => {
  const { service, workspace } = await servers.rig();
  const market = await workspace.createMarket(packed(1));
  const run = await workspace.submit(solveAt(market.id, 1));
  const batch = await workspace.submitBatch(null, [solveAt(market.id, 2)]);
  const other = service.workspace('other');
  const { signal } = new AbortController();

  for (const id of [market.id, run.id, batch.id, randomUUID(), '', "'\0"]) {
    const calls = [
      'market',
      'marketBytes',
      'run',
      'resultBytes',
      'certificate',
      'cancelRun',
      'batch',
      'cancelBatch',
    ];
    for (const call of calls) expect(await other[call](id), call).toBeNull();
    expect([await other.deleteMarket(id), await other.deleteBatch(id)]).toEqual([false, false]);
    expect([await collect(other.watchRun(id, signal)), await collect(other.watchBatch(id, signal))]).toEqual([
      [],
      [],
    ]);
    expect((await other.batchItems(id, all)).totalCount).toBe(0);
    expect(await other.findRun(solveAt(id, 1))).toBeNull();
    await expect(other.submit(solveAt(id, 1))).rejects.toMatchObject({ code: 'NOT_FOUND' });
  }
  for (const page of [other.markets(all), other.runs({}, all), other.batches(all)])
    expect(nodes(await page)).toEqual([]);
  expect((await other.submitBatch(null, [solveAt(market.id, 1)])).counts.FAILED).toBe(1);
  expect((await other.createMarket(packed(1))).id).not.toBe(market.id);
  expect(nodes(await workspace.runs({}, all)).map(({ status }) => status)).toEqual(['QUEUED', 'QUEUED']);
});

test('lists are newest first, and a cursor outlives its item', async () => {
  const { workspace } = await servers.rig();
  const ids = [];
  for (let seed = 0; seed < 12; seed++) ids.unshift((await workspace.createMarket(packed(seed))).id);
  const first = await workspace.markets({ first: 7 });
  await workspace.deleteMarket(ids[6]);
  const second = await workspace.markets({ first: 5, after: first.items[6].cursor });
  expect([...nodes(first), ...nodes(second)].map(({ id }) => id)).toEqual(ids);
  expect([first.hasMore, second.hasMore, second.totalCount]).toEqual([true, false, 11]);
  await expect(workspace.markets({ first: 1, after: '1 OR 1' })).rejects.toThrow(
    'after: This is not a cursor',
  );
});

test('the limit on unfinished runs holds under a rush, and refuses a batch whole', async () => {
  const { service, workspace } = await servers.rig({ QSTABLE_MAX_QUEUED_RUNS: '3' });
  const { id } = await workspace.createMarket(packed(1));
  const requests = [1, 2, 3, 4, 5].map((quota) => solveAt(id, quota));
  await expect(workspace.submitBatch(null, requests)).rejects.toMatchObject({ code: 'TOO_MANY_RUNS' });
  expect((await workspace.batches(all)).totalCount).toBe(0);
  const rush = await Promise.allSettled(requests.map((request) => workspace.submit(request)));
  expect(rush.flatMap(({ reason }) => reason?.code ?? [])).toEqual(['TOO_MANY_RUNS', 'TOO_MANY_RUNS']);

  const other = service.workspace('other');
  expect((await other.submit(solveAt((await other.createMarket(packed(1))).id, 1))).status).toBe('QUEUED');
  await workspace.cancelRun(rush.find(({ value }) => value).value.id);
  expect((await workspace.submit(solveAt(id, 9))).status).toBe('QUEUED');
});

test('cancelling a batch spares the runs that somebody else wants', async () => {
  const { workspace } = await servers.rig();
  const { id } = await workspace.createMarket(packed(1));
  const batch = await workspace.submitBatch(
    null,
    [1, 2, 3].map((quota) => solveAt(id, quota)),
  );
  await workspace.submit(solveAt(id, 1));
  const second = await workspace.submitBatch(null, [solveAt(id, 2)]);
  const statuses = async () => nodes(await workspace.batchItems(batch.id, all)).map(({ run }) => run.status);

  expect(await workspace.cancelBatch(batch.id)).toMatchObject({
    status: 'CANCELLED',
    counts: { CANCELLED: 3 },
  });
  expect(await statuses()).toEqual(['QUEUED', 'QUEUED', 'CANCELLED']);
  expect(await workspace.deleteBatch(second.id)).toBe(true);
  expect(await statuses()).toEqual(['QUEUED', 'CANCELLED', 'CANCELLED']);
  expect(await workspace.batch(second.id)).toBeNull();
});
