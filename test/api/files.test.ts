import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { EXAMPLE } from '../../src/api/http/graphiql.js';
import { readPublicKey } from '../../src/certificate/signing.js';
import { verifyBundle } from '../../src/certificate/verify.js';
import { doubling } from '../markets.js';
import { expectedAt } from '../oracle.js';
import { qstable, startServe } from '../service/harness.js';
import { ANA_AND_BO, clientOf, codeOf } from './client.js';

let server, api;
beforeAll(async () => {
  server = await startServe();
  api = clientOf(server.url);
});
afterAll(() => server?.stop());

const upload = (body, query = '', headers = {}) =>
  api.send(`/api/markets${query}`, { method: 'POST', body, headers });
const text = async (path) => (await api.send(path)).text();
const lines = async (path) => (await text(path)).trimEnd().split('\n').map(JSON.parse);

function formOf(files, fields = {}) {
  const form = new FormData();
  for (const [name, content] of Object.entries(files)) form.append('file', new Blob([content]), name);
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return form;
}

describe('uploads', () => {
  const json = JSON.stringify(ANA_AND_BO);
  const mentors = 'name,choice 1,choice 2\nAna,Yan,Xi\nBo,Xi,\n';
  const mentees = 'name,choice 1,choice 2\nXi,Bo,Ana\nYan,Ana,\n';

  test('previews files that it refuses, and takes them with the remedy and a file of fixed pairs', async () => {
    const files = { 'mentors.csv': mentors.replace('Yan', 'Yann'), 'mentees.csv': mentees };
    const { tables, problems } = await (
      await api.send('/api/previews', { method: 'POST', body: formOf(files) })
    ).json();
    expect(tables[0].columns.map(({ role }) => role)).toEqual(['name', 'choice', 'choice']);
    expect(problems[0].remedies[0]).toEqual({
      label: 'Did you mean Yan?',
      options: { rename: ['Yann=Yan'] },
    });
    expect(await (await upload(formOf(files))).text()).toContain('Did you mean Yan?');

    const form = formOf(files, { options: JSON.stringify(problems[0].remedies[0].options) });
    form.append('fixed', new Blob(['Bo,Yan']), 'kept.csv');
    const { id } = await (await upload(form)).json();
    const query = `{ market(id: "${id}") { downloadUrl columns { header role use } warnings { code remedies { label } } } }`;
    const sent = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
    };
    const { market } = (await (await api.send('/graphql', sent)).json()).data;
    expect(market.columns[1]).toEqual({ header: 'choice 1', role: 'CHOICE', use: 'USED' });
    expect(market.warnings).toContainEqual({ code: 'RENAMED', remedies: [] });
    expect(JSON.parse(await text(market.downloadUrl)).fixed).toEqual([['Bo', 'Yan']]);
  });

  test.for([
    ['a raw body', () => upload(json)],
    ['a gzipped file', () => upload(gzipSync(json), '?filename=m.json.gz')],
    ['a gzipped body', () => upload(gzipSync(json), '?filename=m.json', { 'content-encoding': 'gzip' })],
    ['a body of many pieces', () => upload(json.replace('[', `[${' '.repeat(3_000_000)}`))],
    [
      'a form of two files',
      () => upload(formOf({ 'mentors.csv': mentors, 'mentees.csv': gzipSync(mentees) })),
    ],
  ])('%s gives the same market', async ([, send]) => {
    const response = await send();
    expect(response.status).toBe(201);
    const { downloadUrl } = await api.market((await response.json()).id, 'downloadUrl');
    expect(JSON.parse(await text(downloadUrl))).toMatchObject({
      left: ANA_AND_BO.left,
      right: ANA_AND_BO.right,
    });
  });

  test('options come as parameters, as fields, as JSON or through GraphQL', async () => {
    const tied = json.replace('["Yan","Xi"]', '[["Yan","Xi"]]');
    const options = { ties: 'lottery', seed: '7' };
    const { readMarket } = await api.data(
      'mutation ($files: [FileInput!]!, $options: ReadOptionsInput) { readMarket(files: $files, options: $options) { id tieBreak { rule seed } } }',
      { files: [{ name: 'm.json', base64: btoa(tied) }], options },
    );
    expect(readMarket.tieBreak).toEqual({ rule: 'LOTTERY', seed: '7' });
    for (const response of [
      await upload(tied, '?filename=m.json&ties=lottery&seed=7'),
      await upload(formOf({ 'm.json': tied }, options)),
      await upload(formOf({ 'm.json': tied }, { options: JSON.stringify(options) })),
    ]) {
      expect((await response.json()).id).toBe(readMarket.id);
    }
  });

  test('spreadsheets give the market their names', async () => {
    const response = await upload(formOf({ 'mentors.v2.csv': mentors, 'mentees.csv.gz': gzipSync(mentees) }));
    expect((await response.json()).name).toBe('mentors.v2, mentees');
  });

  test.skipIf(process.platform !== 'linux')('gzip past the limit is refused without being held', async () => {
    // Gzip files laid end to end are one gzip file, whose recorded size is that of the last alone.
    const body = Buffer.concat(Array(51).fill(gzipSync(Buffer.alloc(10_000_000, ' '))));
    const peak = () => 1024 * /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))[1];
    const before = peak();
    expect(await codeOf(await upload(body, '', { 'content-encoding': 'gzip' }))).toEqual([
      413,
      'BODY_TOO_LARGE',
    ]);
    const asFile = await (await upload(body, '?filename=m.json.gz')).json();
    expect(asFile.errors[0].message).toContain('500,000,000 bytes, unpacked');
    expect(peak() - before).toBeLessThan(250e6);
  });

  const cutForm = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\nname';
  test.for([
    [
      'a misspelt name',
      () => upload(formOf({ 'mentors.csv': mentors, 'mentées.csv': mentees.replace('Bo', 'Bob') })),
      /mentées\.csv, row 2/,
    ],
    ['an unknown option', () => upload(json, '?tise=merit'), /options/],
    ['options that are not JSON', () => upload(json, '?options={'), /options/],
    ['an empty body', () => upload(''), /upload/],
    ['a form with no file', () => upload(formOf({}, { ties: 'merit' })), /body/],
    ['a form with no boundary', () => upload(json, '', { 'content-type': 'multipart/form-data' }), /body/],
    [
      'a form that is cut short',
      () => upload(cutForm, '', { 'content-type': 'multipart/form-data; boundary=b' }),
      /body/,
    ],
    [
      'too many files',
      () => upload(formOf(Object.fromEntries(Array.from({ length: 17 }, (_, i) => [`${i}.csv`, mentors])))),
      /body/,
    ],
    ['a false encoding', () => upload(json, '', { 'content-encoding': 'gzip' }), /body/],
  ])('%s is refused with its place', async ([, send, place]) => {
    const response = await send();
    const [{ extensions }] = (await response.json()).errors;
    expect([response.status, extensions.code, extensions.problems[0].place]).toEqual([
      400,
      'BAD_USER_INPUT',
      expect.stringMatching(place),
    ]);
  });
});

