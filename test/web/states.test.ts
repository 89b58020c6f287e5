import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { nativeOf } from '../../src/market/native.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { startServe } from '../service/harness.js';
import {
  download,
  expectUsable,
  hasChromium,
  launch,
  openTab,
  rowsOf,
  settled,
  textFile,
  visit,
} from './browser.js';

describe.skipIf(!hasChromium)('off the happy path', () => {
  let server, browser, page, faults, example;
  const main = async () => (await settled(page), page.locator('main').innerText());
  const button = (name) => page.getByRole('button', { name, exact: true });
  const choose = (...files) => page.getByLabel('Drop a file or two').setInputFiles(files);

  async function create({ left, right }) {
    const { data } = await server.graphql(
      'mutation ($input: MarketInput!) { createMarket(input: $input) { id } }',
      { input: { left, right } },
    );
    return data.createMarket.id;
  }

  /** An honest server does not refute itself, so its replies are altered on their way to the page. */
  function reportVerdict(verdict, finding) {
    return page.route('/graphql', async (route) => {
      const response = await route.fetch();
      let body = (await response.text()).replaceAll('"CERTIFIED"', `"${verdict}"`);
      if (body.includes('"claims"')) {
        const reply = JSON.parse(body);
        const { claims } = reply.data.run.certificate;
        for (const claim of claims) Object.assign(claim, finding(claim));
        body = JSON.stringify(reply);
      }
      await route.fulfill({ response, body });
    });
  }

  beforeAll(async () => {
    [server, browser] = await Promise.all([startServe(), launch()]);
    ({ page, faults } = await openTab(browser, server.url));
    await visit(page, '/');
    await button('Open the example').click();
    await button('Find the pairs').click();
    await page.getByRole('link', { name: 'See the certificate' }).waitFor();
    example = new URL(page.url()).pathname;
  });
  afterEach(async () => {
    await page.unrouteAll({ behavior: 'ignoreErrors' });
    // The browser logs each refused request itself.
    expect(faults.splice(0).filter((fault) => !fault.startsWith('Failed to load resource'))).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  test('every error in a file is shown with its row', async () => {
    await visit(page, '/');
    await choose(textFile('people.csv', 'side,name,choice 1\nmentor,Anna,Yann\nmentee,Yan,<b>Anna\n'));
    expect(await page.getByRole('alert').innerText()).toMatch(
      /2 problems[^]*"Yann"[^]*people.csv, row 2, column C[^]*<b>Anna[^]*row 3, column C/,
    );
    await expectUsable(page);
  });

  test('the option that settles an ambiguous file is offered', async () => {
    await visit(page, '/');
    await choose(textFile('a.csv', '1,2\n2,1\n'), textFile('b.csv', '2,1\n1,2\n'));
    await button('Each row is a list').click();
    await button('Continue').click();
    await page.waitForURL(/markets/);
    expect(await rowsOf(page, 'People')).toHaveLength(2);

    let release;
    const released = new Promise((resolve) => (release = resolve));
    await page.route('/api/previews', (route) => released.then(() => route.continue()), { times: 1 });
    await page.getByRole('link', { name: 'Read it differently' }).click();
    expect(await page.getByLabel('First side').isDisabled()).toBe(true);
    release();
    await page.getByLabel('First side').fill('coach');
    await page.getByLabel('Second side').fill('player');
    await button('Read again').click();
    await page.getByText('2 coaches and 2 players', { exact: true }).waitFor();
  });

  test('the sample sheet can be downloaded and read', async () => {
    await page.getByRole('link', { name: 'Rounds' }).click();
    await choose(textFile('template.csv', await download(page, 'This sheet (CSV)')));
    await page.waitForURL(/markets/);
    expect(await rowsOf(page, 'People')).toEqual([
      ['1', 'Ana', 'Yan › Xi'],
      ['2', 'Bo', 'Xi'],
    ]);
  });

  test.each([
    [
      'PARTIAL',
      'Partial proof only',
      'Undecided',
      ({ name }) => name === 'count' && { status: 'UNKNOWN', reason: 'Out of time.' },
      'Out of time.',
    ],
    [
      'REFUTED',
      'Refuted: do not use',
      'Refuted',
      // The checker's proof of the same claim must not hide it.
      ({ name, by }) =>
        name === 'count' &&
        by === 'Z3' && { status: 'REFUTED', counterexample: { pairs: [{ left: 'Amara', right: 'Uma' }] } },
      'Counterexample: Amara with Uma',
    ],
  ])('%s cannot be taken for CERTIFIED in any view', async (verdict, words, badge, finding, detail) => {
    await reportVerdict(verdict, finding);
    await visit(page, example);
    for (const view of ['The answer', 'Who and why', 'Alternatives', 'Map', 'Check', 'Certificate']) {
      await page.getByRole('link', { name: view, exact: true }).click();
      const text = (await main()).toLowerCase();
      expect(text).toContain(words.toLowerCase());
      expect(text).not.toContain('certified');
    }
    expect(await page.locator('.claims .badge').first().innerText()).toBe(badge);
    expect(await main()).toContain(detail);
    await expectUsable(page);
  });

  test('an answer can be paged and searched while its proof runs, and is unproved if that is cancelled', async () => {
    const id = await create(nativeOf(generateMarket({ left: 1500, listLength: 10 })));
    await server.graphql(
      'mutation ($id: ID!) { solve(marketId: $id, quota: 750, proof: {z3: ALWAYS, seconds: 100}) { id } }',
      { id },
    );
    await page.goto(`/markets/${id}/quota/750`);
    await page.getByText('Not proved yet').waitFor();
    await page.getByRole('status').getByText('1–20 of 750').waitFor();
    expect(await page.getByRole('progressbar').evaluate(({ value }) => value > 0 && value < 1)).toBe(true);
    await button('Cancel').click();
    await page.getByText('The proof was cancelled, so this answer is not proved').waitFor();

    const first = await rowsOf(page, 'Pairs');
    await button('Next').click();
    const second = await rowsOf(page, 'Pairs');
    expect(new Set([...first, ...second].map(String)).size).toBe(40);
    await page.getByRole('table').getByRole('link').first().click();
    await page.goBack();
    expect(await rowsOf(page, 'Pairs')).toEqual(second);
    await button('Previous').click();
    expect(await rowsOf(page, 'Pairs')).toEqual(first);
    await page.getByRole('searchbox').fill(/d\d+/.exec(second[19][0])[0]);
    await expect.poll(() => rowsOf(page, 'Pairs'), { timeout: 20_000 }).toContainEqual(second[19]);

    await page.getByRole('link', { name: 'Alternatives' }).click();
    const changes = page.locator('.alternative details').first();
    await changes.locator('summary').click();
    const [, adds, drops] = /Adds (\d+) pairs? and drops (\d+)/.exec(await changes.innerText());
    await changes.locator('h4').first().waitFor();
    expect((await changes.locator('h4').allInnerTexts()).join()).toMatch(
      new RegExp(`^Adds ${adds} pairs?,Drops ${drops} pairs?$`),
    );

    await page.getByRole('link', { name: 'Map', exact: true }).click();
    expect(await main()).toContain('Thinned to 40 × 40 squares');
    await page.getByLabel('Close up').check();
    await settled(page);
    expect(await page.locator('.chart .squares rect').count()).toBe(12 * 12);
  });

  test('a market where nobody can be hired says so', async () => {
    const id = await create({ left: [{ id: 'Ana', prefers: ['Xi'] }], right: [{ id: 'Xi', prefers: [] }] });
    await visit(page, `/markets/${id}/quota/3`);
    expect(await main()).toMatch(/3 places stay empty[^]*room for only 1 pair[^]*nobody can be matched/);
    await visit(page, `/markets/${id}/quota/3/map`);
    expect(await page.locator('.chart .sizes').textContent()).toBe('0');
  });

  test.each([
    ['/nowhere', 'There is no such page'],
    ['?matching=1-1', 'names no stable matching'],
    ['?run=none', 'no such run'],
    ['/people?side=LEFT&person=Amarra', 'Did you mean "Amara"'],
  ])('the wrong address %s is explained', async (ending, words) => {
    await visit(page, example + ending);
    expect(await main()).toContain(words);
  });

  test('a server that does not answer can be tried again', async () => {
    await page.route('/graphql', (route) => route.abort());
    await page.goto(example);
    await page.getByText('The server cannot be reached').waitFor();
    await page.unrouteAll();
    await button('Try again').click();
    expect(await rowsOf(page, 'Pairs')).toHaveLength(6);
  });

  // Last, since the server wants a key from here on.
  test('a key is asked for, and used for queries, subscriptions and downloads', async () => {
    const key = await server.createKey({ access: 'read' });
    const enter = async (text) => {
      await page.getByLabel('API key').fill(text);
      await page.keyboard.press('Enter');
    };
    await page.goto(example);
    await enter('not-a-key');
    await page.getByText('That key was not accepted').waitFor();
    await expectUsable(page);
    await enter(key);
    await page.getByRole('link', { name: 'See the certificate' }).waitFor();
    await page.reload();
    expect(await download(page, 'Pairs (CSV)')).toContain('Amara');

    await visit(page, example.replace(/\d+$/, '2'));
    expect(await page.getByRole('alert').innerText()).toMatch(/read/);
    await button('Forget key').click();
    await page.getByText('This server needs a key').waitFor();
  });
});
