import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { workbookOf } from '../market/files.js';
import { startServe } from '../service/harness.js';
import { download, expectUsable, hasChromium, launch, openTab, settled, textFile, visit } from './browser.js';

const sample = (path) =>
  readFileSync(new URL(`../fixtures/inputs/programmes/${path}`, import.meta.url), 'utf8');
const KINDS = JSON.parse(sample('expected.json'));
const kind = (name) => KINDS.find((each) => each.name === name);
const filesOf = (name) => kind(name).files.map((file) => textFile(file, sample(`${name}/${file}`)));

describe.skipIf(!hasChromium)('settling how files are read', () => {
  let server, browser, page, faults;
  const main = async () => (await settled(page), page.locator('main').innerText());
  const button = (name) => page.getByRole('button', { name, exact: true });
  const field = (label) => page.getByLabel(label, { exact: true });
  const press = async (name) => (await button(name).click(), settled(page));
  const pick = async (label, words) => (await field(label).selectOption({ label: words }), settled(page));
  const command = async () => (await settled(page), page.locator('code').innerText());

  async function drop(files) {
    await visit(page, '/');
    await page.getByLabel('Drop a file or two').setInputFiles(files);
    await page
      .getByRole('heading', { name: /^(Check how your files were read|What was understood)$/ })
      .waitFor();
  }

  /** The hash covers the people, their order, their lists and capacities, and the rules. */
  async function expectStored(market, action = 'Continue') {
    await button(action).click();
    await page.getByRole('heading', { name: 'What was understood' }).waitFor();
    const id = /markets\/([^/?]+)/.exec(page.url())[1];
    const stored = await server.graphql('query ($id: ID!) { market(id: $id) { hash } }', { id });
    const meant = await server.graphql(
      'mutation ($text: String!) { readMarket(files: [{ name: "meant.json", text: $text }]) { hash } }',
      { text: JSON.stringify(market) },
    );
    expect(stored.data.market.hash).toBe(meant.data.readMarket.hash);
  }

  beforeAll(async () => {
    [server, browser] = await Promise.all([startServe(), launch()]);
    ({ page, faults } = await openTab(browser, server.url));
  });
  // The browser logs each refused request itself.
  afterEach(() =>
    expect(faults.splice(0).filter((fault) => !fault.startsWith('Failed to load'))).toEqual([]),
  );
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  test('a misspelt name is corrected, taken back, and corrected again from the keyboard', async () => {
    await drop(filesOf('misspelt-name'));
    expect(await main()).not.toContain('--');
    await expectUsable(page);
    await press('Did you mean Ravi?');
    expect(await command()).toBe('qstable solve mentors.csv mentees.csv --rename Ravii=Ravi');
    await expectUsable(page);
    await press('Undo: “Ravii” is read as “Ravi”');
    expect(await button('Continue').getAttribute('aria-disabled')).toBe('true');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    expect(await main()).toContain('Ready: 4 mentors and 4 mentees');
    await expectStored(kind('misspelt-name').market);
  });

  test('a name like nobody’s is given to the person who was meant', async () => {
    const misspelt = filesOf('misspelt-name');
    await drop(
      misspelt.map(({ name, buffer }) => textFile(name, String(buffer).replace('Ravii', 'the tall one'))),
    );
    await pick('Who was meant by the tall one?', 'Ravi');
    await press('Use this name');
    await expectStored(kind('misspelt-name').market);
  });

  test.each([
    ['did-not-answer-dropped', () => press('Leave them out')],
    ['answered-twice-last-counts', () => press('Use the later answer')],
    ['one-side-ranks-names-only', () => field('Seats for each of them').fill('2')],
    ['veto-column', () => pick('Who can be paired', 'Anybody, unless one refuses the other')],
  ])('%s is settled on the page', async (name, settle) => {
    await drop(filesOf(name));
    await settle();
    await settled(page);
    await expectStored(kind(name).market);
  });

  test('the words of a scale are put in order', async () => {
    await drop(filesOf('word-ratings'));
    await press('Best first: Great, Good, Fair');
    await press('Move up Fair');
    expect(await command()).toContain('--scale Great,Fair,Good');
    await press('Move up Good');
    await expectStored(kind('word-ratings').market);
  });

  test('a column is given a role, and a file of pairs is added', async () => {
    await drop(filesOf('odd-capacity-header'));
    expect(await main()).toContain('Carried along: numberOfPos');
    await pick('Role of numberOfPos in mentors.csv', 'Capacity');
    expect(await main()).toContain('Used: Name, numberOfPos');
    await page
      .getByLabel('Add another file')
      .setInputFiles(textFile('ours.csv', 'mentor,mentee\nIlse,Wren\n'));
    await press('These pairs are fixed');
    expect(await command()).toBe(
      "qstable solve mentors.csv mentees.csv --fixed ours.csv --column 'mentors.csv!B=capacity'",
    );
    await press('Remove ours.csv');
    expect(await command()).not.toContain('ours.csv');
  });

  test('clean files go straight through, and are read again on the same page', async () => {
    await drop(filesOf('either-may-ask'));
    await page.getByRole('link', { name: 'Read it differently' }).click();
    await pick('Merit', 'A merit column, or else a lottery');
    expect(await command()).toMatch(/--seed \d{8} --merit lottery$/);
    await page.getByRole('button', { name: 'Undo: Merit' }).click();
    await pick('Who can be paired', 'If the mentor listed the mentee');
    await press('Swap the sides');
    expect(await command()).toMatch(/mentees.csv --acceptable right --left-side mentees$/);
    await press('Swap the sides');
    await pick('Who can be paired', 'If at least one listed the other');
    await expectStored(kind('either-may-ask').market, 'Read again');
  });

  test('a table that is not recognised is read once its columns have roles', async () => {
    const rows = ['wer,wen,Punkte,zurück', 'Ana,Xi,3,1', 'Ana,Yan,5,2', 'Bo,Xi,4,2'];
    await drop([textFile('paare.csv', rows.join('\n'))]);
    expect(await main()).not.toContain('--');
    const roles = { wer: 'Name', wen: 'The partner', Punkte: 'The rating', zurück: 'The rating back' };
    for (const [column, role] of Object.entries(roles)) await pick(`Role of ${column} in paare.csv`, role);
    await expectStored({
      left: [
        { id: 'Ana', prefers: ['Yan', 'Xi'] },
        { id: 'Bo', prefers: ['Xi'] },
      ],
      right: [
        { id: 'Xi', prefers: ['Bo', 'Ana'] },
        { id: 'Yan', prefers: ['Ana'] },
      ],
    });
  });

  test('a sheet too many is left out', async () => {
    const sheet = (...rows) => [['name', 'choice 1'], ...rows];
    const sheets = {
      Mentors: sheet(['Ana', 'Xi']),
      Old: sheet(['Cem', 'Xi']),
      Mentees: sheet(['Xi', 'Ana']),
    };
    await drop([textFile('book.xlsx', await workbookOf(sheets))]);
    await press('Leave out “Old”');
    expect(await command()).toBe('qstable solve book.xlsx --sheet Mentors --sheet Mentees');
  });

  test('an encoding is typed beside the problem that asks for it', async () => {
    const text = 'side,name,choice 1\na,\x8dubo,Xi\nb,Xi,\x8dubo\n';
    await drop([textFile('people.csv', Buffer.from(text, 'latin1'))]);
    await page.getByRole('alert').getByLabel('Text encoding').fill('windows-1250');
    await press('Try this');
    await expectStored({ left: [{ id: 'Ťubo', prefers: ['Xi'] }], right: [{ id: 'Xi', prefers: ['Ťubo'] }] });
  });

  test('a round with a decision is never replaced by reading it again', async () => {
    await drop(filesOf('count-then-lists'));
    const id = /markets\/([^/?]+)/.exec(page.url())[1];
    await page.getByRole('link', { name: 'Read it differently' }).click();
    await field('Name of this round').fill('Again');
    expect(await page.getByRole('radio', { name: 'Replace it' }).isChecked()).toBe(true);
    const adopted = await server.graphql(
      'mutation ($id: ID!) { adopt(marketId: $id, quota: 2, pairs: [{ left: "Ilse", right: "Tove" }]) { id } }',
      { id },
    );
    expect(adopted.errors).toBeUndefined();
    await press('Read again');
    expect(await main()).toContain('The earlier reading was kept');
    await visit(page, `/markets/${id}/read-again`);
    expect(await main()).toContain('so it stays as it is');
    expect(await page.getByRole('radio').count()).toBe(0);
  });

  test('what the model cannot express is explained, and templates are offered', async () => {
    await drop(filesOf('three-sizes'));
    expect(await main()).toMatch(/students, projects and supervisors[^]*1 problem left/);
    await page.getByText('Templates to fill in').click();
    const templates = [];
    for (const name of ['students.csv', 'places.csv'])
      templates.push(textFile(name, await download(page, name)));
    await drop(templates);
    expect(await main()).toContain('4 students and 3 workshops');
  });
});
