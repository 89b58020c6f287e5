// The built page, opened from disk in a browser that has no network.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { bundleHash, signBundle } from '../../src/certificate/bundle.js';
import { generateSigningKey, readSigningKey } from '../../src/certificate/signing.js';
import { bundleFile } from '../certificate/answers.js';
import { csvOf, workbookOf } from '../market/files.js';
import { marketOf } from '../markets.js';
import { DESKTOP, expectUsable, hasChromium, launch } from '../web/browser.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const native = {
  sides: { left: 'Mentor', right: 'Mentee' },
  fixed: [['Cy', MARKUP]],
  left: [
    { id: 'Ana', prefers: ['Yan'] },
    { id: 'Bo', prefers: [['Zoë', 'Yan']], capacity: 3 },
    { id: 'Cy', prefers: [] },
  ],
  right: [
    { id: 'Zoë', prefers: ['Bo'] },
    { id: 'Yan', prefers: ['Bo', 'Ana'] },
    { id: MARKUP, prefers: [] },
  ],
};
const PAIRS = [
  ['Bo', 'Zoë'],
  ['Bo', 'Yan'],
  ['Cy', MARKUP],
];
const TURNED = [['Mentee', 'Mentor'], ...PAIRS.map(([mentor, mentee]) => [mentee, mentor])];

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const [key, otherKey] = [0, 1].map(() => readSigningKey(generateSigningKey(), 'key'));

