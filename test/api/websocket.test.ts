import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { createClient } from 'graphql-ws';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { openDatabase } from '../../src/store/database.js';
import { createKey, revokeKey } from '../../src/store/keys.js';
import { startApiProcess, startPostgres, until } from '../service/harness.js';
import { ANA_AND_BO, clientOf } from './client.js';

const PER_MINUTE = 30;

// No worker runs, so a run stays QUEUED until it is cancelled.
let postgres, db, env, server;
beforeAll(async () => {
  postgres = await startPostgres();
  env = {
    DATABASE_URL: await postgres.createDatabase(),
    QSTABLE_ALLOWED_ORIGINS: 'https://dashboard.example',
    QSTABLE_MAX_BODY_BYTES: '5000',
    QSTABLE_MAX_QUERY_DEPTH: '5',
    QSTABLE_MAX_REQUESTS_PER_MINUTE: String(PER_MINUTE),
  };
  server = await startApiProcess(env);
  db = openDatabase(env.DATABASE_URL);
});
afterAll(async () => {
  await Promise.all([server?.kill(), db?.close()]);
  await postgres?.stop();
});

let workspaces = 0;
const newKey = (more) =>
  createKey(db.sql, { name: null, workspace: `w${++workspaces}`, access: 'write', ...more });
const socketUrl = (path = '/graphql', { url } = server) => url.replace('http', 'ws') + path;

function connect(key, options = {}) {
  const connectionParams = key && { Authorization: `Bearer ${key.secret}` };
  const client = createClient({
    url: socketUrl(),
    webSocketImpl: WebSocket,
    connectionParams,
    retryAttempts: 0,
    lazyCloseTimeout: 60_000,
    ...options,
  });
  onTestFinished(() => client.dispose().catch(() => {}));
  const follow = (query, variables) => client.iterate({ query, variables });
  const ask = async (query, variables) => (await follow(query, variables).next()).value;
  return { follow, ask, failure: (query) => ask(query).then(expect.unreachable, (error) => error) };
}

async function queuedRun(key) {
  const api = clientOf(server.url, key.secret);
  const id = await api.start(`solve(marketId: "${await api.create(ANA_AND_BO)}", quota: 1)`);
  return { id, subscription: `subscription { run(id: "${id}") { status } }` };
}

test('a subscription follows a run to its end, beside queries and mutations', async () => {
  const key = await newKey();
  const { id, subscription } = await queuedRun(key);
  const { follow, ask } = connect(key);
  const [events, dropped] = [follow(subscription), follow(subscription)];
  expect((await events.next()).value).toEqual({ data: { run: { status: 'QUEUED' } } });
  await dropped.next();
  await dropped.return();
  const check = `{ run(id: "${id}") { market { cell(left: 1, right: 1) { size } warnings { code } } } }`;
  expect((await ask(check)).data.run.market.cell).toEqual({ size: 1 });
  await ask(`mutation { cancelRun(id: "${id}") { id } }`);
  expect((await events.next()).value).toEqual({ data: { run: { status: 'CANCELLED' } } });
  expect((await events.next()).done).toBe(true);
});

test('the key is that of HTTP, in the first message or in a header', async () => {
  const key = await newKey();
  const { subscription } = await queuedRun(key);
  expect(await connect().failure('{ __typename }')).toMatchObject({
    code: 4403,
    reason: expect.stringContaining('API key'),
  });
  expect(await connect({ secret: 'wrong' }).failure('{ __typename }')).toMatchObject({ code: 4403 });

  const headers = { authorization: `Bearer ${key.secret}` };
  class WithHeader extends WebSocket {
    constructor(url, protocol) {
      super(url, protocol, { headers });
    }
  }
  for (const options of [{ webSocketImpl: WithHeader }, { connectionParams: { headers } }])
    expect((await connect(null, options).ask(subscription)).data.run.status).toBe('QUEUED');

  const stranger = connect(await newKey({ access: 'read' }));
  expect(await stranger.failure(subscription)).toMatchObject([{ extensions: { code: 'NOT_FOUND' } }]);
  expect(await stranger.failure('mutation { openExample { id } }')).toEqual([
    { message: 'This API key is read-only.', extensions: { code: 'FORBIDDEN' } },
  ]);
});

