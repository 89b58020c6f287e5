import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { doubling, hasShared, readShared } from '../markets.js';
import { hasRedis, startRedis, startServe, until } from '../service/harness.js';
import { ANA_AND_BO, clientOf, PAIRS, pairsOf } from './client.js';

describe.for(['Postgres', 'Redis'])('with the queue on %s', (backend) => {
  describe.skipIf(backend === 'Redis' && !hasRedis)('over HTTP', () => {
    let redis, server, api;
    beforeAll(async () => {
      redis = backend === 'Redis' ? await startRedis() : null;
      server = await startServe({ env: redis ? { REDIS_URL: redis.url } : {} });
      api = clientOf(server.url);
    });
    afterAll(async () => {
      await server?.stop();
      await redis?.stop();
    });

    test('a market comes back solved and certified, and the subscription follows it', async () => {
      const market = await api.create(ANA_AND_BO);
      const id = await api.start(`solve(marketId: "${market}", quota: 1)`);
      const events = await api.allEvents(`subscription { run(id: "${id}") {
        status progress error
        stableSet { quota count countIsExact recommended { ${PAIRS} cutoffs { left right } maximalPairs { left right } } }
        certificate { verdict claims { status by } } } }`);
      const progress = events.map(({ data }) => data.run.progress);
      expect(progress).toEqual(progress.toSorted());
      const { certificate, ...last } = events.at(-1).data.run;
      const cell = { left: 1, right: 1 };
      expect(last).toEqual({
        status: 'DONE',
        progress: 1,
        error: null,
        stableSet: {
          quota: 1,
          count: '3',
          countIsExact: true,
          recommended: { pairs: [{ left: 'Ana', right: 'Xi' }], cutoffs: cell, maximalPairs: [cell] },
        },
      });
      expect(certificate.verdict).toBe('CERTIFIED');
      expect(certificate.claims).toContainEqual({ status: 'PROVED', by: 'Z3' });
      expect(await api.create(ANA_AND_BO)).toBe(market);
      expect(await api.start(`solve(marketId: "${market}", quota: 1)`)).toBe(id);
    });

    test.skipIf(!hasShared)('wave 9 at quota 8 has 6 matchings, certified', async () => {
      const id = await api.solve(await api.create(readShared('cases/real/wave-9.market.json')), 8, 'null');
      const { stableSet, certificate } = await api.run(
        id,
        `stableSet { count matchings(first: 100) { edges { node { ${PAIRS} } } } } certificate { verdict }`,
      );
      expect([stableSet.count, certificate.verdict]).toEqual(['6', 'CERTIFIED']);
      expect(new Set(stableSet.matchings.edges.map(({ node }) => String(pairsOf(node.pairs)))).size).toBe(6);
    });

    test('a batch gives each item once, and a bad one fails alone', async () => {
      const items = [
        { label: 'good', market: doubling(4), quotas: [4, 0, 4] },
        { label: 'misspelt', market: { ...ANA_AND_BO, right: [] }, quotas: [1] },
        { label: 'own quota', market: { ...ANA_AND_BO, quota: 2 } },
        { label: 'unknown', marketId: 'nothing', quotas: [1] },
      ];
      const { submitBatch } = await api.data(
        'mutation ($items: [BatchItemInput!]!) { submitBatch(items: $items, proof: { z3: NEVER }) { id } }',
        { items },
      );
      const events = await api.allEvents(`subscription { batch(id: "${submitBatch.id}") {
        status total done failed justEnded { index quota problems { place } run { id stableSet { count } } } } }`);
      expect(events.at(-1).data.batch).toMatchObject({ status: 'DONE', total: 6, done: 3, failed: 3 });
      const ended = events.flatMap(({ data }) => data.batch.justEnded).sort((a, b) => a.index - b.index);
      expect(ended.map(({ run, problems }) => run?.stableSet.count ?? problems[0].place)).toEqual([
        '10',
        'quotas[1]',
        '10',
        expect.stringContaining('left[0].prefers'),
        '2',
        'marketId',
      ]);
      expect(ended[2].run.id).toBe(ended[0].run.id);
      await api.data(`mutation { deleteBatch(id: "${submitBatch.id}") }`);
      expect(await api.data(`{ batch(id: "${submitBatch.id}") { id } }`)).toEqual({ batch: null });
    });

    test('a stable set is read while its proof runs, and the run can be cancelled', async () => {
      const market = await api.create(doubling(32));
      const id = await api.start(
        `solve(marketId: "${market}", quota: 31, proof: { z3: ALWAYS, seconds: 600 })`,
      );
      await until(async () => (await api.run(id, 'stableSet { count }')).stableSet);
      const early = await api.send(`/api/runs/${id}/bundle.json`);
      expect([early.status, early.headers.get('retry-after')]).toEqual([409, '1']);
      const { cancelRun } = await api.data(
        `mutation { cancelRun(id: "${id}") { status certificate { verdict } } }`,
      );
      expect(cancelRun).toEqual({ status: 'CANCELLED', certificate: null });
    });
  });
});
