import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { getIntrospectionQuery } from 'graphql';
import { auditServer } from 'graphql-http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { rateLimiter } from '../../src/api/http/rate-limit.js';
import { createPool } from '../../src/api/threads/pool.js';
import { readConfig } from '../../src/service/config.js';
import { doubling } from '../markets.js';
import { query, startApiProcess, startPostgres, until } from '../service/harness.js';
import { ANA_AND_BO, clientOf, codeOf, PAIRS } from './client.js';

let postgres, databaseUrl, servers, api, tight;
beforeAll(async () => {
  postgres = await startPostgres();
  databaseUrl = await postgres.createDatabase();
  const limits = {
    QSTABLE_MAX_BODY_BYTES: '2000',
    QSTABLE_MAX_UPLOAD_BYTES: '5000',
    QSTABLE_MAX_RESULT_ITEMS: '100',
    QSTABLE_MAX_QUEUED_RUNS: '1',
    QSTABLE_MAX_REQUESTS_PER_MINUTE: '30',
  };
  servers = await Promise.all(
    [{}, limits].map((env) => startApiProcess({ DATABASE_URL: databaseUrl, ...env })),
  );
  [api, tight] = servers.map(({ url }) => clientOf(url));
});
afterAll(async () => {
  await Promise.all(servers?.map((server) => server.kill()) ?? []);
  await postgres?.stop();
});

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join(' ');

test('the graphql-http audit finds no broken MUST or SHOULD', async () => {
  const results = await auditServer({ url: `${servers[0].url}/graphql` });
  expect(results.filter(({ name }) => name.startsWith('MUST')).length).toBeGreaterThan(10);
  expect(
    results.filter(({ status }) => status === 'error' || status === 'warn').map(({ name }) => name),
  ).toEqual([]);
});

describe('the default limits', () => {
  test('let introspection and large pages through', async () => {
    const options = {
      specifiedByUrl: true,
      directiveIsRepeatable: true,
      schemaDescription: true,
      inputValueDeprecation: true,
    };
    expect((await api.data(getIntrospectionQuery(options))).__schema.types.length).toBeGreaterThan(100);
    const { cell } = await api.market(
      await api.create(doubling(8)),
      `cell(left: 8, right: 8) { matchings(first: 100) { edges { cursor node { key ${PAIRS} maximalPairs { left right } pairPage(first: 100) { nodes { left right } } } } } }`,
    );
    expect(cell.matchings.edges).toHaveLength(100);
    const matchings = `matchings(first: 100) { edges { node { ${PAIRS} cutoffs { left right } maximalPairs { left right } } } }`;
    expect(
      await api.run('x', `stableSet { groups(first: 100) { edges { node { ${matchings} } } } }`),
    ).toBeNull();
  });

  const doubled = times(40, (i) => `fragment F${i} on Query { ...F${i + 1} ...F${i + 1} }`);
  const nested = (first) => `markets(first: ${first}) { nodes { runs(first: ${first}) { nodes { id } } } }`;
  test.for([
    [
      'QUERY_TOO_DEEP',
      `{ run(id: "x") { ${times(7, () => 'market { runs(first: 1) { nodes {')} id ${'}'.repeat(21)} } }`,
    ],
    ['QUERY_TOO_DEEP', `{ market(id: ${'['.repeat(30_000)}`],
    ['TOO_MANY_ALIASES', `{ ${times(101, (i) => `a${i}: __typename`)} }`],
    [
      'TOO_MANY_ALIASES',
      `{ ${times(11, (i) => `a${i}: viewer { ...V }`)} } fragment V on Viewer { ${times(9, (i) => `b${i}: workspace`)} }`,
    ],
    ['QUERY_TOO_COSTLY', `{ ${nested(1000)} }`],
    ['QUERY_TOO_COSTLY', `query ($big: Int) { ${nested('$big')} }`],
    ['QUERY_TOO_COSTLY', `query ($unset: Int = 1000) { ${nested('$unset')} }`],
    ['QUERY_TOO_COSTLY', `{ ...F0 } ${doubled} fragment F40 on Query { __typename }`],
    ['QUERY_TOO_COSTLY', `{ ${times(5000, () => '__typename')} }`],
    ['QUERY_TOO_COSTLY', `{ market(id: [${'1 '.repeat(100_000)}]) { id } }`],
    ['PAGE_TOO_LARGE', '{ markets(first: 1001) { totalCount } }'],
    ['PAGE_TOO_LARGE', 'subscription { batch(id: "x") { items(first: 1001) { totalCount } } }'],
    ['GRAPHQL_PARSE_FAILED', '{'],
    ['GRAPHQL_VALIDATION_FAILED', '{ ...A } fragment A on Query { ...A }'],
  ])('give %s (%#)', async ([code, source]) => {
    const response = await api.post(
      source,
      { big: 1000 },
      { accept: 'application/graphql-response+json, text/event-stream' },
    );
    expect(await response.text()).toContain(`"code":"${code}"`);
  });

  test('are those that docs/limits.md states', () => {
    const rows = [...readFileSync('docs/limits.md', 'utf8').matchAll(/`QSTABLE_(MAX_\w+)` *\| (\d+)/g)];
    const config = readConfig({});
    const setting = (name) => name.toLowerCase().replace(/_(.)/g, (_, letter) => letter.toUpperCase());
    expect(rows.length).toBeGreaterThanOrEqual(12);
    for (const [, name, value] of rows) expect([name, config[setting(name)]]).toEqual([name, Number(value)]);
  });
});

