import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';

const findProgram = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
const executablePath = findProgram('chromium');

export const hasChromium = executablePath !== undefined;
export const hasPdfToText = findProgram('pdftotext') !== undefined;
export const DESKTOP = { width: 1280, height: 860 };
export const PHONE = { width: 360, height: 740 };

export function launch() {
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath, args });
}

/** A new tab. `faults` gathers its console errors and warnings, exceptions, dialogs, policy violations and requests to other sites. */
export async function openTab(browser, baseURL) {
  // Without a GPU a spinner takes a core, and axe-core could measure contrast halfway through a fade.
  const page = await browser.newPage({ baseURL, viewport: DESKTOP, reducedMotion: 'reduce' });
  page.setDefaultTimeout(40_000);
  const faults = [];
  page.on(
    'console',
    (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()),
  );
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on('request', (request) => new URL(request.url()).origin !== baseURL && faults.push(request.url()));
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) => console.error(`CSP: ${event.violatedDirective}`)),
  );
  return { page, faults };
}

/** Waits until nothing has been loading or running for several frames, since one query's end can start the next. */
export function settled(page) {
  return page.evaluate(async () => {
    for (let calm = 0; calm < 5;) {
      await new Promise(requestAnimationFrame);
      calm =
        document.querySelector('h1') && !document.querySelector('[aria-busy=true], progress') ? calm + 1 : 0;
    }
  });
}

export async function visit(page, path) {
  await page.goto(path);
  await settled(page);
}

function axeFindings(page, options) {
  return page.evaluate(async (options) => {
    const { violations } = await window.axe.run({ resultTypes: ['violations'], ...options });
    return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  }, options);
}

/** No finding of axe-core's at desktop width, none of contrast in the dark, and no sideways scrolling on a phone. */
export async function expectUsable(page) {
  await settled(page);
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  expect(await axeFindings(page, {})).toEqual([]);
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await axeFindings(page, { runOnly: ['color-contrast', 'link-in-text-block'] })).toEqual([]);
  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize(PHONE);
  await settled(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(PHONE.width);
  await page.setViewportSize(DESKTOP);
  await settled(page);
}

/** The text of each cell, row by row. */
export async function rowsOf(page, table) {
  await settled(page);
  return page
    .getByRole('table', { name: table, exact: true })
    .locator('tbody tr')
    .evaluateAll((rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.innerText.replace(/\s+/g, ' '))),
    );
}

/** The words on the paper, when the page is printed from the browser's menu. */
export async function printedText(page, { wait = true } = {}) {
  if (wait) await settled(page);
  const input = await page.pdf({ format: 'A4' });
  return execFileSync('pdftotext', ['-raw', '-', '-'], { input, encoding: 'utf8' })
    .replace(/\s+/g, ' ')
    .trim();
}

export async function downloadBytes(page, button) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: button }).click(),
  ]);
  return readFile(await file.path());
}

export async function download(page, button) {
  return (await downloadBytes(page, button)).toString();
}

/** The words on each sheet of paper. */
export async function printedPages(page) {
  await settled(page);
  const input = await page.pdf({ format: 'A4' });
  const text = execFileSync('pdftotext', ['-raw', '-', '-'], { input, encoding: 'utf8' });
  return text
    .split('\f')
    .slice(0, -1)
    .map((sheet) => sheet.replace(/\s+/g, ' ').trim());
}

/** With SCREENSHOTS set to a folder, saves a picture of the page there, and a PDF file of it if asked. */
export async function photograph(page, name, { onPaper = false } = {}) {
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  await settled(page);
  await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
  if (onPaper) await page.pdf({ path: join(folder, `${name}.pdf`), format: 'A4' });
}

export const textFile = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
