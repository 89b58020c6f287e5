// How long each view of the dashboard takes to load on a large market, in a real browser. Needs `chromium`.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { startServe } from '../test/service/harness.js';
import { duration, printTable, processOf, QSTABLE, scratchFolder } from './measure.js';

const AGENTS = Number(process.env.AGENTS ?? 100_000);
const executablePath = spawnSync('which', ['chromium'], { encoding: 'utf8' }).stdout?.trim();
if (!executablePath) {
  console.log('\nThe dashboard was skipped: chromium is not installed.');
  process.exit();
}

const file = join(scratchFolder(), 'market.json');
processOf([QSTABLE, 'generate', '--left', String(AGENTS), '--list-length', '20'], { runs: 1, output: file });
const flags = ['--disable-gpu', '--disable-background-networking', '--disable-component-update'];
const [server, browser] = await Promise.all([startServe(), chromium.launch({ executablePath, args: flags })]);
try {
  const page = await browser.newPage();
  page.setDefaultTimeout(300_000);
  const link = (name) => page.getByRole('link', { name, exact: true });
  const button = (name) => page.getByRole('button', { name, exact: true }).first();
  const steps = {
    async Upload() {
      await page.getByLabel('Drop a file or two').setInputFiles(file);
      await page.waitForURL(/markets/);
    },
    async 'Solve, and show the answer'() {
      await page.getByLabel('Quota of pairs').fill(String(AGENTS >> 1));
      await button('Find the pairs').click();
      await page.getByRole('table', { name: 'Pairs', exact: true }).waitFor();
    },
    'The next page of pairs': () => button('Next').click(),
    'Who and why': () => link('Who and why').click(),
    "One person's explanation": () => page.locator('tbody a').first().click(),
    Alternatives: () => link('Alternatives').click(),
    'The next page of alternatives': () => button('Next').click(),
    Map: () => link('Map').click(),
    'What if? (three runs: ladder, solve and step)': () => link('What if?').click(),
    Certificate: () => link('Certificate').click(),
  };

  await page.goto(server.url);
  const rows = [];
  for (const [step, act] of Object.entries(steps)) {
    const began = performance.now();
    await act();
    await page.evaluate(async () => {
      const { document, requestAnimationFrame } = globalThis;
      for (let calm = 0; calm < 5; await new Promise(requestAnimationFrame)) {
        calm = document.querySelector('[aria-busy=true], progress') ? 0 : calm + 1;
      }
    });
    rows.push({ Step: step, 'Until nothing is loading or running': duration(performance.now() - began) });
    const [error] = await page.getByRole('alert').allInnerTexts();
    if (error) throw new Error(`${step}: ${error}`);
  }
  printTable(`The dashboard on ${AGENTS.toLocaleString('en')} a side, with lists of 20`, rows);
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
