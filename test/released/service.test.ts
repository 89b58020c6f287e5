import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import readXlsxFile from 'read-excel-file/node';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { verify } from '../../src/index.js';
import { qstable, query, startPostgres, startServe, until } from '../service/harness.js';
import { folder } from '../service/folder.js';
import { breaks, EXACT, expectNoBreaks, freshRules, SHAPE } from './compare.js';
import { FIXTURES, MARKETS, parseFile, quotaOf, recording, unzipped } from './fixtures.js';

const released = recording('service');
const { keys } = released;

const WAYS_IN = {
  // Lines that start with a backslash are for psql.
  'database.sql.gz': (url) => query(url, unzipped('database.sql.gz').replace(/^\\.*$/gm, '')),
  'database.backup': async (url) => {
    const { status, stderr } = await qstable(['restore', join(FIXTURES, 'database.backup')], {
      DATABASE_URL: url,
    });
    if (status !== 0) throw new Error(stderr);
  },
};

let postgres;
beforeAll(async () => void (postgres = await startPostgres()));
afterAll(() => postgres?.stop());

test('backup and keys leave its database as it is, and the backup is the one that it wrote itself', async () => {
  const env = { DATABASE_URL: await postgres.createDatabase() };
  await WAYS_IN['database.sql.gz'](env.DATABASE_URL);
  const file = join(folder(), 'old.backup');
  await qstable(['backup', file], env);
  const lines = (text) => text.split('\n').sort();
  expect(lines(gunzipSync(readFileSync(file)).toString())).toEqual(lines(unzipped('database.backup')));

  const { id } = JSON.parse((await qstable(['keys', 'create', '--json'], env)).stdout);
  expect((await qstable(['keys', 'revoke', id], env)).status).toBe(0);
  expect((await qstable(['keys', 'list'], env)).stdout).toContain(id);
  expect(await query(env.DATABASE_URL, 'SELECT version FROM qstable.migrations')).toEqual([{ version: 1 }]);
});

