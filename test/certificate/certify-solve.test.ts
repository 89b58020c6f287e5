import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { certifySolve } from '../../src/certificate/certify.js';
import { SOLVE_CLAIMS, verdictOf } from '../../src/certificate/claim.js';
import { matchingOf } from '../../src/market/lookup.js';
import { indexMarket } from '../../src/market/market.js';
import { namePairs } from '../../src/market/names.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { measure } from '../../src/solver/measure.js';
import { anyMarket, anyQuota, caseNamed, doubling, nativeFrom } from '../markets.js';
import { isStable, rankSumOf } from '../oracle.js';
import { claimOf, peopleOf, solved, statusesBy } from './answers.js';

const example14 = caseNamed('paper-example-14').market;
const PROVERS = ['Z3', 'CHECKER'];

function expectBothProve(certificate) {
  expect(certificate.claims.map(({ name, by, status }) => [name, by, status])).toEqual([
    ...SOLVE_CLAIMS.flatMap((name) => PROVERS.map((by) => [name, by, 'PROVED'])),
    ['decision', 'CHECKER', 'PROVED'],
  ]);
  expect(certificate.verdict).toBe('CERTIFIED');
}

/** Certifies the solver's answer after `corrupt` has changed it. */
async function afterChange(native, quota, corrupt, options = {}) {
  const market = peopleOf(native);
  const { answer, witness } = solved(market, quota);
  corrupt(answer, witness, market);
  return certifySolve(market, answer, witness, options);
}

describe('a true answer', () => {
  test('gets two proofs of every claim', async () => {
    await fc.assert(
      fc.asyncProperty(anyMarket(), anyQuota(), async (native, quota) =>
        expectBothProve(await afterChange(native, quota, () => {})),
      ),
      { numRuns: 60 },
    );
  });

  test.each([
    ['no acceptable pair', nativeFrom([[0], []], [[1]])],
    [
      'nobody eligible on one side',
      { left: [{ id: 'a', prefers: ['x'], eligible: false }], right: [{ id: 'x', prefers: ['a'] }] },
    ],
  ])('is certified with %s', async (_, native) => expectBothProve(await afterChange(native, 1, () => {})));

  test('says what each claim states, who proved it, and what it leans on', async () => {
    const certificate = await afterChange(example14, 2, () => {});
    expect(claimOf(certificate, 'count', 'Z3')).toEqual({
      name: 'count',
      statement: expect.stringContaining('exactly 3'),
      status: 'PROVED',
      by: 'Z3',
      version: expect.stringMatching(/^\d+\.\d+\.\d+$/),
      leansOn: [],
      milliseconds: expect.any(Number),
    });
    expect(claimOf(certificate, 'count', 'CHECKER').leansOn).not.toEqual([]);
    expect(certificate.notes).toEqual([]);
  });

  test('is proved by Z3 for the 195,472 matchings of the doubling family at 16', async () => {
    const certificate = await afterChange(doubling(16), 16, () => {});
    expectBothProve(certificate);
    expect(claimOf(certificate, 'count', 'Z3').statement).toContain('exactly 195472');
  });

  test('is certified as a lower bound where its count is one', async () => {
    const market = peopleOf(doubling(8));
    const { answer, witness } = solved(market, 8, 2, { countBudget: 1 });
    expect(answer.stableSet.countIsExact).toBe(false);
    const certificate = await certifySolve(market, answer, witness);
    expectBothProve(certificate);
    expect(claimOf(certificate, 'count', 'Z3').statement).toContain('at least');
    expect(certificate.notes).toEqual([expect.stringContaining('lower bound')]);
  });

  test('notes broken ties', async () => {
    const native = {
      left: [{ id: 'mentor', prefers: [['x', 'y'], 'z'], capacity: 2 }],
      right: ['x', 'y', 'z'].map((id) => ({ id, prefers: ['mentor'] })),
    };
    const certificate = await afterChange(native, 2, () => {});
    expectBothProve(certificate);
    expect(certificate.notes).toEqual([expect.stringContaining('for this tie-break')]);
  });
});

