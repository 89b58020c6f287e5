import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createClient } from 'graphql-ws';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { checkHost, isLocalOnly } from '../../src/api/http/origins.js';
import { readConfig } from '../../src/service/config.js';
import { freePort } from '../../src/store/embedded/cluster.js';
import { remove, startPostgres, temporaryFolder, until } from '../service/harness.js';
import { launch as launchProgram } from '../service/processes.js';
import { openRig } from '../service/rig.js';
import { download, hasChromium, launch, openTab, settled, visit } from '../web/browser.js';
import { ANA_AND_BO, clientOf } from './client.js';

const NGINX = '/usr/sbin/nginx';
const manual = readFileSync(new URL('../../docs/proxy.md', import.meta.url), 'utf8');

describe.skipIf(!existsSync(NGINX))('behind nginx, under a sub-path', () => {
  let folder, postgres, rig, server, nginx, ports, origin;

  beforeAll(async () => {
    folder = temporaryFolder();
    ports = { documented: await freePort(), other: await freePort() };
    origin = `http://127.0.0.1:${ports.documented}`;
    postgres = await startPostgres();
    rig = await openRig(postgres, null, { QSTABLE_PUBLIC_URL: `${origin}/matching` });
    [server] = await Promise.all([rig.startApi(), rig.startWorker()]);
    // The manual's block rewrites Host and takes the path off. The other drops the port and passes the path on.
    const documented = /```nginx\n(.*?)```/s.exec(manual)[1].replace('http://127.0.0.1:4000', server.url);
    const other = documented.replace(`${server.url}/;`, `${server.url}; proxy_set_header Host $host;`);
    const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
      (kind) => `${kind}_temp_path ${folder}/${kind};`,
    );
    writeFileSync(
      `${folder}/nginx.conf`,
      `daemon off; master_process off; pid ${folder}/pid; error_log stderr; events {}
       http {
         access_log off; ${paths.join(' ')}
         server { listen 127.0.0.1:${ports.documented}; ${documented} location / { return 418; } }
         server { listen 127.0.0.1:${ports.other}; ${other} location / { return 418; } }
       }`,
    );
    nginx = launchProgram(NGINX, ['-e', 'stderr', '-p', folder, '-c', `${folder}/nginx.conf`]);
    await until(() =>
      fetch(`${origin}/matching/healthz`).then(
        ({ ok }) => ok,
        () => false,
      ),
    );
  });
  afterAll(async () => {
    await Promise.all([nginx?.kill(), rig?.close()]);
    await postgres?.stop();
    remove(folder);
  });

  describe.for(['documented', 'other'])('with the %s settings', (name) => {
    const root = () => `http://127.0.0.1:${ports[name]}`;
    const api = () => clientOf(`${root()}/matching`);

    test('its own pages may call it, and others may not', async () => {
      const statusFrom = async (from) => (await api().post('{ __typename }', {}, { origin: from })).status;
      expect([await statusFrom(origin), await statusFrom('https://other.example')]).toEqual([200, 403]);
    });

    test('every download link leads to its file', async () => {
      const body = JSON.stringify(ANA_AND_BO) + ' '.repeat(2_000_000);
      const { id } = await (await api().send('/api/markets', { method: 'POST', body })).json();
      const step = await api().finish(`step(marketId: "${id}", from: 1, to: 2, proof: { skip: true })`);
      const data = await api().data(`{
        signingKey { url }
        step: run(id: "${step}") { step { downloadUrl } }
        run(id: "${await api().solve(id, 1)}") {
          bundleUrl smtLibUrl market { downloadUrl }
          stableSet { matchingsUrl groupsUrl outlookUrl recommended { downloadUrl } }
        }
      }`);
      const links = JSON.stringify(data).match(/\/[^"]+/g);
      const responses = await Promise.all(links.map((link) => fetch(new URL(link, root()))));
      expect(responses.map(({ status }) => status)).toEqual(Array(9).fill(200));
    });

    test('events arrive as they happen, over both transports', async () => {
      const marketId = await api().create(ANA_AND_BO);
      onTestFinished(await rig.holdTasks());
      const id = await rig.ask(marketId, { kind: 'solve', quota: 7 });
      const query = `subscription { run(id: "${id}") { hasEnded } }`;
      const client = createClient({
        url: `${root().replace('http', 'ws')}/matching/graphql`,
        webSocketImpl: WebSocket,
      });
      onTestFinished(() => client.dispose());
      const streams = [api().events(query), client.iterate({ query })];
      for (const events of streams) expect((await events.next()).value.data.run.hasEnded).toBe(false);
      expect((await api().data(`mutation { cancelRun(id: "${id}") { status } }`)).cancelRun.status).toBe(
        'CANCELLED',
      );
      for (const events of streams) await until(async () => (await events.next()).value.data.run.hasEnded);
    });
  });

  test('the path without its slash leads to the dashboard', async () => {
    const { headers } = await fetch(`${server.url}/matching?a=1`, { redirect: 'manual' });
    expect(headers.get('location')).toBe('/matching/?a=1');
  });

  test.skipIf(!hasChromium)('the dashboard opens a view directly, and downloads from it', async () => {
    const api = clientOf(server.url);
    const market = await api.create(ANA_AND_BO);
    await api.solve(market, 1);
    const browser = await launch();
    onTestFinished(() => browser.close());
    const { page, faults } = await openTab(browser, origin);
    await visit(page, `/matching/markets/${market}/quota/1`);
    expect(await download(page, 'Pairs (CSV)')).toContain('Ana,Xi');
    const links = await page.locator('a[href]').evaluateAll((all) => all.map(({ pathname }) => pathname));
    expect(links.filter((path) => !path.startsWith('/matching/'))).toEqual([]);
    await page.getByRole('link', { name: 'qstable', exact: true }).click();
    await settled(page);
    expect([page.url(), faults]).toEqual([`${origin}/matching/`, []]);
  });
});

test('a server that a proxy publishes needs a key, and answers to its public name', () => {
  const published = readConfig({
    QSTABLE_PUBLIC_URL: 'https://example.org:8443/',
    QSTABLE_ALLOWED_HOSTS: 'inner',
  });
  expect(isLocalOnly(published)).toBe(false);
  expect(isLocalOnly(readConfig({ QSTABLE_PUBLIC_URL: 'http://localhost:8080' }))).toBe(true);
  expect(() => checkHost({ host: 'example.org' }, published)).not.toThrow();
  expect(() => checkHost({ host: 'other.example' }, published)).toThrow('host name');
});

test.for([
  'example.org',
  'ftp://example.org',
  'https://a:b@example.org',
  'https://example.org/?x',
  'https://example.org//x',
  'https://example.org/../x',
  'https://example.org/api',
])('%s is no public URL', (url) =>
  expect(() => readConfig({ QSTABLE_PUBLIC_URL: url })).toThrow(/^QSTABLE_PUBLIC_URL /),
);
