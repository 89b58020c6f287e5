import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { request } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { checkHost } from '../../src/api/http/origins.js';
import { readConfig } from '../../src/service/config.js';
import { withMaintenanceConnection } from '../../src/store/connect.js';
import { createKey, revokeKey } from '../../src/store/keys.js';
import { qstable, startApiProcess, startPostgres, startWorkerProcess } from '../service/harness.js';
import { launchQstable } from '../service/processes.js';
import { ANA_AND_BO, clientOf, codeOf } from './client.js';

let postgres, env, server, open;
beforeAll(async () => {
  postgres = await startPostgres();
  env = {
    DATABASE_URL: await postgres.createDatabase(),
    QSTABLE_ALLOWED_HOSTS: 'qstable.example',
    QSTABLE_ALLOWED_ORIGINS: 'https://dashboard.example',
    QSTABLE_LOG_LEVEL: 'debug',
  };
  server = await startApiProcess(env);
  open = clientOf(server.url);
});
afterAll(async () => {
  await server?.kill();
  await postgres?.stop();
});

/** `fetch` would not send these headers. The connection always goes to the test's own server. */
async function responseTo(path, headers, method = 'GET') {
  const { hostname, port } = new URL(server.url);
  const [response] = await once(request({ hostname, port, path, method, headers }).end(), 'response');
  return response.resume();
}
const statusOf = async (...args) => (await responseTo(...args)).statusCode;

const QUERY = '/graphql?query={__typename}';