describe('the cross-check can fail', () => {
  test('a dropped group is refuted, with a matching of it', async () => {
    const certificate = await afterChange(example14, 2, (answer) => {
      const { cutoffs } = answer.stableSet.groups.pop();
      answer.stableSet.count--;
      answer.listed = answer.listed.filter((shown) => String(shown.cutoffs) !== String(cutoffs));
    });
    expect(certificate.verdict).toBe('REFUTED');
    for (const by of PROVERS) {
      expect(claimOf(certificate, 'no-group-missing', by)).toMatchObject({
        status: 'REFUTED',
        counterexample: {
          pairs: [
            ['d1', 'e1'],
            ['d3', 'e2'],
          ],
        },
      });
    }
  });

  test('a dropped under-filled group is refuted', async () => {
    const certificate = await afterChange(caseNamed('paper-example-22').market, 2, (answer) => {
      answer.stableSet.groups = answer.stableSet.groups.filter(({ size }) => size === 2);
      answer.stableSet.count = 1n;
      answer.listed = [];
    });
    expect(claimOf(certificate, 'no-group-missing', 'Z3').counterexample).toEqual({ pairs: [['d1', 'e1']] });
  });

  test('a matching dropped from its group is refuted, and shown', async () => {
    let dropped;
    const certificate = await afterChange(doubling(2), 2, (answer, witness, market) => {
      dropped = namePairs(market, answer.listed.pop().matching);
      answer.stableSet.count = answer.stableSet.groups[0].count = 1n;
      witness.posets[0].rotations = [];
    });
    expect(certificate.verdict).toBe('REFUTED');
    expect(claimOf(certificate, 'no-matching-missing', 'Z3')).toMatchObject({
      status: 'REFUTED',
      counterexample: { pairs: dropped },
    });
  });

  test('an added matching that is only pairwise-stable is refuted under the cutoff notion alone', async () => {
    const pairs = [['d2', 'e3']];
    expect([isStable(example14, 1, pairs), isStable(example14, 1, pairs, 'pairwise')]).toEqual([false, true]);
    const certificate = await afterChange(example14, 1, (answer, _, market) =>
      answer.listed.push(measure(market, matchingOf(market, pairs, 'pairs'))),
    );
    expect(certificate.verdict).toBe('REFUTED');
    expect(claimOf(certificate, 'cutoff-stable', 'Z3')).toMatchObject({
      status: 'REFUTED',
      reason: expect.stringContaining('d1 and e1 wish for each other'),
      counterexample: { pairs },
    });
    expect(claimOf(certificate, 'pairwise-stable', 'Z3').status).toBe('PROVED');
  });

  test.each([
    [
      'shifted',
      [
        [1, 3],
        [2, 2],
        [3, 2],
      ],
    ],
    [
      'pulled in',
      [
        [1, 3],
        [2, 2],
      ],
    ],
    [
      'pushed out',
      [
        [1, 4],
        [2, 2],
        [3, 1],
      ],
    ],
    [
      'added under another',
      [
        [1, 3],
        [2, 1],
        [2, 2],
        [3, 1],
      ],
    ],
    [
      'off the grid',
      [
        [1, 3],
        [2, 2],
        [4, 1],
      ],
    ],
    ['left out altogether', []],
  ])('a maximal pair %s is refuted', async (_, maximalPairs) => {
    const certificate = await afterChange(example14, 1, ({ listed }) => {
      expect(listed[0].maximalPairs).toEqual([
        [1, 3],
        [2, 2],
        [3, 1],
      ]);
      listed[0].maximalPairs = maximalPairs;
    });
    expect(certificate.verdict).toBe('REFUTED');
    for (const by of PROVERS) expect(claimOf(certificate, 'maximal-pairs', by).status).toBe('REFUTED');
  });

  test('a count that is one too high is refuted in a group too large to list', async () => {
    const certificate = await afterChange(doubling(16), 16, ({ stableSet }) => {
      stableSet.count = ++stableSet.groups[0].count;
    });
    for (const by of PROVERS) expect(claimOf(certificate, 'count', by).status).toBe('REFUTED');
  });

  test('a worse recommendation in the same group is refuted with a better one', async () => {
    const native = nativeFrom(
      [[0, 1], [1, 0], []],
      [
        [1, 2, 0],
        [0, 1],
      ],
    );
    const certificate = await afterChange(native, 2, (answer) => {
      answer.stableSet.recommended = answer.listed.find(({ rankSum }) => rankSum === 7);
    });
    for (const by of PROVERS) {
      expect(rankSumOf(native, claimOf(certificate, 'recommended', by).counterexample.pairs)).toBe(6);
    }
  });
});

