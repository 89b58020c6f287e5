import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { Client, fetchExchange } from '@urql/core';
import { cacheExchange } from '@urql/exchange-graphcache';
import { isScalarType, isSpecifiedScalarType } from 'graphql';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { parse } from 'yaml';
import { apolloCacheConfig, graphcacheConfig } from '../../src/api/client-caches.js';
import { schema } from '../../src/api/schema/index.js';
import { folder } from '../service/folder.js';
import { startServe } from '../service/harness.js';
import { clientOf } from './client.js';

const manual = readFileSync(new URL('../../docs/graphql-clients.md', import.meta.url), 'utf8');
const documented = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(manual)[1];

/** Both sides are numbered, so every id is on both. */
const sideOf = (lists) => lists.map((list, k) => ({ id: String(k + 1), prefers: [...list] }));
const NUMBERED = { left: sideOf(['231', '13', '312']), right: sideOf(['321', '13', '213']) };

let server, api, ids;
beforeAll(async () => {
  server = await startServe();
  api = clientOf(server.url);
  const market = await api.create(NUMBERED);
  const proof = '{ skip: true }';
  ids = {
    market,
    one: await api.solve(market, 1, proof),
    three: await api.solve(market, 3, proof),
    step: await api.finish(`step(marketId: "${market}", from: 1, to: 3, proof: ${proof})`),
    ladder: await api.finish(`ladder(marketId: "${market}", from: 1, to: 3)`),
  };
});
afterAll(() => server?.stop());

/** One question for each type that is about a person, with their id selected as `field`. */
function questions(field) {
  const atBothQuotas = (fields) =>
    `{ ${['one', 'three'].map((run) => `${run}: run(id: "${ids[run]}") { id stableSet { id ${fields} } }`).join(' ')} }`;
  const explained = (fields) =>
    atBothQuotas(
      `recommended { ${['LEFT', 'RIGHT'].flatMap((side) => [1, 2, 3].map((id) => `${side}${id}: explain(side: ${side}, id: "${id}") { ${fields} }`)).join(' ')} }`,
    );
  return {
    Person: `{ market(id: "${ids.market}") { id people { nodes { ${field} side listLength } } } }`,
    PersonOutlook: atBothQuotas(`outlook { nodes { ${field} side hired } }`),
    Explanation: explained(`${field} side summary`),
    Choice: explained(`choices { nodes { ${field} rank reason } }`),
    Move: atBothQuotas(`leastDisruption(pairs: []) { differences { moves { nodes { ${field} side to } } } }`),
    OutlookChange: `{ run(id: "${ids.step}") { id step { outlookChanges { nodes { ${field} side to } } } } }`,
    LadderPerson: `{ run(id: "${ids.ladder}") { id ladder { people { nodes { ${field} side always { from } } } } } }`,
  };
}

/** Each gives a function that fetches a query, and then reads it back from the cache alone. */
const CLIENTS = {
  'Apollo Client': {
    config: apolloCacheConfig,
    open(config) {
      const client = new ApolloClient({
        link: new HttpLink({ uri: `${server.url}/graphql` }),
        cache: new InMemoryCache(config),
      });
      return async (query) => (
        await client.query({ query: gql(query) }),
        client.readQuery({ query: gql(query) })
      );
    },
  },
  Graphcache: {
    config: graphcacheConfig,
    open(config) {
      const client = new Client({
        url: `${server.url}/graphql`,
        exchanges: [cacheExchange(config), fetchExchange],
      });
      return async (query) => (await client.query(query, {}), client.readQuery(query, {}).data);
    },
  },
};

const withoutTypenames = (data) =>
  JSON.parse(JSON.stringify(data, (name, value) => (name === '__typename' ? undefined : value)));

describe.for(Object.entries(CLIENTS))('%s', ([, { config, open }]) => {
  /** The types whose people the client shows otherwise than the server sent them, and what it warned of. */
  async function shownWrongly(field, settings) {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const [ask, types] = [open(settings), []];
    for (const [type, query] of Object.entries(questions(field))) {
      // The server gives fields in the order in which they were resolved, so the order is not compared.
      if (!isDeepStrictEqual(withoutTypenames(await ask(query)), await api.data(query))) types.push(type);
    }
    return { types, warnings: warn.mock.calls };
  }

  test('with its default cache shows everybody rightly by personId, and mixes them up by id', async () => {
    expect((await shownWrongly('personId')).types).toEqual([]);
    expect((await shownWrongly('id')).types).toEqual(Object.keys(questions('id')));
  });

  test('with the shipped settings shows everybody rightly by id too, and warns of nothing', async () => {
    expect(await shownWrongly('id', config)).toEqual({ types: [], warnings: [] });
  });
});