describe.skipIf(!hasChromium)('the verifier', () => {
  const faults = [];
  let folder, browser, page, signed;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'qstable-verifier-'));
    const file = join(folder, 'verify.html');
    execFileSync(process.execPath, [pathOf('../../src/verifier/build.js'), file]);
    signed = await bundleFile(marketOf(native), 3, key);
    browser = await launch();
    page = await browser.newPage({ offline: true, viewport: DESKTOP });
    await page.goto(pathToFileURL(file).href);
    page.on('console', (message) => faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(String(error)));
    page.on('request', (request) => request.url().startsWith('blob:') || faults.push(request.url()));
  });

  afterEach(() => expect(faults.splice(0)).toEqual([]));

  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  /** The text of the verdict on a bundle and, each as [name, content], a list and a key. */
  async function verdictOn(bundle, { list, key } = {}) {
    const files = ([name, content]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
    await page.setInputFiles('#bundle', []);
    await page.setInputFiles('#list', list ? files(list) : []);
    await page.setInputFiles('#key', key ? files(key) : []);
    await page.setInputFiles('#bundle', files(['bundle.json', bundle]));
    return page.locator('#verdict .verdict').innerText();
  }

  const changed = (change, finish = (bundle) => bundle) => {
    const bundle = JSON.parse(signed);
    change(bundle);
    return JSON.stringify(finish(bundle));
  };
  const rehashed = (bundle) => ({ ...bundle, hash: bundleHash(bundle) });
  const signedAgain = (bundle) => signBundle(rehashed(bundle), key);

  test('shows a true decision with its sides and quota, and says what was left unchecked', async () => {
    const verdict = await verdictOn(signed);
    expect(verdict).toMatch(/^Certified[^]*Add the published list[^]*Add the institution's public key/);
    const decision = page.locator('section', { has: page.getByRole('heading', { name: 'The decision' }) });
    expect(await decision.innerText()).toMatch(/Mentor and Mentee[^]*At most 3 pairs/);
    expect(await decision.locator('th').allInnerTexts()).toEqual(['Mentor', 'Mentee', 'Note']);
    expect(await decision.locator('td').allInnerTexts()).toEqual(
      PAIRS.flatMap((pair) => [...pair, pair[0] === 'Cy' ? 'Fixed in advance' : '']),
    );
    await expectUsable(page);
  });

  test('shows a decision that has no quota, and one that is not signed', async () => {
    const verdict = await verdictOn(await bundleFile(marketOf(native), null));
    expect(verdict).toMatch(/^Certified[^]*It is not signed/);
    expect(await page.innerText('#report')).toContain('None (ordinary stability)');
  });

  test.each([
    ['list.csv', csvOf(TURNED)],
    ['western.csv', Buffer.from(csvOf(TURNED, ';', '\r\n'), 'latin1')],
    ['unicode.txt', Buffer.from(`\ufeff${csvOf(TURNED, '\t')}`, 'utf16le')],
    ['list.csv.gz', gzipSync(csvOf(TURNED))],
    ['list.xlsx', workbookOf({ Pairs: TURNED })],
    ['list.json', JSON.stringify({ pairs: PAIRS })],
  ])('holds the decision to %s', async (name, content) => {
    const verdict = await verdictOn(signed, { list: [name, content], key: ['key.pem', key.publicKey] });
    expect(verdict).toMatch(/^Certified/);
    expect(verdict).toContain(`${name} has exactly the pairs of the decision.`);
    expect(verdict).toContain('signed with the key in key.pem');
  });

  test('refutes another list, and starts again when that is removed', async () => {
    const list = ['list.csv', csvOf([TURNED[0], ['Yan', 'Ana'], ...TURNED.slice(3)])];
    expect(await verdictOn(signed, { list })).toMatch(/^Refuted[^]*adds 1 pair: "Ana" with "Yan"/);
    await expectUsable(page);
    await page.getByRole('button', { name: 'Remove the list' }).click();
    expect(await page.locator('#verdict .verdict').innerText()).toMatch(/^Certified/);
  });

  test.each([
    ['an edit', () => changed((bundle) => (bundle.quota = 4)), 'bundle-hash'],
    [
      'an edit with a new hash',
      () => changed((bundle) => bundle.notes.push('x'), rehashed),
      'bundle-signature',
    ],
    [
      'another signer',
      () =>
        changed(
          () => {},
          (bundle) => signBundle(bundle, otherKey),
        ),
      'bundle-signature',
    ],
    [
      'an unstable decision',
      () => changed(({ decision }) => (decision.pairs[1][0] = 'Ana'), signedAgain),
      'decision',
    ],
    ['a false count', () => changed(({ result }) => (result.count = '2'), signedAgain), 'count'],
  ])('refutes %s', async (_, forged, claim) => {
    const verdict = await verdictOn(forged(), { key: ['key.pem', key.publicKey] });
    expect(verdict).toMatch(/^Refuted/);
    expect(verdict).toContain(` (${claim})`);
    expect(await page.innerText('#report')).toContain('The decision that the bundle claims');
  });

  test.each([
    ['version 1', readFileSync(pathOf('../fixtures/bundle-v1.json')), {}, 'run "qstable verify"'],
    ['a file that is no bundle', '{}', {}, 'bundle.json: This is not an audit bundle'],
    [
      'a file that is no key',
      null,
      { key: ['key.pem', 'hello'] },
      'key.pem: This is not an Ed25519 public key',
    ],
    ['a broken workbook', null, { list: ['list.xlsx', 'PK\x03\x04'] }, 'list.xlsx: The workbook is damaged'],
  ])('gives no verdict on %s, and says why', async (_, bundle, others, words) => {
    const verdict = await verdictOn(bundle ?? signed, others);
    expect(verdict).toMatch(/^Nothing was checked/);
    expect(verdict).toContain(words);
    expect(await page.innerText('#report')).toBe('');
  });

  test('can make no connection, from the page or from a worker', async () => {
    // A data: address needs no network, so only the policy can be what stops it.
    const outcomes = await page.evaluate(async () => {
      const attempt = () =>
        fetch('data:,x').then(
          () => 'reached',
          () => 'blocked',
        );
      const worker = new Worker(
        URL.createObjectURL(new Blob([`(${attempt})().then((said) => postMessage(said))`])),
      );
      return Promise.all([
        new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data))),
        attempt(),
      ]);
    });
    expect(outcomes).toEqual(['blocked', 'blocked']);
    expect(faults.splice(0).join()).toContain('Content Security Policy');
  });
});