describe('a corrupt witness under a true answer', () => {
  test.each([
    ['no steps', ({ full }) => (full.steps = [])],
    ['no rotations', ({ posets }) => (posets[0].rotations = [])],
    ['no way back', ({ full }) => (full.back = [])],
  ])('with %s leaves Z3 to prove it all', async (_, corrupt) => {
    const certificate = await afterChange(doubling(4), 4, (_, witness) => corrupt(witness));
    expect(claimOf(certificate, 'count', 'CHECKER').status).toBe('UNKNOWN');
    expect(statusesBy(certificate, 'Z3')).toEqual(['PROVED']);
    expect(certificate.verdict).toBe('CERTIFIED');
  });

  test('is PARTIAL where the group is too large to list', async () => {
    const certificate = await afterChange(doubling(16), 16, (_, { posets }) => posets[0].rotations.pop());
    expect(certificate.verdict).toBe('PARTIAL');
    expect(claimOf(certificate, 'no-matching-missing', 'Z3').reason).toContain('too large to list');
  });
});

describe('the choice of provers', () => {
  const large = indexMarket(generateMarket({ left: 2000, listLength: 10 }));

  test('a market past its reach does not wait for Z3', async () => {
    const { answer, witness } = solved(large, 1000);
    const certificate = await certifySolve(large, answer, witness);
    expect(certificate).toMatchObject({
      verdict: 'CERTIFIED',
      notes: [expect.stringContaining('Z3 did not run')],
    });
    expect(statusesBy(certificate, 'Z3')).toEqual([]);
  });

  test('Z3 can be turned off, and says so', async () => {
    const certificate = await afterChange(example14, 2, () => {}, { z3: 'never' });
    expect(certificate).toMatchObject({
      verdict: 'CERTIFIED',
      notes: [expect.stringContaining('turned off')],
    });
    expect(statusesBy(certificate, 'Z3')).toEqual([]);
  });

  test('what Z3 has no time for is UNKNOWN, and PARTIAL unless the checker proves it', async () => {
    const options = { z3: 'always', seconds: 1e-9 };
    const certificate = await afterChange(example14, 2, () => {}, options);
    expect(statusesBy(certificate, 'Z3')).toEqual(['UNKNOWN']);
    expect(claimOf(certificate, 'count', 'Z3').reason).toContain('time budget');
    expect(certificate.verdict).toBe('CERTIFIED');
    const unwitnessed = await afterChange(example14, 2, (_, witness) => witness.full.back.pop(), options);
    expect(unwitnessed.verdict).toBe('PARTIAL');
  });

  test('progress rises to 1', async () => {
    const seen = [];
    await afterChange(example14, 2, () => {}, { onProgress: (fraction) => seen.push(fraction) });
    expect(seen.length).toBeGreaterThan(2);
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect(seen.at(-1)).toBe(1);
  });

  test('bad options are refused together', async () => {
    const attempt = afterChange(example14, 2, () => {}, { z3: 'maybe', seconds: 0, megabytes: 4096 });
    await expect(attempt).rejects.toMatchObject({
      problems: [{ place: 'z3' }, { place: 'seconds' }, { place: 'megabytes' }],
    });
  });
});

test.each([
  ['CERTIFIED', 'a PROVED', 'a UNKNOWN', 'b PROVED'],
  ['PARTIAL', 'a PROVED', 'a PROVED', 'b UNKNOWN'],
  ['REFUTED', 'a PROVED', 'a REFUTED', 'b PROVED'],
  ['PARTIAL'],
])('the verdict is %s in case %#', (verdict, ...claims) => {
  const parsed = claims.map((claim) => claim.split(' ')).map(([name, status]) => ({ name, status }));
  expect(verdictOf(parsed)).toBe(verdict);
});
