import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { startServe } from '../service/harness.js';
import {
  download,
  downloadBytes,
  expectUsable,
  hasChromium,
  hasPdfToText,
  launch,
  openTab,
  photograph,
  printedPages,
  rowsOf,
  settled,
  textFile,
  visit,
} from './browser.js';

const PROGRAMME = readFileSync(new URL('../../examples/spring-mentoring.csv', import.meta.url), 'utf8');
const EVERYBODY = PROGRAMME.trim().split('\n').slice(1).map((row) => row.split(',')[1]);

describe.skipIf(!hasChromium)('a round, to its end', () => {
  let server, browser, page, faults;
  const main = async () => (await settled(page), page.locator('main').innerText());
  const link = (name) => page.getByRole('link', { name, exact: true });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const field = (label) => page.getByLabel(label, { exact: true });
  const open = async (name) => (await link(name).first().click(), settled(page));
  const press = async (name) => (await button(name).click(), settled(page));
  const heading = (name) => page.getByRole('heading', { name }).waitFor();
  const certified = () => link('See the certificate').waitFor();

  /** "Ana + Xi" for each row of the table. */
  async function pairs() {
    await settled(page);
    return page
      .locator('.pairs tbody tr')
      .evaluateAll((rows) => rows.map((row) => [...row.querySelectorAll('.person')].map((name) => name.innerText).join(' + ')));
  }

  async function change(kind, fields) {
    await open('Changes');
    await page.getByLabel('What has changed?').selectOption({ label: kind });
    for (const [label, value] of Object.entries(fields)) {
      await page.locator('form.change').getByLabel(label).last().fill(value);
      await settled(page);
    }
  }

  async function upload(name, text) {
    await visit(page, '/');
    await page.getByLabel('Drop a file or two').setInputFiles(textFile(name, text));
  }

  beforeAll(async () => {
    [server, browser] = await Promise.all([startServe(), launch()]);
    ({ page, faults } = await openTab(browser, server.url));
  });
  afterEach(() => expect(faults.splice(0).filter((fault) => !fault.startsWith('Failed to load'))).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  test("the tutorial's round, from a spreadsheet to a verified bundle after a withdrawal", { timeout: 300_000 }, async () => {
    await upload('spring-mentoring.csv', PROGRAMME);
    await button('Did you mean Keiko Mori?').waitFor();
    await photograph(page, '01-misspelling');
    await press('Did you mean Keiko Mori?');
    await button('Continue').click();
    await heading('What was understood');
    expect(await main()).toMatch(/25 mentors and 40 mentees[^]*with 33 places[^]*8 pairs at most/);
    expect(await page.getByRole('radio', { name: 'No quota' }).isChecked()).toBe(true);
    await page.getByLabel('Quota of pairs').fill('20');
    await photograph(page, '02-data', { onPaper: true });

    await press('Find the pairs');
    await certified();
    expect(await main()).toMatch(/12 places stay empty[^]*If either listed the other: 20 pairs/);
    expect(await pairs()).toHaveLength(8);
    await photograph(page, '03-empty-places');
    await expectUsable(page);

    await button(/Allow this.*if either listed/).click();
    await heading('One of 13 stable matchings');
    await certified();
    expect(await main()).toMatch(/Revision 2[^]*did not list them[^]*the way in which ties were broken/);
    expect(await main()).not.toContain('stay empty');
    expect(await pairs()).not.toContain('Keiko Mori + Aiko Sato');
    await photograph(page, '04-filled');

    await open('Fix or forbid a pair first');
    await page.getByRole('combobox', { name: 'Mentor' }).fill('Keiko Mori');
    await page.getByRole('combobox', { name: 'Mentee' }).fill('Aiko Sato');
    await photograph(page, '05-fix');
    await button('Make this change').click();
    await certified();
    const recommended = await pairs();
    expect(recommended).toHaveLength(20);
    expect((await rowsOf(page, 'Pairs')).filter((row) => /Fixed/.test(row))).toEqual([
      [expect.stringContaining('Keiko Mori'), expect.stringContaining('Aiko Sato')],
    ]);
    expect(await main()).toContain('The fixed pair is outside that claim');
    await photograph(page, '06-fixed', { onPaper: true });

    await button('Adopt these pairs').click();
    await heading('The decision: 20 pairs');
    await certified();
    expect(await pairs()).toEqual(recommended);
    const firstWorkbook = await downloadBytes(page, 'Workbook (Excel)');
    await photograph(page, '07-decision', { onPaper: true });
    await expectUsable(page);

    await open('Write the letters');
    const wording = page.getByLabel('Wording');
    await wording.fill((await wording.inputValue()).replace('Thank you for taking part.', 'We start on 4 March.'));
    await page.locator('.letter').first().getByText('We start on 4 March.').waitFor();
    await photograph(page, '08-letters', { onPaper: true });
    const letters = await download(page, 'All letters (CSV)');
    expect(letters.match(/We start on 4 March/g)).toHaveLength(65);
    expect(letters).toMatch(/Aiko Sato,yes,Keiko Mori,"Dear Aiko Sato,[^"]*",aiko.sato@example.org,keiko.mori@example.org/);
    if (hasPdfToText) {
      const sheets = await printedPages(page);
      expect(sheets.map((sheet) => /Dear (.*?),/.exec(sheet)[1]).toSorted()).toEqual(EVERYBODY.toSorted());
      for (const sheet of sheets) expect(sheet).toMatch(/^\S+( \S+)? Dear [^@]* We start on 4 March\.$/);
      expect(sheets.join()).not.toMatch(/merit|prefer/);
    }
    await expectUsable(page);

    await change('Somebody withdraws', { Name: 'Alma Reyes' });
    await button('Make this change').click();
    await button('Fill the gaps').waitFor();
    const staying = recommended.filter((pair) => !pair.startsWith('Alma Reyes'));
    expect(await main()).toMatch(new RegExp(`Keep the pairs[^]*Pairs kept\\s+${staying.length} of 20[^]*Alma Reyes has withdrawn[^]*Stay stable`));
    await photograph(page, '09-ways-on', { onPaper: true });
    await expectUsable(page);
    await open('Letters');
    expect(await main()).toContain('The round has changed since these pairs were adopted');
    await open('Choose how to go on');

    await button('Fill the gaps').click();
    await page.getByText('The earlier pairs, with the gaps filled at quota 20').waitFor();
    await certified();
    const filled = await pairs();
    expect(filled).toHaveLength(20);
    expect(filled).toEqual(expect.arrayContaining(staying));
    expect(filled.join()).not.toContain('Alma Reyes');
    const workbook = await downloadBytes(page, 'Workbook (Excel)');
    await photograph(page, '10-gaps-filled');

    await open('See the certificate');
    expect(await main()).toMatch(new RegExp(`CERTIFIED[^]*The ${staying.length} fixed pairs are outside[^]*revision 5[^]*The decision, with 20 pairs`));
    const bundle = await downloadBytes(page, 'Audit bundle (JSON)');
    await photograph(page, '11-certificate', { onPaper: true });
    if (hasPdfToText) expect(await printedPages(page)).toHaveLength(1);

    await open('Changes');
    await photograph(page, '12-history');
    await page.getByRole('link', { name: 'Its proof' }).last().click();
    await heading('Certified');
    expect(await main()).toMatch(/an earlier decision[^]*revision 3[^]*Alma Reyes with/);

    await link('in the verifier').click();
    const verify = async (buffer) => {
      await page.reload();
      await page.setInputFiles('#list', { name: 'workbook.xlsx', mimeType: 'application/octet-stream', buffer });
      await page.setInputFiles('#bundle', { name: 'bundle.json', mimeType: 'application/json', buffer: bundle });
      return page.locator('#verdict .verdict').innerText();
    };
    await page.waitForURL(/verify\.html/);
    expect(await verify(workbook)).toMatch(/^Certified[^]*workbook.xlsx has exactly the pairs of the decision/);
    await photograph(page, '13-verified');
    expect(await verify(firstWorkbook)).toMatch(/^Refuted[^]*Alma Reyes/);
  });
});
