import fc from 'fast-check';
import { expect, test } from 'vitest';
import { givenMatchingOf, matchingOf } from '../../src/market/lookup.js';
import { OBJECTIVES } from '../../src/market/objectives.js';
import { certifySolve } from '../../src/certificate/certify.js';
import { certifyDecision } from '../../src/questions/decision.js';
import { leastDisruption } from '../../src/solver/choose.js';
import { solve } from '../../src/solver/stable-set.js';
import { doubling, peopleAtQuota } from '../markets.js';
import {
  feasibleMatchings,
  isStable,
  keyOf,
  meritSumOf,
  rankSumOf,
  ranksOf,
  stableMatchings,
} from '../oracle.js';
import { claimOf, peopleOf } from './answers.js';

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const anyQuestion = fc
  .tuple(fc.oneof(peopleAtQuota(5, 3), peopleAtQuota(4, 4)), fc.nat(3))
  .map(([[native, quota], roll]) => [native, roll === 0 ? null : quota]);

const COSTS = {
  recommended: (native, pairs) => 1000 * meritSumOf(native, pairs) + rankSumOf(native, pairs),
  'rank-sum': rankSumOf,
  'best-for-left': (native, pairs) => sum(ranksOf(native, pairs).left),
  'best-for-right': (native, pairs) => sum(ranksOf(native, pairs).right),
  'worst-rank': (native, pairs) => Math.max(0, ...Object.values(ranksOf(native, pairs)).flat()),
};

/** Takes each stable matching as the decision. Only the best may be proved, and each other must meet a better one. */
async function judgeEach(native, quota, reasonFor, claim, cost) {
  const market = peopleOf(native);
  const stableSet = solve(market, quota);
  const all = stableMatchings(native, quota);
  const score = (pairs) => cost(pairs) - 1e6 * pairs.length;
  const least = Math.min(...all.map(score));
  for (const pairs of all) {
    const matching = matchingOf(market, pairs, 'pairs');
    const { certificate } = await certifyDecision(market, stableSet, matching, reasonFor(market), {
      z3: 'never',
    });
    const { status, counterexample } = claimOf(certificate, claim, 'CHECKER');
    expect([claimOf(certificate, 'decision', 'CHECKER').status, status]).toEqual([
      'PROVED',
      score(pairs) === least ? 'PROVED' : 'REFUTED',
    ]);
    if (!counterexample) continue;
    expect(all.map(keyOf)).toContain(keyOf(counterexample.pairs));
    expect(score(counterexample.pairs)).toBeLessThan(score(pairs));
  }
}

test.each(OBJECTIVES)('exactly the best matchings are proved best for %s', async (objective) => {
  const reason = () => ({ basis: 'objective', objective });
  const property = fc.asyncProperty(anyQuestion, ([native, quota]) =>
    judgeEach(native, quota, reason, 'objective', (pairs) => COSTS[objective](native, pairs)),
  );
  await fc.assert(property, { numRuns: 40, examples: [[[doubling(4), 4]]] });
});

test('exactly those that keep the most pairs are proved the least disruptive', async () => {
  const property = fc.asyncProperty(anyQuestion, fc.nat(), ([native, quota], roll) => {
    const feasible = feasibleMatchings(native);
    const current = feasible[roll % feasible.length].slice(roll % 2);
    const kept = (pairs) =>
      pairs.filter((pair) => current.some((other) => String(other) === String(pair))).length;
    const reason = (market) => ({
      basis: 'least-disruption',
      current: givenMatchingOf(market, current, 'current'),
    });
    return judgeEach(native, quota, reason, 'least-disruption', (pairs) => -kept(pairs));
  });
  await fc.assert(property, { numRuns: 60, examples: [[[doubling(4), 4], 150]] });
});

test('a decision is proved exactly when it is in the stable set', async () => {
  const property = fc.asyncProperty(peopleAtQuota(3, 3), async ([native, quota]) => {
    const market = peopleOf(native);
    const stableSet = solve(market, quota);
    for (const pairs of feasibleMatchings(native)) {
      const matching = matchingOf(market, pairs, 'pairs');
      const { certificate } = await certifyDecision(
        market,
        stableSet,
        matching,
        { basis: 'given' },
        { z3: 'never' },
      );
      expect(certificate.verdict).toBe(isStable(native, quota, pairs) ? 'CERTIFIED' : 'REFUTED');
    }
  });
  await fc.assert(property, { numRuns: 20 });
});

test('a wrong number kept is REFUTED, and without its flows the best matching is UNKNOWN', async () => {
  const market = peopleOf(doubling(4));
  const stableSet = solve(market, 4);
  const verdicts = new Set();
  for (const pairs of feasibleMatchings(doubling(4)).filter(({ length }) => length === 4)) {
    const current = givenMatchingOf(market, pairs, 'current');
    const { measured, kept } = leastDisruption(market, stableSet, current);
    const reason = { basis: 'least-disruption', current };
    const proof = await certifyDecision(market, stableSet, measured.matching, reason, { z3: 'never' });
    const after = (change) =>
      certifySolve(market, proof.answer, proof.witness, {
        z3: 'never',
        decision: { ...proof.decision, ...change },
      });
    expect([proof.certificate.verdict, proof.decision.kept]).toEqual(['CERTIFIED', kept]);
    expect((await after({ kept: kept + 1 })).verdict).toBe('REFUTED');
    verdicts.add((await after({ cuts: proof.decision.cuts.map((cut) => ({ ...cut, flow: [] })) })).verdict);
  }
  expect([...verdicts].sort()).toEqual(['CERTIFIED', 'PARTIAL']);
});
