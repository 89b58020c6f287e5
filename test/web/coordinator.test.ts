import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startServe } from '../service/harness.js';
import {
  download,
  expectUsable,
  hasChromium,
  hasPdfToText,
  launch,
  openTab,
  printedText,
  rowsOf,
  settled,
  textFile,
  visit,
} from './browser.js';
import { serveUnder } from './sub-path.js';

/** Everything here goes through a proxy, so an address that starts at the root is a fault in any of these tests. */
const ROOT = '/matching';

const numbered = (prefix, count) => Array.from({ length: count }, (_, at) => `${prefix}${at + 1}`);

/** Everybody agrees on the order, so at quota 30 M1 is with E1, M2 with E2, and so on. M31 lists twelve. */
const AGREED = {
  name: 'Autumn',
  left: numbered('M', 31).map((id) => ({ id, prefers: numbered('E', id === 'M31' ? 12 : 30) })),
  right: numbered('E', 30).map((id) => ({ id, prefers: numbered('M', 31) })),
};

/** Yan's two choices are tied. */
const TIED = JSON.stringify({
  name: 'Winter',
  left: ['Ana', 'Bo'].map((id) => ({ id, prefers: ['Yan'] })),
  right: [{ id: 'Yan', prefers: [['Ana', 'Bo']] }],
});