describe('tight limits', () => {
  test('refuse a large body, whether its length is declared or not', async () => {
    const body = JSON.stringify({ query: `{ __typename }${' '.repeat(6000)}` });
    const headers = { 'content-type': 'application/json' };
    for (const path of ['/graphql', '/api/markets']) {
      for (const sent of [body, new Blob([body]).stream()]) {
        expect(
          await codeOf(await tight.send(path, { method: 'POST', headers, body: sent, duplex: 'half' })),
        ).toEqual([413, 'BODY_TOO_LARGE']);
      }
    }
    const packed = { method: 'POST', headers: { 'content-encoding': 'gzip' }, body: gzipSync(body) };
    expect(await codeOf(await tight.send('/api/markets', packed))).toEqual([413, 'BODY_TOO_LARGE']);
    const file = { method: 'POST', body: packed.body };
    expect(await codeOf(await tight.send('/api/markets', file))).toEqual([413, 'BODY_TOO_LARGE']);
  });

  test('refuse a large result', async () => {
    const market = await api.create(doubling(8));
    const page = (first) =>
      `{ market(id: "${market}") { cell(left: 8, right: 8) { matchings(first: ${first}) { nodes { ${PAIRS} } } } } }`;
    await tight.data(page(12));
    expect((await tight.refusal(page(13))).code).toBe('RESULT_TOO_LARGE');
  });

  test('refuse one run too many', async () => {
    const market = await api.create(ANA_AND_BO);
    await tight.start(`solve(marketId: "${market}", quota: 1)`);
    expect(await tight.refusal(`mutation { solve(marketId: "${market}", quota: 2) { id } }`)).toMatchObject({
      code: 'TOO_MANY_RUNS',
      retryable: true,
    });
  });

  test('refuse too many requests, but never a health check', async () => {
    const responses = await Promise.all(Array.from({ length: 40 }, () => tight.post('{ __typename }')));
    const refused = responses.find(({ status }) => status !== 200);
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
    expect(await codeOf(refused)).toEqual([429, 'RATE_LIMITED']);
    expect((await tight.send('/healthz')).status).toBe(200);
  });

  test('the rate is for each caller, and refills', () => {
    let now = 0;
    const count = rateLimiter(2, { now: () => now });
    ['a', 'a', 'b'].forEach(count);
    expect(() => count('a')).toThrow('Try again in 30 s');
    now = 30_000;
    count('a');
    expect(() => count('a')).toThrow();
  });
});

test('a thread that runs too long or out of memory is ended, and replaced', async () => {
  const pool = createPool(new URL('unruly-thread.js', import.meta.url), 1, 32);
  try {
    await expect(pool.run('spin', [], { seconds: 0.3 })).rejects.toMatchObject({
      extensions: { code: 'TIME_LIMIT' },
    });
    await expect(pool.run('hoard', [], { seconds: 60 })).rejects.toMatchObject({
      extensions: { code: 'MEMORY_LIMIT' },
    });
    expect(await pool.run('add', [1, 2], { seconds: 60 })).toBe(3);
  } finally {
    await pool.close();
  }
});

test('a task that keeps a shared thread busy holds up no other', async () => {
  const pool = createPool(new URL('unruly-thread.js', import.meta.url), 2, 32, 10);
  try {
    await pool.run('add', [0, 0], { seconds: 60 });
    const spinning = pool.run('spin', [], { seconds: 60 }).catch(() => {});
    expect(await Promise.race([pool.run('add', [1, 2], { seconds: 30 }), spinning])).toBe(3);
  } finally {
    await pool.close();
  }
});

test("metrics hold the store's figures and this process's", async () => {
  const text = await (await api.send('/metrics')).text();
  expect(text).toMatch(/^qstable_http_request_seconds_count\{route="graphql",status="200"\} [1-9]/m);
  expect(text).toMatch(/^qstable_queue/m);
});

test('an internal error is masked, and logged', async () => {
  await query(databaseUrl, 'ALTER TABLE qstable.markets RENAME TO misplaced');
  const inField = await api.refusal('{ markets { totalCount } }');
  const inRoute = await api.send('/api/markets', { method: 'POST', body: JSON.stringify(ANA_AND_BO) });
  await query(databaseUrl, 'ALTER TABLE qstable.misplaced RENAME TO markets');
  expect(inField).toEqual({
    code: 'INTERNAL_SERVER_ERROR',
    message: expect.stringMatching(/^Something went wrong/),
  });
  expect(await codeOf(inRoute)).toEqual([500, 'INTERNAL_SERVER_ERROR']);
  await servers[0].prints(/A request failed unexpectedly/);
});

test('with the store down a request can be retried, and then succeeds', async () => {
  await postgres.halt();
  const response = await api.post('{ markets { totalCount } }');
  expect([response.status, (await response.json()).errors[0].extensions]).toEqual([
    503,
    { code: 'UNAVAILABLE', retryable: true },
  ]);
  expect([(await api.send('/healthz')).status, (await api.send('/readyz')).status]).toEqual([200, 503]);
  await postgres.resume();
  await until(async () => (await api.send('/readyz')).ok);
  expect((await api.data('{ markets { totalCount } }')).markets.totalCount).toBe(2);
});
