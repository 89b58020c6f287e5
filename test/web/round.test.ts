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
const EVERYBODY = PROGRAMME.trim()
  .split('\n')
  .slice(1)
  .map((row) => row.split(',')[1]);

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
      .evaluateAll((rows) =>
        rows.map((row) => [...row.querySelectorAll('.person')].map((name) => name.innerText).join(' + ')),
      );
  }

  async function change(kind, fields) {
    await open('Changes');
    await page.getByLabel('What has changed?').selectOption({ label: kind });
    for (const [label, value] of Object.entries(fields)) {
      await page
        .locator('form.change')
        .getByLabel(new RegExp(`^${label}`))
        .fill(value);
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
  afterEach(() =>
    expect(faults.splice(0).filter((fault) => !fault.startsWith('Failed to load'))).toEqual([]),
  );
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  test(
    "the tutorial's round, from a spreadsheet to a verified bundle after a withdrawal",
    { timeout: 300_000 },
    async () => {
      await upload('spring-mentoring.csv', PROGRAMME);
      await button('Did you mean Keiko Mori?').waitFor();
      await photograph(page, '01-misspelling');
      await press('Did you mean Keiko Mori?');
      await field('Name of this round').fill('Spring mentoring');
      await settled(page);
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
      expect(await main()).toMatch(/Revision 2[^]*partner not listed[^]*the way in which ties were broken/);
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
        [expect.stringContaining('Keiko Mori'), expect.stringContaining('Aiko Sato'), 'Fixed'],
      ]);
      expect(await main()).toContain('Leaving aside the fixed pair, it is proved');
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
      await wording.fill(
        (await wording.inputValue()).replace('Thank you for taking part.', 'Questions? Call the office.'),
      );
      await page.locator('.letter').first().getByText('Questions? Call the office.').waitFor();
      await photograph(page, '08-letters', { onPaper: true });
      const letters = await download(page, 'All letters (CSV)');
      expect(letters.match(/Call the office/g)).toHaveLength(65);
      expect(letters).toMatch(
        /Aiko Sato,yes,Keiko Mori,"Dear Aiko Sato,[^"]*",aiko.sato@example.org,keiko.mori@example.org/,
      );
      if (hasPdfToText) {
        const sheets = await printedPages(page);
        expect(sheets.map((sheet) => /Dear (.*?),/.exec(sheet)[1]).toSorted()).toEqual(EVERYBODY.toSorted());
        for (const sheet of sheets)
          expect(sheet).toMatch(/^Spring mentoring Dear [^@]* Questions\? Call the office\.$/);
        expect(sheets.join()).not.toMatch(/merit|prefer/);
      }
      await expectUsable(page);

      await change('Somebody withdraws', { Name: 'Jonas Weber' });
      await button('Make this change').click();
      await button('Fill the gaps').waitFor();
      const staying = recommended.filter((pair) => !pair.startsWith('Jonas Weber'));
      expect(await main()).toMatch(
        new RegExp(
          `Keep the pairs[^]*Pairs kept\\s+${staying.length} of 20[^]*Jonas Weber has withdrawn[^]*Stay stable[^]*Pairs kept\\s+17 of 20`,
        ),
      );
      await photograph(page, '09-ways-on', { onPaper: true });
      await expectUsable(page);
      await open('Letters');
      expect(await main()).toContain('The round has changed since this decision');
      await open('Choose how to go on');

      await button('Fill the gaps').click();
      await page.getByText('The earlier pairs, with the gaps filled at quota 20').waitFor();
      await certified();
      const filled = await pairs();
      expect(filled).toHaveLength(20);
      expect(filled).toEqual(expect.arrayContaining(staying));
      expect(filled).toContain('Nikhil Shah + Ben Adler');
      expect(filled.join()).not.toContain('Jonas Weber');
      const workbook = await downloadBytes(page, 'Workbook (Excel)');
      await photograph(page, '10-gaps-filled');

      await open('See the certificate');
      expect(await main()).toMatch(
        new RegExp(
          `CERTIFIED[^]*Leaving aside the ${staying.length} fixed pairs[^]*revision 5[^]*The decision, with 20 pairs`,
        ),
      );
      const bundle = await downloadBytes(page, 'Audit bundle (JSON)');
      await photograph(page, '11-certificate', { onPaper: true });
      if (hasPdfToText) expect(await printedPages(page)).toHaveLength(1);

      await open('Changes');
      await photograph(page, '12-history');
      await page.getByRole('link', { name: 'Its proof' }).last().click();
      await heading('Certified');
      expect(await main()).toMatch(/an earlier decision[^]*revision 3[^]*Jonas Weber with/);

      await link('in the verifier').click();
      const verify = async (buffer) => {
        await page.reload();
        await page.setInputFiles('#list', {
          name: 'workbook.xlsx',
          mimeType: 'application/octet-stream',
          buffer,
        });
        await page.setInputFiles('#bundle', {
          name: 'bundle.json',
          mimeType: 'application/json',
          buffer: bundle,
        });
        return page.locator('#verdict .verdict').innerText();
      };
      await page.waitForURL(/verify\.html/);
      expect(await verify(workbook)).toMatch(
        /^Certified[^]*workbook.xlsx has exactly the pairs of the decision/,
      );
      await photograph(page, '13-verified');
      expect(await verify(firstWorkbook)).toMatch(/^Refuted[^]*Jonas Weber/);
    },
  );

  /** Two stable matchings with no quota. Zoe's choices are tied, and nobody is ranked on merit. */
  const SMALL = [
    'Role,Name,Email,Choice 1,Choice 2',
    'Mentor,Ana,ana@example.org,Xi,Yan',
    'Mentor,Bo,bo@example.org,Yan,Xi',
    'Mentor,Cy,cy@example.org,Zoe,',
    'Mentor,Di,di@example.org,Zoe,',
    'Mentee,Xi,xi@example.org,Bo,Ana',
    'Mentee,Yan,yan@example.org,Ana,Bo',
    'Mentee,Zoe,zoe@example.org,Cy; Di,',
  ].join('\n');

  test('with no quota and no merit, the page says that row order breaks ties, and draws a lottery', async () => {
    await upload('small.csv', SMALL);
    await heading('What was understood');
    expect(await main()).toMatch(
      /The order of the rows decides[^]*no column of merit for the mentors or the mentees/,
    );
    await press('Find the pairs');
    await certified();
    expect(page.url()).toMatch(/quota\/none$/);
    expect(await main()).toMatch(
      /decides who wins a tie[^]*Cy[^]*Zoe\s+gets joint 1st choice[^]*One of 2 stable/,
    );
    await photograph(page, '20-merit');

    await button('Draw the order by lottery').click();
    await page.getByText('The order was drawn by lottery').waitFor();
    await certified();
    expect(await main()).not.toContain('The order of the rows');
    await open('What if?');
    expect(await main()).toMatch(/The gentlest change from no quota to 2\s[^]*Pairs kept\s+[12] of 3/);
    await photograph(page, '21-what-if');
    await open('Your data');
    expect(await main()).toMatch(/Merit comes from a lottery.*\d{8}/);
  });

  test("an objective's matching has its own certificate, and once adopted is what every view shows", async () => {
    await open('The answer');
    const bundled = async () =>
      JSON.stringify(JSON.parse(await download(page, 'Audit bundle (JSON)')).decision.pairs);
    const isForMentors = (await pairs()).includes('Ana + Xi');
    const [objective, partner] = isForMentors ? ['Best for mentees', 'Yan'] : ['Best for mentors', 'Xi'];
    await page.getByLabel('Objective').selectOption({ label: objective });
    await settled(page);
    await open('See the certificate');
    expect(await main()).toMatch(
      new RegExp(`ordinary stability[^]*Ana with ${partner}[^]*better on the objective`),
    );
    expect(await bundled()).toContain(`["Ana","${partner}"]`);

    await open('Pairs');
    await button('Adopt these pairs').click();
    await page.getByText(`The pairs for “${objective}” with no quota`).waitFor();
    await certified();
    await open('The answer');
    expect(await pairs()).toContain(`Ana + ${partner}`);
    await open('Certificate');
    expect(await main()).toContain('The decision, with 3 pairs');
    expect(await bundled()).toContain(`["Ana","${partner}"]`);
    await open('Pairs');
    await page.getByLabel('Objective').selectOption('Recommended');
    expect(await main()).toContain('This is not the matching that you adopted');
  });

  test("a committee's unstable pairs are adopted, are never certified, and can be fixed", async () => {
    await open('Check');
    await page
      .getByLabel('Upload pairs')
      .setInputFiles(textFile('ours.csv', 'Mentor,Mentee\nAna,Zoe\nBo,Yan\n'));
    await button('Adopt them anyway').click();
    await heading('The decision: 2 pairs');
    expect(await main()).toMatch(/not stable, so they have no certificate[^]*Ana and Zoe cannot be a pair/);
    expect(await main()).not.toMatch(/certified|See the certificate/i);
    await photograph(page, '22-unstable', { onPaper: true });
    await expectUsable(page);
    await visit(page, `${new URL(page.url()).pathname}/certificate`);
    expect(await main()).not.toMatch(/certified|bundle/i);

    await open('Letters');
    expect(await main()).toContain('These pairs are not stable');
    await page.getByRole('radio', { name: 'Candid' }).check();
    expect(await main()).toMatch(/These letters tell of other people[^]*Candid letters/);
    await photograph(page, '23-candid');
    await page.getByLabel('Wording').fill('Dear {nmae}, {result} {reasons}');
    await page.getByText('There is no placeholder').waitFor();
    expect(await button('All letters (CSV)').count()).toBe(0);
    await press('Reset it');

    await open('Decision');
    await button('Fix the changed pairs and solve the rest').click();
    await certified();
    expect(await pairs()).toEqual(expect.arrayContaining(['Ana + Zoe', 'Bo + Yan']));
    await button('Adopt these pairs').click();
    await page.getByText('The recommended pairs with no quota').waitFor();
  });

  test('a latecomer, a new list and another quota lead to the ways on', async () => {
    const make = async () => {
      const before = page.url();
      await button('Make this change').click();
      await page.waitForURL((url) => url.pathname !== new URL(before).pathname);
      await settled(page);
    };
    await change('A latecomer joins', { Name: 'Eve', 'Their choices': 'Xii', Email: 'eve@example.org' });
    await press('Make this change');
    expect(await page.getByRole('alert').innerText()).toMatch(/"Xii"/);
    await photograph(page, '24-latecomer');
    await page.getByLabel(/^Their choices/).fill('Xi');
    await make();

    await page.getByLabel('What has changed?').selectOption('LIST');
    await page.getByRole('radio', { name: 'Mentee' }).check();
    await page.getByRole('combobox', { name: 'Name' }).fill('Xi');
    await expect
      .poll(() => page.getByLabel(/^Their choices/).inputValue(), { timeout: 20_000 })
      .toBe('Bo\nAna');
    await page.getByLabel(/^Their choices/).fill('Eve = Bo\nAna');
    await make();
    expect(await rowsOf(page, 'Who would move if you stay stable')).toContainEqual([
      'Comes in',
      'Eve mentor',
      'Xi',
    ]);

    await page.getByLabel('New quota').fill('5');
    await press('Compare');
    expect(await main()).toContain('choose how to go on at quota 5');
    await button('Adopt the stable pairs').click();
    await page.getByText('The stable pairs that change the least at quota 5').waitFor();
    expect(await pairs()).toContain('Eve + Xi');
    await open('Eve');
    expect(await main()).toMatch(/Eve eve@example.org[^]*You are matched with Xi/);
  });

  test('an erased person is gone from the pages and from the browser', async () => {
    const kept = () =>
      page.evaluate(async () => {
        const done = (request) =>
          new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
        const database = await done(indexedDB.open('qstable'));
        return [
          await done(database.transaction('uploads').objectStore('uploads').count()),
          JSON.stringify(sessionStorage),
        ];
      });
    const [uploads] = await kept();
    await open('Changes');
    await open('Erase a person…');
    await page.getByRole('combobox', { name: 'Name' }).fill('Ana');
    await page.getByRole('checkbox').check();
    await photograph(page, '25-erase');
    await button('Erase for good').click();
    await heading('The person has been erased');
    expect(await main()).toMatch(/What this could not reach[^]*Backups[^]*The same name is in 1 other round/);
    await photograph(page, '26-erased');
    expect(await kept()).toEqual([uploads - 1, expect.not.stringContaining('Ana')]);
    for (const step of ['Your data', 'Decision', 'Letters', 'Changes']) {
      await open(step);
      expect(await main()).not.toMatch(/\bana\b/i);
    }
  });
});