describe.each(Object.keys(WAYS_IN))('a server on %s', (source) => {
  let server;
  beforeAll(async () => {
    const url = await postgres.createDatabase();
    await WAYS_IN[source](url);
    server = await startServe({ env: { DATABASE_URL: url, QSTABLE_CONCURRENCY: '1' } });
  });
  afterAll(() => server?.stop());

  const get = (path, key = keys.read) =>
    fetch(new URL(path, server.url), { headers: { authorization: `Bearer ${key}` } });

  async function replay(questions) {
    const lines = [];
    for (const { market, about, stored, query, variables, answer } of questions) {
      const asked = [market, about].filter(Boolean).join(', ');
      const { data, errors } = await server.graphql(query, variables, keys.read);
      const isExplanation = about === 'an explanation' && MARKETS[market].corrected;
      const rules = stored ? EXACT : isExplanation ? SHAPE : freshRules(market);
      if (errors)
        lines.push(`${asked} => ${errors[0].path?.join('.') ?? 'the query'} fails: ${errors[0].message}`);
      else lines.push(...breaks(asked, answer, data, rules));
    }
    return lines;
  }

  test('stored markets, runs, batches and matching keys give the answers that they had', async () => {
    expectNoBreaks(await replay(released.questions));
  });

  test('cursors lead to the pages that they led to', async () => {
    expectNoBreaks(await replay(released.pages));
  });

  test('downloads have the rows that they had', async () => {
    const lines = [];
    for (const { market, url, content } of released.downloads) {
      const response = await get(url);
      const text = await response.text();
      if (response.ok) lines.push(...breaks(`${market}, GET ${url}`, content, parseFile(url, text)));
      else lines.push(`${market}, GET ${url} => ${response.status} ${text}`);
    }
    expectNoBreaks(lines);
  });

  test.each(Object.keys(MARKETS))(
    "an old run's bundle verifies, under the old signing key: %s",
    async (name) => {
      const text = await (await get(released.ids[name].bundleUrl)).text();
      const { verdict, claims, summary } = await verify(text, { key: released.publicKey, z3: 'never' });
      const { answer } = released.questions.find(
        ({ market, about }) => market === name && about === 'the solve',
      );
      expect(claims.filter(({ status }) => status !== 'PROVED')).toEqual([]);
      expect({ verdict, count: summary.count }).toEqual({
        verdict: 'CERTIFIED',
        count: answer.run.stableSet.count,
      });
    },
  );

  test.each([
    ['seats-left', 'CERTIFIED'],
    ['two-hired-people-object', 'NOT STABLE'],
  ])("an old run's letters and workbook are about people: %s is %s", async (name, verdict) => {
    const [, id] = /runs\/([\w-]+)/.exec(released.ids[name].bundleUrl);
    const fields =
      'size summary { size } letters { nodes { partners } } lettersUrl(candid: true) workbookUrl';
    const { data } = await server.graphql(
      `{ run(id: "${id}") { stableSet { recommended { ${fields} } } } }`,
      {},
      keys.read,
    );
    const { size, summary, letters, lettersUrl, workbookUrl } = data.run.stableSet.recommended;
    expect([summary.size, letters.nodes.flatMap(({ partners }) => partners).length]).toEqual([
      size,
      2 * size,
    ]);
    expect(await (await get(lettersUrl)).text()).toContain('You are matched with');
    const sheets = await readXlsxFile(Buffer.from(await (await get(workbookUrl)).arrayBuffer()));
    expect(sheets.at(-1).data[0][1]).toBe(verdict);
  });

  test('runs that were queued are carried out', async () => {
    for (const id of Object.values(released.waiting))
      await until(
        async () =>
          (await server.graphql(`{ run(id: "${id}") { hasEnded } }`, {}, keys.read)).data.run.hasEnded,
        `the queued run ${id} to end`,
        30_000,
      );
    expectNoBreaks(await replay(released.queued));
  });

  test('API keys keep their workspace and their rights', async () => {
    const viewer = async (key) => {
      const { data, errors } = await server.graphql(
        '{ viewer { workspace canWrite } markets { totalCount } }',
        {},
        key,
      );
      return errors ? errors[0].extensions.code : { ...data.viewer, markets: data.markets.totalCount };
    };
    const markets = Object.keys(MARKETS).length;
    expect(await viewer(keys.write)).toEqual({ workspace: 'archive', canWrite: true, markets });
    expect(await viewer(keys.read)).toEqual({ workspace: 'archive', canWrite: false, markets });
    expect(await viewer(keys.other)).toEqual({ workspace: 'other', canWrite: true, markets: 0 });
    expect(await viewer(keys.revoked)).toBe('UNAUTHENTICATED');
    expect(await viewer(undefined)).toBe('UNAUTHENTICATED');
  });

  if (source === 'database.backup') return;

  test.each([
    ['one-to-one', []],
    ['ineligible', ['PLACES_NOT_AS_WRITTEN']],
    ['ties-by-merit', ['TIES_NOT_KEPT']],
    ['two-hired-people-object', ['SOLVED_ON_SEATS']],
  ])('the run of %s is labelled %j, and is reused only if it has no label', async (name, labels) => {
    const ask = async (text) => {
      const { data, errors } = await server.graphql(text, {}, keys.write);
      expect(errors).toBeUndefined();
      return data;
    };
    const { market, solve, certified, ladder } = released.ids[name];
    const codes = (warnings) => warnings.map(({ code }) => code);
    for (const id of [solve, certified, ladder])
      expect(codes((await ask(`{ run(id: "${id}") { corrections { code } } }`)).run.corrections)).toEqual(
        labels,
      );
    const fields =
      'hasEnded corrections { code } stableSet { warnings { code } recommended { key pairs { left right } } }';
    const old = (await ask(`{ run(id: "${solve}") { ${fields} } }`)).run.stableSet;
    expect(codes(old.warnings)).toEqual(expect.arrayContaining(labels));
    const { id } = (await ask(`mutation { solve(marketId: "${market}", quota: ${quotaOf(name)}) { id } }`))
      .solve;
    expect(id === solve).toBe(labels.length === 0);
    if (name !== 'two-hired-people-object') return;

    let run;
    await until(
      async () => (run = (await ask(`{ run(id: "${id}") { ${fields} } }`)).run).stableSet,
      'the new run',
      30_000,
    );
    expect(run.corrections).toEqual([]);
    const both = [old, run.stableSet].map(({ recommended }) => recommended);
    expect(both.map(({ pairs }) => pairs.map(({ left }) => left))).toEqual([
      ['Ana', 'Bo'],
      ['Bo', 'Bo'],
    ]);
    for (const matching of both) {
      const found = await ask(
        `{ market(id: "${market}") { matching(key: "${matching.key}") { key pairs { left right } } } }`,
      );
      expect(found.market.matching).toEqual(matching);
    }
  });

  test('keys list and submit give the JSON that they gave', async () => {
    const listed = await qstable(['keys', 'list', '--json'], server.env);
    const market = join(FIXTURES, 'markets/one-to-one.json');
    const args = ['submit', market, '--quota', '4', '--z3', 'never', '--json', '--url', server.url];
    const submitted = await qstable(args, { QSTABLE_API_KEY: keys.write });
    expectNoBreaks([
      ...breaks('qstable keys list', released.keyList, JSON.parse(listed.stdout)),
      ...breaks('qstable submit', released.submitted, JSON.parse(submitted.stdout.replaceAll(FIXTURES, ''))),
    ]);
  });
});