describe('downloads', () => {
  let market, run, urls;
  beforeAll(async () => {
    market = await api.create(JSON.parse(JSON.stringify(ANA_AND_BO).replaceAll('"Ana"', '"=Ana"')));
    run = await api.solve(market, 1);
    const { stableSet, ...rest } = await api.run(
      run,
      'bundleUrl smtLibUrl stableSet { matchingsUrl outlookUrl groupsUrl recommended { downloadUrl } }',
    );
    urls = { ...rest, ...stableSet, ...stableSet.recommended };
  });
  const asJson = (path) => lines(path.replace('.csv', '.ndjson'));

  test('tables come as CSV that is safe in a spreadsheet, and as NDJSON', async () => {
    const response = await api.send(urls.downloadUrl);
    expect(response.headers.get('content-disposition')).toBe('attachment; filename="matching.csv"');
    expect(await response.text()).toContain("\r\n'=Ana,Xi,");
    expect(await asJson(urls.downloadUrl)).toMatchObject([
      { left: '=Ana', right: 'Xi', leftRank: 2, rightRank: 2, leftMerit: 1, rightMerit: 1, isFixed: false },
    ]);
    expect((await asJson(urls.outlookUrl))[1]).toEqual({
      side: 'left',
      id: 'Bo',
      meritRank: 2,
      hired: 'sometimes',
    });
    expect(await text(urls.outlookUrl)).toContain('left,Bo,2,sometimes');
    expect((await asJson(urls.groupsUrl)).map(({ cutoffs }) => String(cutoffs))).toEqual([
      '1,1',
      '1,2',
      '2,1',
    ]);
    expect(await text(urls.groupsUrl)).toContain('\r\n2,1,1,3,1,yes\r\n');
    expect(await asJson(urls.matchingsUrl)).toHaveLength(3);
    expect(await asJson(`${urls.matchingsUrl}?limit=2`)).toHaveLength(2);

    const step = await api.finish(`step(marketId: "${market}", from: 1, to: 2, proof: { skip: true })`);
    const { downloadUrl } = (await api.run(step, 'step { downloadUrl }')).step;
    expect((await asJson(downloadUrl)).map(({ change }) => change)).toEqual([
      'kept',
      'lost',
      'lost',
      'gained',
    ]);
    expect(await text(downloadUrl)).toContain('gained,1,Bo,Xi');
  });

  test('a downloaded matching can be checked, and a downloaded list certified', async () => {
    const file = async (path) => `{ name: "a.csv", text: ${JSON.stringify(await text(path))} }`;
    expect(
      await api.market(
        market,
        `check(quota: 1, file: ${await file(urls.downloadUrl)}) { size cutoffStable }`,
      ),
    ).toEqual({
      check: { size: 1, cutoffStable: true },
    });
    const claimed = await api.finish(
      `certifyClaimed(marketId: "${market}", quota: 1, file: ${await file(urls.matchingsUrl)}, proof: { z3: NEVER })`,
    );
    expect(await api.run(claimed, 'verdict')).toEqual({ verdict: 'CERTIFIED' });
  });

  test("a matching's own certificate and bundle are about that matching", async () => {
    const market = await api.create(doubling(4));
    const run = await api.start(`solve(marketId: "${market}", quota: 4, proof: { z3: NEVER })`);
    await api.allEvents(`subscription { run(id: "${run}") { status } }`);
    const fields = '{ key pairs { left right } bundleUrl certificate { verdict claims { name } } }';
    const { data } = await server.graphql(`{ run(id: "${run}") { stableSet {
      best(objective: BEST_FOR_RIGHT) ${fields}
      matchings(first: 2) { nodes ${fields} }
      leastDisruption(pairs: [{ left: "d1", right: "e2" }]) { matching ${fields} } } } }`);
    const { best, matchings, leastDisruption } = data.run.stableSet;
    for (const [{ pairs, bundleUrl, certificate }, claim, basis] of [
      [best, 'objective', 'objective'],
      [matchings.nodes[1], 'decision', 'given'],
      [leastDisruption.matching, 'least-disruption', 'given'],
    ]) {
      expect([certificate.verdict, certificate.claims.at(-1).name]).toEqual(['CERTIFIED', claim]);
      expect(await verifyBundle(await text(bundleUrl), { z3: 'never' })).toMatchObject({
        verdict: 'CERTIFIED',
        decision: { basis, pairs: pairs.map(({ left, right }) => [left, right]) },
      });
    }
    const from = await server.graphql(`{ run(id: "${run}") { stableSet {
      leastDisruption(key: "${matchings.nodes[1].key}") { matching { bundleUrl } } } } }`);
    const { bundleUrl } = from.data.run.stableSet.leastDisruption.matching;
    expect(await verifyBundle(await text(bundleUrl), { z3: 'never' })).toMatchObject({
      verdict: 'CERTIFIED',
      decision: {
        basis: 'least-disruption',
        current: matchings.nodes[1].pairs.map(({ left, right }) => [left, right]),
      },
    });
    expect(await text(best.bundleUrl)).toBe(await text(best.bundleUrl));
    for (const query of [
      'objective=fairest',
      'current=4-4-00',
      'matching=1-1-',
      'objective=rank-sum&matching=4-4-00',
    ])
      expect((await api.send(`/api/runs/${run}/bundle.json?${query}`)).status).toBe(400);
  });

  test('the bundle verifies against the published key, and the obligations are SMT-LIB', async () => {
    const { signingKey } = await api.data('{ signingKey { url fingerprint } }');
    const key = readPublicKey(await text(signingKey.url), 'key');
    const { verdict, signature } = await verifyBundle(await text(urls.bundleUrl), { key, z3: 'never' });
    expect([verdict, signature.status, signature.fingerprint]).toEqual([
      'CERTIFIED',
      'signed-by-key',
      signingKey.fingerprint,
    ]);
    expect(await text(urls.smtLibUrl)).toContain('(check-sat)');
  });

  test('a list too long to hold is streamed, and clients that stop reading hold up nobody', async () => {
    const huge = await api.solve(await api.create(doubling(32)), 32, '{ skip: true }');
    const stalled = [];
    for (let i = 0; i < 10; i++) {
      const signal = AbortSignal.timeout(30_000);
      stalled.push((await api.send(`/api/runs/${huge}/matchings.ndjson`, { signal })).body.getReader());
      expect(Buffer.from((await stalled[i].read()).value).toString()).toMatch(/^\{"pairs":/);
    }
    expect(await asJson(urls.matchingsUrl)).toHaveLength(3);
    // Those who leave take nobody on their thread with them.
    const last = stalled.pop();
    await Promise.all(stalled.map((reader) => reader.cancel()));
    for (let bytes = 0; bytes < 12e6;) bytes += (await last.read()).value.length;
    await last.cancel();
    expect(await codeOf(await api.send(`/api/runs/${huge}/bundle.json`))).toEqual([404, 'NOT_FOUND']);
  });

  test('a bad path is refused before anything is sent', async () => {
    expect(await codeOf(await api.send(`/api/markets/${market}/matchings/7-7-.csv`))).toEqual([
      400,
      'BAD_USER_INPUT',
    ]);
    expect(await codeOf(await api.send(`${urls.matchingsUrl}?limit=0`))).toEqual([400, 'BAD_USER_INPUT']);
    expect(await codeOf(await api.send(`/api/runs/${run}/step.csv`))).toEqual([404, 'NOT_FOUND']);
    expect(await codeOf(await api.send('/api/nothing'))).toEqual([404, 'NOT_FOUND']);
    expect(await codeOf(await api.send('/api/markets'))).toEqual([405, 'METHOD_NOT_ALLOWED']);
  });
});

test('qstable submit solves many files at many quotas, and a bad file fails alone', async () => {
  const markets = [ANA_AND_BO, doubling(2)];
  const files = Object.entries({
    'bad.json': '{"left": 1}',
    'a.json': JSON.stringify(markets[0]),
    'b.json.gz': gzipSync(JSON.stringify(markets[1])),
  }).map(([name, content]) => {
    const file = join(server.dataDir, name);
    writeFileSync(file, content);
    return file;
  });
  const submit = (...flags) => qstable(['submit', ...files, '-q', '1-2', '--url', server.url, ...flags]);

  const { status, stdout } = await submit('--json');
  expect(status).toBe(2);
  expect(JSON.parse(stdout).results).toMatchObject([
    { market: files[0], status: 'REFUSED', error: expect.stringContaining('left') },
    ...markets.flatMap((market, k) =>
      [1, 2].map((quota) => ({
        market: files[k + 1],
        quota,
        verdict: 'CERTIFIED',
        stableSet: { count: expectedAt(market, quota).count },
      })),
    ),
  ]);
  const printed = (await submit()).stdout;
  expect(printed).toMatch(/a\.json +quota 1 +CERTIFIED +run \S+ +3 cutoff-stable matchings\n/);
  expect(printed).toMatch(/In all: 1 REFUSED, 4 CERTIFIED\n$/);
});

describe('pages', () => {
  test("every view gets the dashboard's page under a strict policy, and no other file is served", async () => {
    const response = await api.send('/markets/x/quota/3');
    expect(response.headers.get('content-security-policy')).toMatch(
      /^default-src 'none'; script-src 'self';/,
    );
    expect(response.headers.get('content-security-policy')).not.toContain('unsafe');
    const page = await response.text();
    const fromRoot = (html) => html.replaceAll('../', '');
    expect(await text('/')).toBe(fromRoot(page));
    const script = await api.send(new URL(/src="([^"]+\.js)"/.exec(page)[1], response.url).pathname);
    expect(script.headers.get('content-type')).toContain('text/javascript');
    expect((await api.send('/assets/missing.js')).status).toBe(404);
    expect(fromRoot(await text('/assets/..%2f..%2fapi%2fserver.js'))).toBe(fromRoot(page));
  });

  test('GraphiQL loads nothing from elsewhere, and its example works', async () => {
    const response = await api.send('/graphql', { headers: { accept: 'text/html' } });
    expect(response.headers.get('content-security-policy')).toMatch(
      /^default-src 'none';.* connect-src 'self';/,
    );
    expect(await response.text()).toContain(JSON.stringify(EXAMPLE));
    const [{ verdict, stableSet }] = (await api.data(EXAMPLE)).openExample.runs.nodes;
    expect([verdict, stableSet.recommended.pairs.length]).toEqual(['CERTIFIED', 6]);
  });
});

describe('docs/api.md', () => {
  const page = readFileSync(new URL('../../docs/api.md', import.meta.url), 'utf8');
  const blocks = [...page.matchAll(/```(\w+)\n(.*?)```/gs)].map(([, language, code]) => ({ language, code }));
  const ids = {};

  test('every query runs, and gives what is shown', async () => {
    const names = { createMarket: 'market', solve: 'run', submitBatch: 'batch' };
    let data;
    for (const { language, code } of blocks) {
      if (language === 'json') expect(data).toEqual(JSON.parse(code));
      if (language !== 'graphql') continue;
      const results = code.startsWith('subscription')
        ? await api.allEvents(code, ids)
        : [await (await api.post(code, ids)).json()];
      expect(results.flatMap(({ errors = [] }) => errors)).toEqual([]);
      data = results.at(-1).data;
      for (const [field, value] of Object.entries(data)) {
        expect(Object.values(value), code).not.toEqual([null]);
        if (!code.startsWith('mutation')) continue;
        ids[names[field] ?? field] = field in names ? value.id : await api.ended(value.id);
      }
    }
    expect(Object.keys(ids)).toHaveLength(7);
  });

  test.skipIf(spawnSync('curl', ['--version']).status !== 0)('every command runs', () => {
    const env = { PATH: process.env.PATH, URL: server.url, RUN: ids.run };
    const commands = blocks.filter(({ language }) => language === 'sh');
    const results = commands.map(({ code }) => spawnSync('sh', ['-ec', code], { env, encoding: 'utf8' }));
    expect(results.map(({ status, stderr }) => [status, stderr])).toEqual(commands.map(() => [0, '']));
  });
});
