import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { trustedCode } from '../../../scripts/trusted.js';
import { auditBundle, publicKeyOf } from '../../../src/certificate/audit/index.js';
import { bundleHash } from '../../../src/certificate/bundle.js';
import { generateSigningKey, readSigningKey } from '../../../src/certificate/signing.js';
import { verifyBundle } from '../../../src/certificate/verify.js';
import { doubling } from '../../markets.js';
import { bundleFile, peopleOf } from '../answers.js';

const NATIVE = {
  sides: { left: 'mentor', right: 'mentee' },
  acceptable: 'either',
  fixed: [['Cy', 'Zoe']],
  left: [
    { id: 'Ana', prefers: [['Xi', 'Yan'], 'Zoe'], details: { Email: 'ana@example.org' } },
    { id: 'Bo', prefers: ['Yan'], refuses: ['Zoe'], capacity: 2 },
    { id: 'Cy', prefers: [] },
  ],
  right: [
    { id: 'Xi', prefers: [['Ana', 'Bo', 'Cy']] },
    { id: 'Yan', prefers: [] },
    { id: 'Zoe', prefers: ['Bo', 'Ana'] },
  ],
};
const [key, otherKey] = [1, 2].map(() => readSigningKey(generateSigningKey(), 'key'));
const market = peopleOf(NATIVE, { seed: 'spring' });
const file = await bundleFile(market, 2, undefined, { objective: 'best-for-right' });
const { pairs } = JSON.parse(file).decision;

function forged(text, edit) {
  const bundle = JSON.parse(text);
  edit(bundle);
  return JSON.stringify({ ...bundle, hash: bundleHash(bundle) });
}
const refutedIn = ({ claims }) => claims.filter(({ status }) => status === 'REFUTED').map(({ name }) => name);

test('an auditor trusts under 2,500 lines of code, which load no package, nothing of Node and no index of market/', () => {
  const { lines, outside, total } = trustedCode();
  expect(outside).toEqual([]);
  expect([...lines.keys()].filter((name) => !name.startsWith('certificate/')).sort()).toEqual(
    ['limits', 'objectives', 'problems', 'result', 'witness', 'wording'].map((name) => `market/${name}.ts`),
  );
  expect(total).toBeLessThan(2500);
});

test('a bundle holds the lists as written and no details, and gives its decision', async () => {
  expect(JSON.parse(file).market.left[0].prefers[0].toSorted()).toEqual(['Xi', 'Yan']);
  expect(file).not.toContain('example.org');
  expect(await auditBundle(file)).toMatchObject({
    verdict: 'CERTIFIED',
    summary: { sides: NATIVE.sides, quota: 2, notion: 'cutoff' },
    decision: { basis: 'objective', objective: 'best-for-right', pairs, fixed: NATIVE.fixed },
  });
});

test('it says that somebody was erased', async () => {
  const { roster } = market;
  const left = { ...roster.left, ids: roster.left.ids.with(0, 'Erased person 1'), erased: [0] };
  const { verdict, notes } = await auditBundle(
    await bundleFile({ ...market, roster: { ...roster, left } }, 2),
  );
  expect([verdict, notes.join()]).toEqual([
    'CERTIFIED',
    expect.stringContaining('1 person is marked as erased'),
  ]);
});

test.each([
  ['the same pairs', pairs.toReversed(), null],
  ['the same in capitals', pairs.map((pair) => pair.map((id) => ` ${id.toUpperCase()}`)), null],
  ['a pair too few', pairs.slice(1), 'lacks 1 pair'],
  ['a pair twice', [...pairs, pairs[0]], 'adds 1 pair'],
  ['a stranger', [['Dee', pairs[0][1]], pairs[1]], '"Dee"'],
  ['the sides exchanged', pairs.map((pair) => pair.toReversed()), 'adds 2 pairs'],
])('a published list with %s is compared', async (_, published, fault) => {
  const { verdict, claims } = await auditBundle(file, { pairs: published });
  expect(verdict).toBe(fault ? 'REFUTED' : 'CERTIFIED');
  if (fault) expect(claims.find(({ name }) => name === 'bundle-matching').reason).toContain(fault);
});

