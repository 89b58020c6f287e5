import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { doubling } from '../markets.js';
import { workbench } from './command.js';

const { inProcess, write, read, path } = workbench();
const native = { ...doubling(4), quota: 4, sides: { left: 'tutor', right: 'pupil' } };
const market = write('market.json', native);
const FAST = ['--z3', 'never'];
const pairsBy = (mask) => [0, 1, 2, 3].map((d) => [`d${d + 1}`, `e${(d ^ mask) + 1}`]);
const names = ({ claims }) => claims.map(({ name }) => name);

test("an objective's matching is the bundle's decision, and a published list is held to it", async () => {
  const args = ['--objective', 'best-for-right', '--bundle', 'best.json', '--csv', 'best.csv', '--json'];
  const solved = await inProcess('solve', market, args, FAST);
  expect(names(solved.json.certificate).slice(-2)).toEqual(['decision', 'objective']);
  for (const list of ['best.csv', write('solved.json', solved.stdout)]) {
    const { status, json } = await inProcess('verify', 'best.json', '--matching', list, '--json', FAST);
    expect([status, json.decision.pairs]).toEqual([0, pairsBy(3)]);
  }
  const { stdout } = await inProcess('verify', 'best.json', FAST);
  expect(stdout).toMatch(/Quota +4\n[^]*The decision: 4 pairs, .*best-for-right\n +tutor +pupil\n +d1 +e4\n/);
  const other = await inProcess('verify', 'best.json', '--matching', write('other.json', pairsBy(0)), FAST);
  expect([other.status, other.stdout]).toEqual([
    1,
    expect.stringContaining('The list given is another matching'),
  ]);
});

test("a committee's own matching is bundled only if it is in the stable set", async () => {
  const own = await inProcess(
    'solve',
    market,
    '--matching',
    write('own.json', pairsBy(1)),
    '--bundle',
    'own.b',
    '--json',
    FAST,
  );
  expect([own.status, own.json.chosen.pairs]).toEqual([0, pairsBy(1)]);
  expect((await library.verify(read('own.b'), { z3: 'never' })).decision).toMatchObject({
    basis: 'given',
    pairs: pairsBy(1),
  });
  const short = await inProcess(
    'solve',
    market,
    '--matching',
    write('short.json', pairsBy(1).slice(1)),
    '--bundle',
    'no.b',
    FAST,
  );
  expect([short.status, existsSync(path('no.b'))]).toEqual([1, false]);
  expect(short.stderr).toContain('not in the stable set at quota 4');
});

test('the least disruptive matching is bundled with the pairs in force', async () => {
  const current = write('current.json', pairsBy(2).slice(0, 3));
  await inProcess('least-disruption', market, '--matching', current, '--bundle', 'least.json', FAST);
  expect(JSON.parse(read('least.json')).decision).toMatchObject({ current: pairsBy(2).slice(0, 3), kept: 3 });
  const { json } = await inProcess('verify', 'least.json', '--json', FAST);
  expect([json.verdict, names(json).at(-1), json.decision.pairs]).toEqual([
    'CERTIFIED',
    'least-disruption',
    pairsBy(2),
  ]);
});

test("verify --market draws a merit lottery again, from the auditor's seed or else the bundle's", async () => {
  await inProcess('solve', market, '--merit', 'lottery', '--seed', 'may', '--bundle', 'drawn.json', FAST);
  const statusWith = async (...args) =>
    (await inProcess('verify', 'drawn.json', args, FAST, '--market', market)).status;
  expect(await statusWith()).toBe(0);
  expect(await statusWith('--merit', 'lottery', '--seed', 'may')).toBe(0);
  expect(await statusWith('--merit', 'lottery', '--seed', 'june')).toBe(1);
});

test.each([
  [{ objective: 'best-for-right' }, 'objective', 3],
  [{ matching: pairsBy(1) }, 'given', 1],
  [{ current: pairsBy(2) }, 'least-disruption', 2],
])('the library bundles the decision for %j', async (options, basis, mask) => {
  const text = await library.bundle(native, { ...options, z3: 'never' });
  const verification = await library.verify(text, { z3: 'never', matching: pairsBy(mask) });
  expect(verification).toMatchObject({ verdict: 'CERTIFIED', decision: { basis } });
});
