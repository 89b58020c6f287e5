import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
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

const HOSTILE = '<img src=x onerror=alert(1)>';

/** The paper's Example 14, with d1 to d3 as tutors and e1 to e4 as pupils. */
const TUTORS = `name,choice 1,choice 2\nAna,Zed,Wim\nBo,Yan,\n${HOSTILE},Xi,\n`;
const PUPILS = `name,choice 1,choice 2\nWim,Ana,\nXi,${HOSTILE},\nYan,Bo,\nZed,Ana,Bo\n`;

describe.skipIf(!hasChromium)('from a spreadsheet to a certificate', () => {
  let server, browser, page, faults, market;
  const main = async () => (await settled(page), page.locator('main').innerText());
  const link = (name) => page.getByRole('link', { name, exact: true });
  const button = (name) => page.getByRole('button', { name, exact: true });

  beforeAll(async () => {
    [server, browser] = await Promise.all([startServe(), launch()]);
    ({ page, faults } = await openTab(browser, server.url));
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  test('two dropped files are read, and what was understood is shown before solving', async () => {
    const policy = (await page.goto('/')).headers()['content-security-policy'];
    expect(policy).toContain("default-src 'none'");
    expect(policy).not.toMatch(/unsafe|\*/);
    await expectUsable(page);
    const dataTransfer = await page.evaluateHandle(
      (files) => {
        const transfer = new DataTransfer();
        for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
        return transfer;
      },
      { 'tutors.csv': TUTORS, 'pupils.csv': PUPILS },
    );
    await page.getByText('Drop a file or two').dispatchEvent('drop', { dataTransfer });
    await page.waitForURL(/markets/);
    market = new URL(page.url()).pathname;

    expect(await main()).toMatch(/3 tutors and 4 pupils[^]*Merit comes from the order[^]*1 warning/);
    expect(await rowsOf(page, 'People')).toEqual([
      ['1', 'Ana', 'Zed › Wim'],
      ['2', 'Bo', 'Yan'],
      ['3', HOSTILE, 'Xi'],
    ]);
    expect(await main()).toContain('Nothing has been solved yet');
    await expectUsable(page);
  });

  test('the answer has the pairs with their ranks, the outlook, objectives and downloads', async () => {
    await page.getByLabel('Quota of pairs').fill('2');
    await button('Find the pairs').click();
    await link('See the certificate').waitFor();
    expect(await rowsOf(page, 'Pairs')).toEqual([
      ['Merit rank 1 Ana gets 2nd choice', 'Merit rank 1 Wim gets 1st choice'],
      ['Merit rank 2 Bo gets 1st choice', 'Merit rank 3 Yan gets 1st choice'],
    ]);
    expect(await main()).toMatch(
      /One of 3 stable matchings[^]*Always matched\s+1 person\s+Ana\s+Sometimes matched\s+6 people[^]*Never matched\s+nobody/,
    );
    expect(await download(page, 'Pairs (CSV)')).toMatch(/Ana,Wim[^]*Bo,Yan/);
    expect(await download(page, 'Who is matched (CSV)')).toMatch(/Ana.*always/i);
    await expectUsable(page);

    await page.getByLabel('Objective').selectOption('Best for tutors');
    expect((await rowsOf(page, 'Pairs'))[0][1]).toContain('Zed');
    await page.goBack();
    expect((await rowsOf(page, 'Pairs'))[0][1]).toContain('Wim');
  });

  test('alternatives are marked against the recommendation, and one can be taken to other views', async () => {
    await link('Alternatives').click();
    await expectUsable(page);
    const last = page.locator('.alternative').last();
    expect(await last.locator('h4, li').allTextContents()).toEqual([
      'Adds 1 pair',
      `${HOSTILE} with Xi`,
      'Drops 1 pair',
      'Bo with Yan',
    ]);
    await last.getByRole('link').click();
    await page.getByRole('table').getByRole('link', { name: HOSTILE }).click();
    await page.reload();
    await settled(page);
    expect(await page.getByRole('region', { name: 'Explanation' }).innerText()).toMatch(
      /^<img[^]*Matched in the alternative that you chose/,
    );
    expect(await page.locator('main img').count()).toBe(0);
  });

  test('a person is found and explained by keyboard alone', async () => {
    await visit(page, `${market}/quota/2`);
    const tabTo = async (target) => {
      await target.waitFor();
      await settled(page);
      for (let presses = 0; presses < 40; presses++) {
        await page.keyboard.press('Tab');
        if (await target.evaluate((element) => element === document.activeElement)) return;
      }
      throw new Error('The Tab key never got there.');
    };
    await tabTo(link('Who and why'));
    await page.keyboard.press('Enter');
    await tabTo(page.getByRole('radio', { name: 'Both sides' }));
    await page.keyboard.press('ArrowRight');
    expect(await rowsOf(page, 'Who is matched')).toHaveLength(3);
    await tabTo(page.getByRole('searchbox'));
    await page.keyboard.type('an');
    await expect
      .poll(() => rowsOf(page, 'Who is matched'), { timeout: 20_000 })
      .toEqual([['Ana', 'Tutor 1', 'Always matched']]);
    await tabTo(link('Ana'));
    await page.keyboard.press('Enter');
    expect(await main()).toMatch(/Why not a higher choice\?\s+1st choice: Zed\s+.*cutoff/);
    expect(await page.locator(':focus').innerText()).toBe('Ana');
    await expectUsable(page);

    await tabTo(page.getByRole('checkbox', { name: 'Safe to send' }));
    await page.keyboard.press('Space');
    expect(await main()).toContain('Zed (your 1st choice) was not available to you');
  });

  test('a change of quota is charted, with who comes in and who leaves', async () => {
    await visit(page, `${market}/quota/2/what-if`);
    expect(await rowsOf(page, 'Who is affected')).toEqual([
      ['Comes in', `${HOSTILE} tutor`, 'Xi'],
      ['Comes in', 'Xi pupil', HOSTILE],
    ]);
    expect(await main()).toMatch(
      /From a quota of 3 on[^]*Still stable\s+0\s+No longer stable\s+3\s+Newly stable\s+2/,
    );
    await page.getByText('The figures as a table').click();
    expect((await rowsOf(page, 'Each quota')).map((row) => row.slice(0, 3).join())).toEqual([
      '1,1,2',
      '2,2,3',
      '3,3,2',
      '4,3,2',
    ]);
    await expectUsable(page);

    await page.getByRole('img', { name: 'Places filled' }).locator('[aria-label=rect] > *').first().click();
    await page.waitForURL(/to=1/);
    expect(await rowsOf(page, 'Who is affected')).toEqual([
      ['Leaves', 'Bo tutor', 'was Yan'],
      ['Leaves', 'Yan pupil', 'was Bo'],
    ]);
  });

  test('the map draws Example 14', async () => {
    await visit(page, `${market}/quota/1/map`);
    const corners = () => rowsOf(page, 'Maximal pairs');
    expect((await page.locator('.chart .sizes text').allTextContents()).join('')).toBe('111111221233');
    expect(await corners()).toEqual([
      ['#1 Ana', '#3 Yan'],
      ['#2 Bo', '#2 Xi'],
      [`#3 ${HOSTILE}`, '#1 Wim'],
    ]);
    expect(await page.locator('.chart .maximal path').count()).toBe(3);
    expect(await page.locator('.chart .groups circle').count()).toBe(2);
    await expectUsable(page);

    await page.locator('.chart .groups circle').last().click();
    await page.waitForURL(/matching=/);
    expect(await corners()).toEqual([['#1 Ana', '#4 Zed']]);
  });

  test('a matching is checked as it is edited or uploaded', async () => {
    await visit(page, `${market}/quota/2/check`);
    await button('Check these pairs').click();
    expect(await main()).toContain('Stable: nobody has grounds to object');

    await page.getByLabel('Pupil of pair 2').fill('Yann');
    expect(await main()).not.toContain('Stable: nobody');
    await page.keyboard.press('Enter');
    expect(await main()).toMatch(/Pair 2, pupil\s+.*Yann.*Yan/);

    await page
      .getByLabel('Upload pairs')
      .setInputFiles(textFile('committee.csv', `tutor,pupil\nBo,Yan\n${HOSTILE},Xi\n`));
    await page.getByText('committee.csv').waitFor();
    expect(await main()).toMatch(/Not stable: 1 pair would object[^]*Ana and Wim/);
    expect(await page.getByLabel('Tutor of pair 2').inputValue()).toBe(HOSTILE);
    await expectUsable(page);
  });

  test('the certificate prints on one page, and its bundle can be downloaded', async () => {
    await visit(page, `${market}/quota/2/certificate`);
    expect(await page.locator('.verdict h2').innerText()).toBe('CERTIFIED');
    expect(await page.locator('.claims .badge').allInnerTexts()).toEqual(Array(9).fill('Proved'));
    expect(await main()).toMatch(/The recommended matching[^]*Pairs\s+Ana with Wim; Bo with Yan/);
    // Every claim of a solve has plain words above its exact statement.
    expect((await page.locator('.claims .meaning').allInnerTexts()).join()).not.toMatch(
      /cutoff|group|pairwise|maximal|exactly/,
    );
    expect(JSON.parse(await download(page, 'Audit bundle (JSON)')).quota).toBe(2);
    for (const format of ['A4', 'Letter']) {
      expect((await page.pdf({ format })).toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(1);
    }
    await expectUsable(page);
  });

  test('the market and its runs are listed until it is deleted', async () => {
    await visit(page, '/');
    expect(await main()).toMatch(/3 tutors and 4 pupils[^]*From quota 2 to 1/);
    await page.locator(`a[href="${market}"]`).click();
    await settled(page);
    expect(await link('The answer').getAttribute('href')).toMatch(/quota\/\d$/);
    await button('Delete…').click();
    await button('Delete for good').click();
    await page.waitForURL('/');
    expect(await main()).not.toContain('3 tutors');
    await visit(page, `${market}/quota/2/map`);
    expect(await main()).toContain('There is no such round');
  });
});
