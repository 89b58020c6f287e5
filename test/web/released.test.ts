import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { quotaOf, recording, unzipped } from '../released/fixtures.js';
import { query, startPostgres, startServe } from '../service/harness.js';
import { hasChromium, launch, openTab, photograph, settled, visit } from './browser.js';

const { ids, keys } = recording('service');

describe.skipIf(!hasChromium)('what version 0.1 stored', () => {
  let postgres, server, browser, page, faults;
  const main = async () => (await settled(page), page.locator('main').innerText());
  const answer = (name) => `/markets/${ids[name].market}/quota/${quotaOf(name)}?run=${ids[name].solve}`;

  beforeAll(async () => {
    [postgres, browser] = await Promise.all([startPostgres(), launch()]);
    const url = await postgres.createDatabase();
    // Lines that start with a backslash are for psql.
    await query(url, unzipped('database.sql.gz').replace(/^\\.*$/gm, ''));
    server = await startServe({ env: { DATABASE_URL: url, QSTABLE_CONCURRENCY: '1' } });
    ({ page, faults } = await openTab(browser, server.url));
    await page.goto('/');
    await page.getByLabel('API key').fill(keys.write);
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'Your rounds' }).waitFor();
    faults.length = 0;
  });
  afterAll(async () => {
    await Promise.all([browser?.close(), server?.stop()]);
    await postgres?.stop();
  });

  test('an answer from seats is labelled, cannot be adopted, and is solved again in one click', async () => {
    await visit(page, answer('two-hired-people-object'));
    expect(await main()).toMatch(
      /An earlier version of qstable worked this answer out[^]*Ana[^]*Yan[^]*Bo[^]*Xi/,
    );
    expect(await main()).not.toMatch(/Certified|Adopt/);
    await photograph(page, '30-from-seats');
    await page.getByRole('button', { name: 'Solve again' }).click();
    await page.getByRole('link', { name: 'See the certificate' }).waitFor();
    expect(await main()).not.toContain('An earlier version');
    expect(await main()).toContain('Adopt these pairs');
    expect(faults).toEqual([]);
  });

  test('a round whose ties were broken is labelled', async () => {
    await visit(page, answer('ties-by-merit'));
    expect(await main()).toMatch(/stored this round without its ties[^]*Read the files and solve again/);
    expect(faults).toEqual([]);
  });
});