test('Web Crypto checks the signature', async () => {
  const signed = await bundleFile(market, 2, key);
  const statusOf = async (text, signer) =>
    (await auditBundle(text, { key: await publicKeyOf(signer.publicKey, 'key') })).signature.status;
  expect(await statusOf(signed, key)).toBe('signed-by-key');
  expect(await statusOf(signed, otherKey)).toBe('signed-by-other');
  expect(
    await statusOf(
      forged(signed, ({ notes }) => notes.push('')),
      key,
    ),
  ).toBe('invalid');
  expect(await statusOf(signed.replace(key.fingerprint, otherKey.fingerprint), otherKey)).toBe('invalid');
});

test('version 1 is sent to the command line', async () => {
  const old = readFileSync(new URL('../../fixtures/bundle-v1.json', import.meta.url));
  await expect(auditBundle(old)).rejects.toThrow('qstable verify');
});

describe('a bundle that was edited and hashed anew', () => {
  const swap = (sides) => ([sides.left, sides.right] = [sides.right, sides.left]);
  const bothTieBreaks = (edit) => (bundle) => [bundle.tieBreak, bundle.result.reading.tieBreak].forEach(edit);

  test.each([
    ["both of the sides' labels", ({ market, result }) => [swap(market.sides), swap(result.reading.sides)]],
    ['the number of ties', bothTieBreaks((tieBreak) => tieBreak.tiesInLists++)],
    ["the lottery's rule", bothTieBreaks((tieBreak) => (tieBreak.rule = 'merit'))],
    ['the ties hidden', (bundle) => (bundle.tieBreak = bundle.result.reading.tieBreak = null)],
    ['the draw', ({ lottery }) => lottery.left.reverse()],
    [
      'a tie written as a preference',
      ({ market }) => (market.left[0].prefers = market.left[0].prefers.flat()),
    ],
    ['the rule', ({ market }) => (market.acceptable = 'any')],
    [
      'a merit lottery invented',
      ({ result }) => (result.reading.meritLottery = { seed: 'x', sides: ['left', 'right'] }),
    ],
    ['the notion', ({ result }) => (result.notion = 'ordinary')],
    ['the objective', ({ decision }) => (decision.objective = 'best-for-left')],
    ['the fixed pair left out', ({ decision }) => decision.pairs.pop()],
    ["the decision's rankSum", ({ decision }) => decision.rankSum--],
    ["the decision's pairs", ({ decision }) => (decision.pairs = [['Cy', 'Zoe']])],
  ])('is refuted for %s', async (_, edit) => {
    expect((await auditBundle(forged(file, edit))).verdict).toBe('REFUTED');
  });

  test('is refuted for an exact count restated as a lower bound', async () => {
    const text = forged(await bundleFile(peopleOf(doubling(4)), 4), ({ result, claims }) => {
      result.countIsExact = result.groups[0].countIsExact = false;
      for (const claim of claims) claim.statement = claim.statement.replace('exactly 10', 'at least 10');
    });
    expect(refutedIn(await auditBundle(text))).toEqual(['bundle-consistent']);
  });

  test('is refuted for a decision that is passed off as the recommended one', async () => {
    const text = forged(await bundleFile(peopleOf(doubling(4)), 4), (bundle) =>
      Object.assign(bundle.decision, bundle.result.matchings[1]),
    );
    expect(refutedIn(await auditBundle(text))).toEqual(['decision']);
  });
});

test("the auditor's own files must have the same sides, ties and lottery", async () => {
  const against = (native, options = { seed: 'spring' }) =>
    verifyBundle(file, { z3: 'never', market: peopleOf(native, options).roster });
  expect((await against(NATIVE)).verdict).toBe('CERTIFIED');
  expect((await against({ ...NATIVE, sides: undefined })).notes.join()).toContain('do not name the sides');
  expect(refutedIn(await against({ ...NATIVE, sides: { left: 'mentee', right: 'mentor' } }))).toEqual([
    'bundle-market',
  ]);
  expect(refutedIn(await against(NATIVE, { seed: 'autumn' }))).toEqual(['bundle-market']);
  expect(refutedIn(await against({ ...NATIVE, fixed: [] }))).toEqual(['bundle-market']);
});
