import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { certifyClaimed, certifyPairwise, compareNotions } from '../../src/certificate/certify.js';
import { matchingOf } from '../../src/market/lookup.js';
import { indexMarket } from '../../src/market/market.js';
import { namePairs } from '../../src/market/names.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { eachMatching } from '../../src/solver/listing.js';
import { listPairwise } from '../../src/solver/pairwise.js';
import { anyMarket, anyQuota, caseNamed, doubling, marketOf } from '../markets.js';
import { blockingPairs, feasibleMatchings, isStable, keyOf, keysOf, stableMatchings } from '../oracle.js';
import { claimOf, solved, statusesBy } from './answers.js';

const example14 = caseNamed('paper-example-14').market;
const matchingsOf = (market, lists) => lists.map((pairs) => matchingOf(market, pairs, 'pairs'));
const anyEdit = fc.record({ drop: fc.option(fc.nat(), { freq: 2 }), add: fc.option(fc.nat(), { freq: 2 }) });

/** The stable matchings, perhaps with one dropped and perhaps with any matching added. */
function edited(native, quota, notion, { drop, add }) {
  const stable = stableMatchings(native, quota, notion);
  const any = feasibleMatchings(native);
  const lists = stable.filter((_, k) => drop === null || k !== drop % stable.length);
  if (add !== null) lists.push(any[add % any.length]);
  const missing = keysOf(stable).filter((key) => !keysOf(lists).includes(key));
  return { lists, missing, isRight: String(keysOf(lists)) === String(keysOf(stable)) };
}

function expectJudged(certificate, by, native, quota, notion, { lists, missing }) {
  const unstable = lists.filter((pairs) => !isStable(native, quota, pairs, notion));
  for (const [name, culprits] of [
    [`${notion}-stable`, keysOf(unstable)],
    ['no-matching-missing', missing],
  ]) {
    const { status, counterexample } = claimOf(certificate, name, by);
    expect(status).toBe(culprits.length === 0 ? 'PROVED' : 'REFUTED');
    if (status === 'REFUTED') expect(culprits).toContain(keyOf(counterexample.pairs));
  }
}

describe('a claimed list', () => {
  test('is judged as the oracle judges it, by each prover, with the culprit shown', async () => {
    await fc.assert(
      fc.asyncProperty(anyMarket(4), anyQuota(4), anyEdit, async (native, quota, edit) => {
        const market = marketOf(native);
        const list = edited(native, quota, 'cutoff', edit);
        const options = { solved: solved(market, quota, 0) };
        const certificate = await certifyClaimed(market, quota, matchingsOf(market, list.lists), options);
        expect(certificate.verdict).toBe(list.isRight ? 'CERTIFIED' : 'REFUTED');
        for (const by of ['Z3', 'CHECKER']) expectJudged(certificate, by, native, quota, 'cutoff', list);
      }),
      { numRuns: 100 },
    );
  });

  const market = marketOf(example14);
  const stable = stableMatchings(example14, 1);

  test.each([
    ['a repeat', stable[0], 'no-duplicates', 'Matchings 1 and 3'],
    ['an unacceptable pair', [['d2', 'e1']], 'cutoff-stable', 'd2 and e1 are not an acceptable pair'],
    [
      'too many pairs',
      [
        ['d1', 'e1'],
        ['d2', 'e3'],
      ],
      'cutoff-stable',
      'the quota is 1',
    ],
    ['the empty matching', [], 'pairwise-stable', 'Matching 3 of the list'],
  ])('with %s is refuted', async (_, pairs, name, reason) => {
    const certificate = await certifyClaimed(market, 1, matchingsOf(market, [...stable, pairs]));
    expect(certificate.verdict).toBe('REFUTED');
    expect(claimOf(certificate, 'no-matching-missing', 'Z3').status).toBe('PROVED');
    for (const claim of certificate.claims.filter((each) => each.name === name)) {
      expect(claim).toMatchObject({
        status: 'REFUTED',
        reason: expect.stringContaining(reason),
        counterexample: { pairs },
      });
    }
  });

  test.each(['auto', 'never'])('that is empty is refuted, with z3 %s', async (z3) => {
    expect((await certifyClaimed(market, 1, [], { z3 })).verdict).toBe('REFUTED');
  });

  test('is PARTIAL with neither Z3 nor a certified answer to the same question', async () => {
    const [one] = matchingsOf(market, stable);
    const understated = solved(market, 1, 0);
    understated.answer.stableSet.groups.pop();
    for (const given of [undefined, understated, solved(market, 2, 0)]) {
      const certificate = await certifyClaimed(market, 1, [one], { z3: 'never', solved: given });
      expect(certificate.verdict).toBe('PARTIAL');
    }
  });

  test('is judged past the reach of Z3', async () => {
    const large = indexMarket(generateMarket({ left: 1000, listLength: 10 }));
    const options = { solved: solved(large, 500, 0) };
    const all = [...eachMatching(large, options.solved.answer.stableSet.groups)];
    const whole = await certifyClaimed(large, 500, all, options);
    expect([whole.verdict, statusesBy(whole, 'Z3')]).toEqual(['CERTIFIED', []]);
    const short = await certifyClaimed(large, 500, all.toSpliced(77, 1), options);
    expect(claimOf(short, 'no-matching-missing', 'CHECKER').counterexample.pairs).toEqual(
      namePairs(large, all[77]),
    );
  });

  test('is not taken for whole because it is as long as a lower bound', async () => {
    const rich = marketOf(doubling(8));
    const options = { z3: 'never', solved: solved(rich, 8, 0, { countBudget: 1 }) };
    const { groups, count } = options.solved.answer.stableSet;
    const all = [...eachMatching(rich, groups)];
    expect((await certifyClaimed(rich, 8, all, options)).verdict).toBe('CERTIFIED');
    expect((await certifyClaimed(rich, 8, all.slice(0, Number(count)), options)).verdict).toBe('REFUTED');
  });
});