test("Apollo's default cache keeps what two queries ask of one stable set, and the settings of one matching", async () => {
  const keeps = async (config, fields) => {
    const cache = new InMemoryCache(config);
    const client = new ApolloClient({ link: new HttpLink({ uri: `${server.url}/graphql` }), cache });
    const queries = fields.map((field) => gql(`{ run(id: "${ids.one}") { id stableSet { id ${field} } } }`));
    for (const query of queries) await client.query({ query });
    return client.readQuery({ query: queries[0] }) !== null;
  };
  expect(await keeps(undefined, ['count', 'groupCount'])).toBe(true);
  expect(await keeps(apolloCacheConfig, ['recommended { size }', 'recommended { key }'])).toBe(true);
});

describe('node', () => {
  const FIELDS = '__typename id ... on StableSet { quota recommended { size } }';
  const node = async (client, id) =>
    (await client.data(`query ($id: ID!) { node(id: $id) { ${FIELDS} } }`, { id })).node;

  test('counts what its fragments ask against the limits', async () => {
    for (const query of [
      '{ node(id: "x") { ... on Market { people(first: 5000) { totalCount } } } }',
      '{ node(id: "x") { ...Page } } fragment Page on Market { people(first: 5000) { totalCount } }',
      '{ markets { nodes { ... on Node { ... on Market { people(first: 5000) { totalCount } } } } } }',
    ])
      expect((await api.refusal(query)).code).toBe('PAGE_TOO_LARGE');
  });

  // Last, since making a key closes the server to requests without one.
  test("finds each stored thing, and nothing of another workspace's", async () => {
    await api.data(`mutation { submitBatch(items: [{ marketId: "${ids.market}", quotas: [0] }]) { id } }`);
    const { run, batches, auditTrail } = await api.data(`{
      run(id: "${ids.one}") { __typename id market { __typename id } stableSet { ${FIELDS} } }
      batches { nodes { __typename id } } auditTrail(first: 1) { nodes { __typename id } }
    }`);
    const { market, stableSet, ...itself } = run;
    const stored = [itself, market, stableSet, ...batches.nodes, ...auditTrail.nodes];
    expect(new Set(stored.map(({ id }) => id)).size).toBe(5);
    for (const each of stored) expect(await node(api, each.id)).toEqual(each);
    for (const id of ['', '\0', stableSet.id.replace(ids.one, ids.step)])
      expect(await node(api, id)).toBeNull();
    const stranger = clientOf(server.url, await server.createKey({ workspace: 'other' }));
    for (const { id } of stored) expect(await node(stranger, id)).toBeNull();
  });
});

test('the manual has a setting for every scalar', () => {
  const scalars = Object.values(schema.getTypeMap()).filter(
    (type) => isScalarType(type) && !isSpecifiedScalarType(type),
  );
  for (const settings of [
    parse(documented('yaml')).config.scalars,
    JSON.parse(documented('json')).customScalarTypes,
  ])
    expect(Object.keys(settings).sort()).toEqual(scalars.map(String).sort());
});

// It is 120 MB of programs, so it is not among the dependencies. .ci/run installs it.
test.skipIf(spawnSync('relay-compiler', ['--version']).status !== 0)(
  "Relay's compiler takes the schema",
  () => {
    const cwd = folder();
    copyFileSync(new URL('../../schema.graphql', import.meta.url), `${cwd}/schema.graphql`);
    writeFileSync(`${cwd}/relay.config.json`, documented('json'));
    mkdirSync(`${cwd}/src`);
    writeFileSync(
      `${cwd}/src/Outlook.ts`,
      `graphql\`fragment Outlook_set on StableSet @refetchable(queryName: "OutlookPageQuery") {
       count outlook(first: $first, after: $after) @connection(key: "Outlook_outlook") { edges { node { personId hired } } }
     }\`;`,
    );
    const { status, stdout, stderr } = spawnSync('relay-compiler', { cwd, encoding: 'utf8' });
    expect(status, stdout + stderr).toBe(0);
    expect(readdirSync(`${cwd}/src/__generated__`)).toContain('OutlookPageQuery.graphql.ts');
  },
);