describe.skipIf(!hasChromium)("a coordinator's day, under a sub-path", () => {
  let server, proxy, browser, page, faults, example, agreed;
  const main = async () => (await settled(page), page.locator('main').innerText());
  const link = (name) => page.getByRole('link', { name, exact: true });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const open = async (name) => (await link(name).click(), settled(page));
  const reload = async () => (await page.reload(), settled(page));

  async function create(input) {
    const mutation = 'mutation ($input: MarketInput!) { createMarket(input: $input) { id } }';
    return (await server.graphql(mutation, { input })).data.createMarket.id;
  }

  async function solved(input, quota) {
    const id = await create(input);
    const mutation = `mutation ($id: ID!) { solve(marketId: $id, quota: ${quota}, proof: { z3: NEVER }) { id } }`;
    await server.graphql(mutation, { id });
    return `${ROOT}/markets/${id}/quota/${quota}`;
  }

  beforeAll(async () => {
    [server, browser] = await Promise.all([startServe(), launch()]);
    proxy = await serveUnder(ROOT, server.url);
    ({ page, faults } = await openTab(browser, proxy.origin));
    agreed = await solved(AGREED, 30);
    await visit(page, `${ROOT}/`);
    await button('Open the example').click();
    await button('Find the pairs').click();
    await link('See the certificate').waitFor();
    example = new URL(page.url()).pathname;
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), proxy?.stop(), server?.stop()]));

  test("no view uses the model's words, outside what is marked for an auditor", async () => {
    const expectPlain = async (words = /.{0,40}\b(markets?|cells?|agents?|hir(e[ds]?|ing))\b.{0,40}/gi) => {
      await settled(page);
      const text = await page.evaluate(() => {
        const body = document.body.cloneNode(true);
        for (const part of body.querySelectorAll('[data-for=auditor]')) part.remove();
        for (const part of body.querySelectorAll('*'))
          part.append(' ', part.ariaLabel ?? '', ' ', part.placeholder ?? '', ' ');
        return `${document.title} ${body.textContent}`;
      });
      expect(text).toContain('qstable');
      expect(text.match(words)).toBeNull();
    };
    await visit(page, example);
    for (const view of ['The answer', 'Alternatives', 'What if?', 'Map', 'Certificate', 'Who and why']) {
      await open(view);
      await expectPlain();
    }
    for (const person of ['Hana', 'Bruno', 'Dalia']) {
      await page.getByRole('table').getByRole('link', { name: person }).click();
      await expectPlain();
    }
    await open('Check');
    await button('Remove pair 1').click();
    await button('Check these pairs').click();
    expect(await main()).toContain('would object');
    await expectPlain();
    await button('Discard them and start again').click();
    await open('Your data');
    await button('Delete…').click();
    await expectPlain();
    // The options for reading speak of a spreadsheet's cells.
    await open('Rounds');
    await expectPlain(/.{0,40}\b(markets?|agents?|hir(e[ds]?|ing))\b.{0,40}/gi);
  });

  test('"Safe to send" holds through other views, rounds and a reload, until it is cleared', async () => {
    const tick = page.getByRole('checkbox', { name: 'Safe to send' });
    const reopen = async () => {
      await open('Your data');
      await open('The answer');
      await open('Who and why');
      await open('Hana');
    };
    await visit(page, `${example}/people?side=LEFT&person=Hana`);
    const candid = /ranked above you|outside the merit cutoff/;
    expect(await main()).toMatch(candid);
    await tick.check();
    await reopen();
    expect([await tick.isChecked(), page.url()]).toEqual([true, expect.stringContaining('discreet')]);
    await visit(page, `${agreed}/people?side=LEFT&person=M31`);
    expect(await main()).not.toMatch(candid);

    await visit(page, `${example}/people?side=LEFT&person=Hana`);
    await tick.uncheck();
    await reopen();
    expect(await main()).toMatch(candid);
  });

  describe.skipIf(!hasPdfToText)('on paper', () => {
    const names = (text, prefix) => text.match(new RegExp(`\\b${prefix}\\d+\\b`, 'g'));

    test('a letter has every choice, and nothing of anybody else', async () => {
      await visit(page, `${agreed}/people?side=LEFT&person=M31&discreet=yes`);
      const text = await printedText(page);
      expect(names(text, 'E')).toEqual(numbered('E', 12));
      expect(names(text, 'M')).toEqual(['M31']);
      expect(text).toMatch(/^Autumn M31 Not matched .* available to you\.$/);

      await open('Close the letter');
      const table = await printedText(page);
      expect([names(table, 'M'), names(table, 'E')]).toEqual([numbered('M', 31), numbered('E', 30)]);
    });

    test('a table has every row, from whichever page is on the screen, and names its search', async () => {
      await visit(page, agreed);
      await button('Next').click();
      const text = await printedText(page);
      expect(names(text.split('Who got which choice')[0], 'M')).toEqual(numbered('M', 30));
      expect(text).not.toContain('cut short');
      expect(await rowsOf(page, 'Pairs')).toHaveLength(10);

      await page.getByRole('searchbox').fill('M3');
      await expect.poll(() => rowsOf(page, 'Pairs'), { timeout: 20_000 }).toHaveLength(2);
      expect(await printedText(page)).toMatch(/Only names that contain “M3”.* M3 .* M30 /);
    });

    test('the Print button waits for the rows, and paper that lacks some says so', async () => {
      let arrive;
      const arrival = new Promise((resolve) => (arrive = resolve));
      await page.route(`${ROOT}/graphql`, async (route) => {
        if (route.request().postDataJSON().variables.first > 100) await arrival;
        await route.continue();
      });
      onTestFinished(() => (arrive(), page.unrouteAll({ behavior: 'ignoreErrors' })));
      await page.goto('about:blank');
      await page.goto(agreed);
      await button('Next').waitFor();
      expect(await printedText(page, { wait: false })).toContain('Only 20 of 30 are printed');
      await page.evaluate(() => {
        window.print = () => {
          dispatchEvent(new Event('beforeprint'));
          window.rowsPrinted = document.querySelectorAll('.pairs tbody tr').length;
          dispatchEvent(new Event('afterprint'));
        };
      });
      await button('Print').click();
      arrive();
      expect(await (await page.waitForFunction(() => window.rowsPrinted)).jsonValue()).toBe(30);
    });

    test('a huge list states its limit, on the screen and on paper', async () => {
      const left = numbered('M', 2001).map((id) => ({ id, prefers: [] }));
      await visit(page, `${ROOT}/markets/${await create({ left, right: [{ id: 'Xi', prefers: [] }] })}`);
      expect(await main()).toContain('1–15 of 2,001 · Printing gives the first 2,000');
      // Laying out fifty sheets would take seconds.
      const text = await page.evaluate(() => {
        dispatchEvent(new Event('beforeprint'));
        const { textContent } = document.querySelector('main');
        dispatchEvent(new Event('afterprint'));
        return textContent;
      });
      expect(text).toMatch(/M2000Listed nobody.*This list is cut short: only the first 2,000 of 2,001 /);
    });
  });

  test('a dark screen is dark, charts too, and paper stays light', async () => {
    /** From 0 for black to 1 for white. */
    const lightness = (selector, property) =>
      page
        .locator(selector)
        .first()
        .evaluate((element, property) => {
          const pen = document.createElement('canvas').getContext('2d');
          pen.fillStyle = getComputedStyle(element)[property];
          pen.fillRect(0, 0, 1, 1);
          return pen.getImageData(0, 0, 1, 1).data[1] / 255;
        }, property);
    const areLight = async () =>
      [
        await lightness('.card', 'backgroundColor'),
        await lightness('.chart .squares rect', 'fill'),
        await lightness('.chart .groups circle', 'fill'),
        1 - (await lightness('.chart .sizes text', 'fill')),
      ].map((value) => value > 0.5);
    await visit(page, `${example}/map`);
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await areLight()).toEqual([false, false, false, false]);
    await page.emulateMedia({ media: 'print' });
    expect(await areLight()).toEqual([true, true, true, true]);
    await page.emulateMedia({ media: null, colorScheme: 'light' });
  });

  test('edits in Check, and their verdict, last until they are discarded', async () => {
    const first = page.getByLabel('Mentee of pair 1');
    await visit(page, `${example}/check`);
    const recommended = await first.inputValue();
    await first.fill('Vikt');
    await open('Map');
    await open('Check');
    await reload();
    expect(await first.inputValue()).toBe('Vikt');
    expect(await main()).toContain('These are your own pairs');

    await page.getByLabel('Upload pairs').setInputFiles(textFile('ours.csv', 'mentor,mentee\nChen,Rosa\n'));
    await page.getByText('ours.csv').waitFor();
    await reload();
    expect(await main()).toMatch(/1 pair from ours.csv[^]*Not stable/);

    await button('Discard them and start again').click();
    await reload();
    expect(await first.inputValue()).toBe(recommended);
    expect(await main()).not.toMatch(/your own pairs|Not stable/);
  });

  test('reading again outlasts a reload, minds the seed, and leaves no silent look-alike', async () => {
    const seed = page.getByLabel('Seed', { exact: true });
    const readAgain = async () => {
      await button('Read again').click();
      await page.waitForURL(/\?read=/);
      return main();
    };
    const winters = async () => {
      const { data } = await server.graphql('{ markets { nodes { name } } }');
      return data.markets.nodes.map(({ name }) => name).filter((name) => name?.startsWith('Winter'));
    };
    const upload = async (text) => {
      await open('Rounds');
      await page.getByLabel('Drop a file or two').setInputFiles(textFile('winter.json', text));
      await page.waitForURL(/markets/);
    };
    await upload(TIED);
    await reload();
    await open('Read it differently');
    expect(await readAgain()).toContain('Nothing changed');

    await open('Read it differently');
    await page.getByLabel('Ties', { exact: true }).selectOption('lottery');
    const drawn = await seed.inputValue();
    await reload();
    expect(await seed.inputValue()).toBe(drawn);
    await expectUsable(page);
    expect(await readAgain()).toMatch(new RegExp(`replaced the earlier one[^]*the seed “${drawn}”`));
    expect(await winters()).toEqual(['Winter']);

    // Once something has been solved, the earlier reading is kept unless the coordinator says otherwise.
    await button('Find the pairs').click();
    await link('See the certificate').waitFor();
    await open('Your data');
    await open('Read it differently');
    await page.getByLabel('Ties', { exact: true }).selectOption('');
    expect(await seed.count()).toBe(0);
    expect(await readAgain()).toMatch(/still among your rounds[^]*Tied choices go by merit/);
    expect(await winters()).toEqual(['Winter (reading 2)', 'Winter']);

    await upload(TIED.replaceAll('Bo', 'Bob'));
    expect(await main()).toContain('An older round has the same name');
    const again = await link('Read it differently').getAttribute('href');
    await open('Rounds');
    expect(await page.getByText('Older, of the same name').count()).toBe(1);

    const saved = () =>
      page.evaluate(async () => {
        const done = (request) =>
          new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
        const database = await done(indexedDB.open('qstable'));
        return done(database.transaction('uploads').objectStore('uploads').count());
      });
    expect(await saved()).toBe(3);
    await visit(page, again.replace('/read-again', ''));
    await button('Delete…').click();
    await button('Delete for good').click();
    await page.waitForURL(`${ROOT}/`);
    expect(await saved()).toBe(2);
  });

  test('the answer charts who got which choice, and how full each person with seats is', async () => {
    const left = [
      { id: 'Ana', capacity: 3, prefers: ['Xi', 'Zoe', 'Yan'] },
      { id: 'Bo', prefers: ['Xi', 'Zoe'] },
      { id: 'Cy', prefers: [] },
    ];
    const right = [
      { id: 'Xi', prefers: ['Ana', 'Bo'] },
      { id: 'Yan', prefers: ['Cy', 'Ana'] },
      { id: 'Zoe', prefers: ['Bo'] },
    ];
    await visit(page, await solved({ left, right }, 3));
    const counts = async (side) =>
      (await rowsOf(page, `What ${side}-side people got`)).map(([label, , count]) => `${label}: ${count}`);
    expect(await counts('left')).toEqual([
      '1st choice: 1 25%',
      '2nd choice: 1 25%',
      '3rd choice: 1 25%',
      'Nobody: 1 25%',
    ]);
    expect(await counts('right')).toEqual([
      '1st choice: 2 67%',
      '2nd choice: 1 33%',
      '3rd choice: 0 0%',
      'Nobody: 0 0%',
    ]);
    expect(await main()).toMatch(
      /1 full, 1 partly full and 1 empty[^]*Ana\s+2 of 3\s+Cy\s+0 of 1\s+Bo\s+1 of 1/,
    );
    expect(await download(page, 'Pairs (CSV)')).toMatch(/Bo,Zoe/);
  });

  test('help is the manual, from this server, and leads back', async () => {
    await open('Help');
    expect(await page.locator('h1').innerText()).toBe('The dashboard');
    await page.waitForFunction(() => document.querySelector('main img').naturalWidth > 0);
    await expectUsable(page);
    await page.locator('main a[href^="data.html"]').first().click();
    await page.waitForURL(/help\/data\.html/);
    await open('Rounds');
    expect(await main()).toContain('Your rounds');
  });
});
