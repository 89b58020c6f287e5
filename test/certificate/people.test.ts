/** Steps, lists and the pairwise notion, by the checker alone, on markets of people. */
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { certifyPairwise } from '../../src/certificate/certify.js';
import { matchingOf } from '../../src/market/lookup.js';
import { certifyList } from '../../src/questions/certify.js';
import { answerStep } from '../../src/questions/step.js';
import { answerVerify } from '../../src/questions/verify.js';
import { peopleAtQuota } from '../markets.js';
import { keyOf, stableMatchings } from '../oracle.js';
import { claimOf, peopleOf } from './answers.js';

const ALONE = { z3: 'never' };

test('a step up or down is certified', async () => {
  const property = fc.asyncProperty(peopleAtQuota(), fc.boolean(), async ([native, quota], isUp) => {
    const [from, to] = isUp ? [quota, quota + 1] : [quota + 2, quota];
    const { certificate } = await answerStep(peopleOf(native), { from, to, ...ALONE });
    expect(certificate.claims.filter(({ status }) => status !== 'PROVED')).toEqual([]);
  });
  await fc.assert(property, { numRuns: 100 });
});

test("somebody's list is certified when it is whole, and otherwise shown what it lacks", async () => {
  const property = fc.asyncProperty(
    peopleAtQuota(4, 3),
    fc.boolean(),
    async ([native, places], isOrdinary) => {
      const [market, quota] = [peopleOf(native), isOrdinary ? null : places];
      const all = stableMatchings(native, quota);
      const list = all.map((pairs) => matchingOf(market, pairs, 'pairs'));
      expect((await certifyList(market, quota, list, ALONE)).verdict).toBe('CERTIFIED');
      const short = await certifyList(market, quota, list.slice(1), ALONE);
      expect(keyOf(claimOf(short, 'no-matching-missing', 'CHECKER').counterexample.pairs)).toBe(
        keyOf(all[0]),
      );
    },
  );
  await fc.assert(property, { numRuns: 80 });
});

test('the pairwise-stable matchings are proved to be so', async () => {
  const property = fc.asyncProperty(peopleAtQuota(4, 3), async ([native, quota]) => {
    const market = peopleOf(native);
    const matchings = stableMatchings(native, quota, 'pairwise').map((pairs) =>
      matchingOf(market, pairs, 'pairs'),
    );
    expect((await certifyPairwise(market, quota, { matchings, complete: false }, ALONE)).verdict).toBe(
      'CERTIFIED',
    );
  });
  await fc.assert(property, { numRuns: 50 });
});

test.each([
  ['one-to-one', []],
  ['two-hired-people-object', ['proved for seats']],
  ['ties-by-merit', ['for the broken ties']],
])('a bundle of version 1 says where it is not about people: %s', async (name, notes) => {
  const bundle = readFileSync(new URL(`../fixtures/0.1.0/bundles/${name}.json`, import.meta.url));
  const verification = await answerVerify({ bundle, ...ALONE });
  expect(verification.notes.filter((note) => note.startsWith('This result is from version 0.1'))).toEqual(
    notes.map((note) => expect.stringContaining(note)),
  );
  expect(verification.decision.pairs).toEqual(JSON.parse(bundle).result.recommended.pairs);
});
