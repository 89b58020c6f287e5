import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { nativeOf } from '../../dist/market/native.js';
import { generateMarket } from '../../dist/market/generate/index.js';
import { expectedAt } from '../oracle.js';
import { logOf, withServers } from './backends.js';
import { graphqlAt, hasRedis, qstable, until } from './harness.js';
import { launch, launchQstable } from './processes.js';

const read = (name) => readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8');
const { services } = parse(read('docker-compose.yml'), { merge: true });
const namesWith = (wanted) => Object.keys(services).filter((name) => wanted(services[name]));

test('only the API is published, nothing runs as root, and no secret has a default', () => {
  expect(namesWith(({ ports }) => ports)).toEqual(['api']);
  expect(namesWith(({ healthcheck }) => !healthcheck)).toEqual([]);
  expect(namesWith(({ volumes }) => volumes)).toEqual(['postgres', 'redis']);
  expect(namesWith(({ user, build }) => !user && !build)).toEqual([]);
  expect(read('Dockerfile')).toMatch(/^USER node$/m);
  expect(new Set(read('docker-compose.yml').match(/(?<=\$\{\w+PASSWORD)../g))).toEqual(new Set([':?']));
  expect(services.redis.command.join(' ')).toContain(
    '--appendonly yes --maxmemory-policy noeviction --requirepass',
  );
});

describe.skipIf(!hasRedis)('the topology, as processes', () => {
  const servers = withServers(true);

  test('an API and its workers are healthy, ask for a key, and share a batch', async () => {
    const here = {
      DATABASE_URL: await servers.postgres.createDatabase(),
      REDIS_URL: servers.redis.url,
      QSTABLE_HOST: '127.0.0.1',
      QSTABLE_PORT: '0',
    };
    expect(Object.keys(services.worker.environment)).toEqual(Object.keys(here));
    const start = ({ command }) => {
      const process = launchQstable(
        command.map((word) => word.replace('4000', '0')),
        here,
      );
      onTestFinished(async () => expect(await process.kill()).toBe(0), 60_000);
      return process;
    };
    const api = start(services.api);
    const workers = Array.from({ length: services.worker.deploy.replicas }, () => start(services.worker));
    const key = (await qstable(['keys', 'create'], here)).stdout.trim();
    const [, url, apiPort] = await api.prints(/ready at (\S+:(\d+))\n/);
    const workerPorts = await Promise.all(
      workers.map(async ({ prints }) => (await prints(/"port":(\d+)/))[1]),
    );
    const check = (port) =>
      launch(process.execPath, services.api.healthcheck.test.slice(2), { QSTABLE_PORT: port }).exited;
    const health = () => Promise.all([apiPort, ...workerPorts].map(check));
    expect(await health()).toEqual([0, 0, 0]);

    const graphql = graphqlAt(url);
    const markets = Array.from({ length: 12 }, (_, seed) => nativeOf(generateMarket({ left: 4, seed })));
    const items = markets.map(({ left, right }) => ({ market: { left, right }, quotas: [2] }));
    const submit =
      'mutation ($items: [BatchItemInput!]!) { submitBatch(items: $items, proof: {z3: NEVER}) { id } }';
    expect((await graphql(submit, { items })).errors[0].extensions.code).toBe('UNAUTHENTICATED');
    const { id } = (await graphql(submit, { items }, key)).data.submitBatch;
    const look = async (fields) =>
      (await graphql(`{ batch(id: "${id}") { ${fields} } }`, {}, key)).data.batch;
    await until(async () => (await look('status')).status === 'DONE');
    const { nodes } = (await look('items { nodes { run { verdict stableSet { count } } } }')).items;
    expect(nodes.map(({ run }) => run)).toEqual(
      markets.map((market) => ({ verdict: 'CERTIFIED', stableSet: { count: expectedAt(market, 2).count } })),
    );
    for (const worker of workers) expect(logOf(worker).map(({ msg }) => msg)).toContain('Task done');

    await servers.redis.halt();
    expect(await health()).toEqual([1, 1, 1]);
  });
});
