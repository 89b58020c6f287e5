import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { certifyStep } from '../../src/certificate/certify.js';
import { indexMarket } from '../../src/market/market.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { groupSet } from '../../src/solver/groups.js';
import { lossReason, outlookChanges, splitStep } from '../../src/solver/step.js';
import { anyMarket, anyQuota, caseNamed, marketOf } from '../markets.js';
import { claimOf, shownOf, solved, statusesBy } from './answers.js';

function stepOf(market, fromQuota, toQuota) {
  const [from, to] = [fromQuota, toQuota].map((quota) => solved(market, quota, 0));
  const step = splitStep(from.answer.stableSet, to.answer.stableSet);
  const [kept, lost, gained] = ['kept', 'lost', 'gained'].map((part) =>
    shownOf(market, step[part].groups, 3),
  );
  const evidence = {
    witnesses: { from: from.witness, to: to.witness },
    listed: { kept, lost, gained },
    reasons: lost.map(({ matching }) => lossReason(market, matching, toQuota)),
    changes: outlookChanges(market, step),
  };
  return { step, evidence };
}

test('a true step, up or down, gets two proofs, and Z3 needs no theorem', async () => {
  await fc.assert(
    fc.asyncProperty(anyMarket(4), anyQuota(4), anyQuota(4), async (native, from, to) => {
      const market = marketOf(native);
      const { step, evidence } = stepOf(market, from, to);
      const certificate = await certifyStep(market, step, evidence);
      expect(certificate.claims.map(({ status }) => status)).toEqual(Array(12).fill('PROVED'));
      expect(claimOf(certificate, 'kept', 'Z3').leansOn).toEqual([]);
    }),
    { numRuns: 40 },
  );
});

test('the checker certifies a step past the reach of Z3', async () => {
  const market = indexMarket(generateMarket({ left: 2000, listLength: 10 }));
  const { step, evidence } = stepOf(market, 1000, 1001);
  const certificate = await certifyStep(market, step, evidence);
  expect([certificate.verdict, statusesBy(certificate, 'Z3')]).toEqual(['CERTIFIED', []]);
});

test('a free seat is a reason for a loss, though its owner is hired', async () => {
  const market = marketOf({
    left: [{ id: 'mentor', prefers: ['x', 'y'], capacity: 2 }],
    right: ['x', 'y'].map((id) => ({ id, prefers: ['mentor'] })),
  });
  const { step, evidence } = stepOf(market, 1, 2);
  expect(evidence.reasons).toMatchObject([{ kind: 'free-pair', pair: ['mentor', 'y'] }]);
  expect((await certifyStep(market, step, evidence)).verdict).toBe('CERTIFIED');
});

describe('a false step', () => {
  // From 1 to 2, d1 with e1 is kept, d1 with e2 is lost, and d1 with e2 beside d2 with e1 is gained.
  const market = marketOf({
    left: [
      { id: 'd1', prefers: ['e2', 'e1'] },
      { id: 'd2', prefers: ['e1'] },
    ],
    right: [
      { id: 'e1', prefers: ['d1', 'd2'] },
      { id: 'e2', prefers: ['d1'] },
    ],
  });

  test.each([
    [
      'a kept group called lost',
      'lost',
      (step) => (step.lost = groupSet([...step.kept.groups, ...step.lost.groups])),
    ],
    ['a kept group left out', 'kept', (step) => (step.kept = groupSet([]))],
    [
      'a lost group called kept',
      'kept',
      (step) => (step.kept = groupSet([...step.kept.groups, ...step.lost.groups])),
    ],
    ['a wrong count', 'gained', (step) => step.gained.count++],
    ['an exact count called a bound', 'lost', (step) => (step.lost.countIsExact = false)],
    ['a kept matching shown as gained', 'gained', (_, { listed }) => listed.gained.push(listed.kept.pop())],
    [
      'a lost matching shown as kept',
      'to-stable-set',
      (_, { listed }) => listed.kept.push(listed.lost.pop()),
    ],
    ['a reason that names somebody hired', 'lost', (_, { reasons }) => (reasons[0].pair = ['d1', 'e1'])],
    ['a reason that names nobody known', 'lost', (_, { reasons }) => (reasons[0].pair = ['d9', 'e9'])],
    [
      'a reason of the wrong kind',
      'lost',
      (_, { reasons }) => (reasons[0] = { kind: 'over-quota', pair: null }),
    ],
    ['a reason left out', 'lost', (_, { reasons }) => reasons.pop()],
    [
      'somebody said to enter "never"',
      'outlook-changes',
      (_, { changes }) => changes.entersNever.left.push('d2'),
    ],
    ['a wrong old stable set', 'from-stable-set', (step) => step.from.count++],
  ])('with %s is refuted by both provers', async (_, name, corrupt) => {
    const { step, evidence } = stepOf(market, 1, 2);
    corrupt(step, evidence);
    const certificate = await certifyStep(market, step, evidence);
    expect(certificate.verdict).toBe('REFUTED');
    for (const by of ['Z3', 'CHECKER']) expect(claimOf(certificate, name, by).status).toBe('REFUTED');
  });
});

test('with no proof of a stable set, the split is UNKNOWN', async () => {
  const market = marketOf(caseNamed('paper-example-14').market);
  const { step, evidence } = stepOf(market, 1, 2);
  evidence.witnesses.to.full.back.pop();
  const certificate = await certifyStep(market, step, evidence, { z3: 'never' });
  expect([certificate.verdict, claimOf(certificate, 'kept', 'CHECKER').status]).toEqual([
    'PARTIAL',
    'UNKNOWN',
  ]);
});