describe('a list of pairwise-stable matchings', () => {
  test('is judged by Z3 as the oracle judges it', async () => {
    await fc.assert(
      fc.asyncProperty(anyMarket(5), anyQuota(4), anyEdit, async (native, quota, edit) => {
        const market = marketOf(native);
        const list = edited(native, quota, 'pairwise', edit);
        const certificate = await certifyPairwise(market, quota, {
          matchings: matchingsOf(market, list.lists),
          complete: true,
        });
        expect(certificate.verdict).toBe(list.isRight ? 'CERTIFIED' : 'REFUTED');
        expectJudged(certificate, 'Z3', native, quota, 'pairwise', list);
      }),
      { numRuns: 80 },
    );
  });

  const market = marketOf(example14);
  const matchings = matchingsOf(market, stableMatchings(example14, 1, 'pairwise'));

  test('that is cut short is certified as a lower bound only', async () => {
    const { verdict, claims } = await certifyPairwise(market, 1, {
      matchings: matchings.slice(1),
      complete: false,
    });
    expect(verdict).toBe('CERTIFIED');
    expect(claims.map(({ name }) => name)).not.toContain('no-matching-missing');
    expect(claims.at(-1).statement).toContain('lower bound');
  });

  test('is read to its end, though Z3 takes it in batches', async () => {
    const [unstable] = matchingsOf(market, [[]]);
    const long = [...Array(600).fill(matchings[0]), unstable];
    const certificate = await certifyPairwise(market, 1, { matchings: long, complete: false });
    expect(claimOf(certificate, 'pairwise-stable', 'Z3').reason).toContain('Matching 601 ');
  });

  test('that is long is put to Z3 only for what the checker cannot prove', async () => {
    const rich = indexMarket(generateMarket({ left: 14 }));
    const list = listPairwise(rich, 7);
    const outcome = async (part) => {
      const { verdict, claims } = await certifyPairwise(rich, 7, { ...list, ...part });
      return [
        verdict,
        ...claims.filter(({ by }) => by === 'Z3').map(({ name, status }) => `${name} ${status}`),
      ];
    };
    expect(await outcome({ complete: false })).toEqual(['CERTIFIED']);
    expect(await outcome({})).toEqual(['CERTIFIED', 'pairwise-stable UNKNOWN', 'no-matching-missing PROVED']);
    expect(await outcome({ matchings: list.matchings.slice(1) })).toContain('no-matching-missing REFUTED');
  });

  test('cannot be shown whole without Z3', async () => {
    expect((await certifyPairwise(market, 1, { matchings, complete: true }, { z3: 'never' })).verdict).toBe(
      'PARTIAL',
    );
  });
});

describe('the two notions', () => {
  test('differ exactly where the oracle says, and the witness shows it', async () => {
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(anyMarket(4), anyQuota(3), async (native, quota) => {
        const { differ, witness } = await compareNotions(marketOf(native), quota);
        seen.add(differ);
        expect(differ).toBe(
          stableMatchings(native, quota, 'pairwise').length > stableMatchings(native, quota).length,
        );
        expect(witness !== null).toBe(differ);
        if (!differ) return;
        expect(isStable(native, quota, witness.pairs, 'pairwise')).toBe(true);
        expect(blockingPairs(native, quota, witness.pairs, 'cutoff')).toContainEqual(witness.blockingPair);
      }),
      { numRuns: 80 },
    );
    expect(seen.size).toBe(2);
  });

  test('are shown to differ by a candidate, without Z3, only if it is a true witness', async () => {
    await fc.assert(
      fc.asyncProperty(anyMarket(4), anyQuota(3), async (native, quota) => {
        const market = marketOf(native);
        const candidates = matchingsOf(market, feasibleMatchings(native));
        const { differ, witness } = await compareNotions(market, quota, { z3: 'never', candidates });
        const wider =
          stableMatchings(native, quota, 'pairwise').length > stableMatchings(native, quota).length;
        expect(differ).toBe(wider || null);
        if (!differ) return;
        expect(isStable(native, quota, witness.pairs, 'pairwise')).toBe(true);
        expect(blockingPairs(native, quota, witness.pairs, 'cutoff')).toContainEqual(witness.blockingPair);
      }),
    );
  });

  test('are not compared when time runs out', async () => {
    const comparison = await compareNotions(marketOf(example14), 1, { z3: 'always', seconds: 1e-9 });
    expect(comparison).toEqual({
      differ: null,
      witness: null,
      message: expect.stringContaining('time budget'),
    });
  });
});