describe('with no keys', () => {
  const routes = [
    [QUERY],
    ['/graphql', 'POST'],
    ['/api/markets', 'POST'],
    ['/api/runs/x/bundle.json'],
    ['/metrics'],
    ['/healthz'],
    ['/'],
  ];

  test.for([
    { host: 'other.example' },
    { host: 'localhost.other.example' },
    { host: '127.0.0.1.other.example' },
    { origin: 'https://other.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
  ])('every route refuses %j', async (headers) => {
    for (const [path, method] of routes) {
      const response = await responseTo(path, headers, method);
      expect([path, response.statusCode, response.headers['access-control-allow-origin']]).toEqual([
        path,
        403,
        undefined,
      ]);
    }
  });

  test('its own names and pages are let in, and a link leads only to a page', async () => {
    expect(await statusOf(QUERY, { origin: server.url })).toBe(200);
    for (const host of ['localhost:4000', '[::1]:4000', 'qstable.example']) {
      expect(await statusOf(QUERY, { host, origin: `http://${host}` })).toBe(200);
    }
    const link = { 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'navigate' };
    expect([await statusOf('/', link), await statusOf(QUERY, link)]).toEqual([200, 403]);
  });

  test('a listed origin gets CORS', async () => {
    const origin = 'https://dashboard.example';
    const { statusCode, headers } = await responseTo('/graphql', { origin }, 'OPTIONS');
    expect([statusCode, headers['access-control-allow-origin']]).toEqual([204, origin]);
    expect(headers['access-control-allow-headers']).toContain('authorization');
  });

  test('off loopback, names are checked once some are listed', () => {
    const config = (hosts) => readConfig({ QSTABLE_HOST: '0.0.0.0', QSTABLE_ALLOWED_HOSTS: hosts });
    expect(() => checkHost({ host: 'other.example' }, config(''))).not.toThrow();
    expect(() => checkHost({ host: '192.0.2.1:4000' }, config('qstable.example'))).not.toThrow();
    expect(() => checkHost({ host: 'other.example' }, config('qstable.example'))).toThrow(/host name/);
  });

  test('off loopback, a key is needed even before one exists', async () => {
    const exposed = await startApiProcess({ ...env, QSTABLE_HOST: '0.0.0.0' });
    try {
      expect(await codeOf(await clientOf(exposed.url).post('{ __typename }'))).toEqual([
        401,
        'UNAUTHENTICATED',
      ]);
      await exposed.prints(/qstable keys create/);
    } finally {
      await exposed.kill();
    }
  });
});

describe('with keys', () => {
  let keys, owner, reader, stranger, market, run, batch, paths;
  const store = (work) => withMaintenanceConnection(env.DATABASE_URL, ({ sql }) => work(sql));
  const keyFor = (workspace, access = 'write') =>
    store((sql) => createKey(sql, { name: null, workspace, access }));

  beforeAll(async () => {
    keys = await Promise.all([keyFor('a'), keyFor('a', 'read'), keyFor('b')]);
    const worker = await startWorkerProcess(env);
    try {
      [owner, reader, stranger] = keys.map(({ secret }) => clientOf(server.url, secret));
      market = await owner.create(ANA_AND_BO);
      run = await owner.solve(market, 1);
    } finally {
      await worker.kill();
    }
    batch = await owner.start(`submitBatch(items: [{ marketId: "${market}", quotas: [1] }])`);
    paths = [
      `/api/markets/${market}/market.json`,
      `/api/markets/${market}/matchings/1-1-.csv`,
      `/api/runs/${run}/outlook.csv`,
      `/api/runs/${run}/bundle.json`,
    ];
  });

  const upload = (client) =>
    client.send('/api/markets', { method: 'POST', body: JSON.stringify(ANA_AND_BO) });

  test('data needs a valid key; pages, health and the public key need none', async () => {
    for (const client of [open, clientOf(server.url, 'wrong')]) {
      const responses = [
        client.post('{ __typename }'),
        upload(client),
        ...[...paths, '/metrics'].map((path) => client.send(path)),
      ];
      for (const response of responses)
        expect(await codeOf(await response)).toEqual([401, 'UNAUTHENTICATED']);
    }
    for (const path of ['/', '/healthz', '/readyz', '/api/public-key.pem'])
      expect(await statusOf(path)).toBe(200);
    expect(await statusOf('/graphql', { accept: 'text/html' })).toBe(200);
  });

  test('the verifier needs no key, and is the file that was built', async () => {
    const built = await readFile(new URL('../../dist/verifier/verify.html', import.meta.url), 'utf8');
    const response = await open.send('/verify.html');
    expect(response.headers.get('content-security-policy')).toContain("frame-ancestors 'none'");
    expect((await response.text()) === built).toBe(true);
  });

  test('a read-only key reads everything and changes nothing', async () => {
    expect((await reader.data('{ viewer { workspace canWrite keysRequired } }')).viewer).toEqual({
      workspace: 'a',
      canWrite: false,
      keysRequired: true,
    });
    expect(await reader.run(run, 'stableSet { count }')).toEqual({ stableSet: { count: '3' } });
    for (const path of paths) expect((await reader.send(path)).status).toBe(200);
    expect(await codeOf(await reader.post(`mutation { deleteMarket(id: "${market}") }`))).toEqual([
      403,
      'FORBIDDEN',
    ]);
    expect(await codeOf(await upload(reader))).toEqual([403, 'FORBIDDEN']);
  });

  test('another workspace sees nothing, and shares nothing', async () => {
    expect(
      await stranger.data(`{ market(id: "${market}") { id } run(id: "${run}") { id } batch(id: "${batch}") { id }
        markets { totalCount } runs { totalCount } batches { totalCount } }`),
    ).toEqual({
      market: null,
      run: null,
      batch: null,
      markets: { totalCount: 0 },
      runs: { totalCount: 0 },
      batches: { totalCount: 0 },
    });
    for (const field of [
      `solve(marketId: "${market}", quota: 1) { id }`,
      `certifyClaimed(marketId: "${market}", quota: 1, matchings: [{ pairs: [{ left: "An", right: "Xi" }] }]) { id }`,
      `cancelRun(id: "${run}") { id }`,
      `cancelBatch(id: "${batch}") { id }`,
      `deleteBatch(id: "${batch}")`,
      `deleteMarket(id: "${market}")`,
    ]) {
      expect((await stranger.refusal(`mutation { ${field} }`)).code).toBe('NOT_FOUND');
    }
    for (const field of [`run(id: "${run}")`, `batch(id: "${batch}")`]) {
      expect(await stranger.allEvents(`subscription { ${field} { id } }`)).toMatchObject([
        { errors: [{ extensions: { code: 'NOT_FOUND' } }] },
      ]);
    }
    for (const path of paths) expect(await codeOf(await stranger.send(path))).toEqual([404, 'NOT_FOUND']);
    expect(await stranger.create(ANA_AND_BO)).not.toBe(market);
  });

  const submit = (...flags) => ['submit', 'examples/mentoring.json', '--url', server.url, ...flags];

  test('qstable submit stops at a key that cannot write', async () => {
    expect(await qstable(submit('--api-key', keys[1].secret))).toEqual({
      status: 2,
      stdout: '',
      stderr: 'error: --api-key: This API key is read-only.\n',
    });
  });

  // No worker is running, so nothing else ends these batches.
  test('qstable submit leaves a batch running with --no-wait, and cancels it at Ctrl-C', async () => {
    const key = { QSTABLE_API_KEY: keys[0].secret };
    const left = await qstable(submit('--quota', '1', '--no-wait'), key);
    const waiting = launchQstable(submit('--quota', '1-3', '--json'), key);
    await waiting.prints(/Batch \S+ is on/);
    expect([left.status, await waiting.kill('SIGINT')]).toEqual([0, 130]);
    await waiting.closed;
    const { batch, results } = JSON.parse(waiting.printed.stdout);
    expect(results).toMatchObject([1, 2, 3].map((quota) => ({ quota, status: 'CANCELLED' })));
    const runsOf = async (id) =>
      (await owner.data(`{ batch(id: "${id}") { items { nodes { run { status } } } } }`)).batch.items.nodes;
    // The first batch still wants the run at quota 1.
    expect((await runsOf(batch)).map(({ run }) => run.status)).toEqual(['QUEUED', 'CANCELLED', 'CANCELLED']);
    expect(await runsOf(left.stdout.trim())).toHaveLength(1);
  });

  test('revoking a key ends its subscription', async () => {
    const waiting = await stranger.start(`solve(marketId: "${await stranger.create(ANA_AND_BO)}", quota: 1)`);
    const events = stranger.events(`subscription { run(id: "${waiting}") { status } }`);
    expect((await events.next()).value.data.run.status).toBe('QUEUED');
    await store((sql) => revokeKey(sql, keys[2].id));
    await clientOf(server.url, (await keyFor('b')).secret).start(`cancelRun(id: "${waiting}")`);
    expect((await events.next()).value).toMatchObject({
      errors: [{ extensions: { code: 'UNAUTHENTICATED' } }],
    });
    expect(await codeOf(await stranger.post('{ __typename }'))).toEqual([401, 'UNAUTHENTICATED']);
  });

  test('a deleted market is gone with all that came from it, though threads have it cached', async () => {
    await owner.data(`mutation { deleteMarket(id: "${market}") }`);
    expect([await owner.market(market, 'id'), await owner.run(run, 'id')]).toEqual([null, null]);
    for (const path of paths) expect(await codeOf(await owner.send(path))).toEqual([404, 'NOT_FOUND']);
  });

  test('no name reaches the log, even from a refused request', async () => {
    await owner.refusal(
      'mutation { createMarket(input: { left: [{ id: "Ana", prefers: ["Yan"] }], right: [] }) { id } }',
    );
    expect(server.output()).toContain('Answered a request');
    expect(server.output()).not.toMatch(/\b(Ana|Yan)\b/);
  });

  test('a server that stops tells its subscribers to come back', async () => {
    const waiting = await owner.start(`solve(marketId: "${await owner.create(ANA_AND_BO)}", quota: 1)`);
    const events = owner.events(`subscription { run(id: "${waiting}") { status } }`);
    await events.next();
    const exit = server.kill();
    expect((await events.next()).value).toMatchObject({
      errors: [{ extensions: { code: 'UNAVAILABLE', retryable: true } }],
    });
    expect(await exit).toBe(0);
  });
});