test('revoking a key ends its subscriptions, and an open socket is of no more use', async () => {
  const key = await newKey();
  const { id, subscription } = await queuedRun(key);
  const { follow, failure } = connect(key);
  const events = follow(subscription);
  await events.next();
  await revokeKey(db.sql, key.id);
  await clientOf(server.url, (await newKey({ workspace: key.workspace })).secret).start(
    `cancelRun(id: "${id}")`,
  );
  const refused = [{ extensions: { code: 'UNAUTHENTICATED' } }];
  await expect(events.next()).rejects.toMatchObject(refused);
  expect(await failure('{ __typename }')).toMatchObject(refused);
});

test.for([
  [{ origin: 'https://other.example' }, '/graphql', 403],
  [{ origin: 'null' }, '/graphql', 403],
  [{ host: 'other.example' }, '/graphql', 403],
  [{}, '/api/markets', 404],
  [{ origin: 'https://dashboard.example' }, '/graphql', 101],
])('a handshake with %j at %s is answered %i', async ([headers, path, status]) => {
  const socket = new WebSocket(socketUrl(path), 'graphql-transport-ws', { headers }).on('error', () => {});
  const response = await new Promise((resolve) =>
    socket.on('upgrade', resolve).on('unexpected-response', (_, refusal) => resolve(refusal)),
  );
  socket.terminate();
  expect(response.statusCode).toBe(status);
});

test('a query is refused, and a fault masked, as over HTTP', async () => {
  const key = await newKey();
  const [{ ask, failure }, http] = [connect(key), clientOf(server.url, key.secret)];
  for (const query of [
    '{ runs { nodes { market { runs { nodes { id } } } } } }',
    '{ markets(first: 5000) { totalCount } }',
    '{ markets(first: "x") { totalCount } }',
    `{ ${'id '.repeat(1001)}}`,
    '{ nothing }',
    '{',
  ]) {
    const [{ message, extensions }] = await failure(query);
    expect({ message, ...extensions }).toEqual(await http.refusal(query));
  }
  await db.sql('ALTER TABLE qstable.batches RENAME TO misplaced');
  const { errors } = await ask('{ batches { totalCount } }');
  await db.sql('ALTER TABLE qstable.misplaced RENAME TO batches');
  expect(errors).toMatchObject([{ message: expect.stringMatching(/^Something went wrong/) }]);
  expect(await failure(`{ __typename }${' '.repeat(6000)}`)).toMatchObject({ code: 1009 });
});

test('a request that offers another upgrade is answered as usual', async () => {
  const headers = {
    connection: 'Upgrade, HTTP2-Settings',
    upgrade: 'h2c',
    'http2-settings': '',
    'content-type': 'application/json',
    authorization: `Bearer ${(await newKey()).secret}`,
  };
  const sent = request(`${server.url}/graphql`, { method: 'POST', headers }).end(
    '{"query":"{ __typename }"}',
  );
  expect(await text((await once(sent, 'response'))[0])).toBe('{"data":{"__typename":"Query"}}');
});

test('a key has one rate over all servers and transports, and a server that stops says so', async () => {
  const other = await startApiProcess(env);
  onTestFinished(() => other.kill('SIGKILL'));
  const key = await newKey();
  const { ask } = connect(key);
  const since = Date.now();
  const answers = await Promise.allSettled(
    Array.from({ length: 2 * PER_MINUTE }, () => ask('{ __typename }')),
  );
  expect(answers.findLast(({ reason }) => reason).reason).toMatchObject([
    { extensions: { code: 'RATE_LIMITED' } },
  ]);
  const tokens = async () =>
    (await db.sql('SELECT tokens FROM qstable.keys WHERE id = $1', [key.id]))[0].tokens;
  await until(async () => (await tokens()) < PER_MINUTE / 2);

  // The other server has never seen this key, and learns from its first request what is left.
  let passed = answers.filter(({ value }) => value).length;
  await until(async () => !((await clientOf(other.url, key.secret).post('{ __typename }')).ok && ++passed));
  expect(passed).toBeLessThanOrEqual(PER_MINUTE * (1 + (Date.now() - since) / 60_000) + 10);

  const second = await newKey();
  const events = connect(second, { url: socketUrl('/graphql', other) }).follow(
    (await queuedRun(second)).subscription,
  );
  await events.next();
  const ended = expect(events.next()).rejects.toMatchObject({ code: 1001 });
  expect(await other.kill()).toBe(0);
  await ended;
});
