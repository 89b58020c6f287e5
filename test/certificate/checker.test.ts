import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { countClosedSets } from '../../src/certificate/checker/count.js';
import { checkAnswer } from '../../src/certificate/checker/index.js';
import { RULES } from '../../src/certificate/checker/rules.js';
import { matchingOf } from '../../src/market/lookup.js';
import { namePairs } from '../../src/market/names.js';
import { eachMatching, listMatchings } from '../../src/solver/listing.js';
import { measure } from '../../src/solver/measure.js';
import { solveWithWitness } from '../../src/solver/stable-set.js';
import {
  anyMarket,
  anyQuota,
  caseNamed,
  doubling,
  marketOf,
  mediumCases,
  nativeFrom,
  smallCases,
} from '../markets.js';
import { feasibleMatchings, isStable } from '../oracle.js';

/** A solved market, in copies that a test may spoil. */
function solved(native, quota, options) {
  const market = marketOf(native);
  const { stableSet, witness } = solveWithWitness(market, quota, options);
  const listed = listMatchings(market, stableSet.groups, { first: 5 }).items.map((item) =>
    measure(market, item.matching),
  );
  return { market, stableSet, listed, witness: JSON.parse(JSON.stringify(witness)) };
}

const findingsOf = ({ market, stableSet, listed, witness }) =>
  checkAnswer(market, { stableSet, listed }, witness);
const unproved = (solution) => findingsOf(solution).filter(({ status }) => status !== 'PROVED');
const findingOf = (solution, claim) => findingsOf(solution).find(({ name }) => name === claim);

describe('a true answer with its witness is proved', () => {
  it.each([...smallCases, ...mediumCases])('for $name', ({ market, quotas }) => {
    for (const { quota } of quotas) expect(unproved(solved(market, quota))).toEqual([]);
  });

  it('for any market', () => {
    const property = fc.property(anyMarket(9), anyQuota(9), (native, quota) => {
      expect(unproved(solved(native, quota))).toEqual([]);
    });
    fc.assert(property, { numRuns: 500 });
  });

  it.each([0, 1000])('with a count that is a lower bound, at a budget of %i', (countBudget) => {
    const solution = solved(doubling(16), 16, { countBudget });
    expect(solution.stableSet.countIsExact).toBe(false);
    expect(unproved(solution)).toEqual([]);
  });
});

describe('a witness that breaks a rule proves nothing', () => {
  // At quota 4 the doubling family has one group, with six rotations in three layers.
  const spoilers = {
    'offer-missing': (w) => w.rightOffers.pop(),
    'offer-in-list': (w) => (w.leftOffers[0] = 5),
    'offer-skips': (w) => (w.leftOffers[0] = 1),
    'offer-accepted': (w) => (w.leftOffers[w.leftOffers.findIndex((passed) => passed > 0)] = 0),
    'nothing-left-over': (w) => w.lattices.push(w.lattices[0]),
    'lattice-order': (w) => w.lattices[0].cutoffs[0]--,
    'lattice-base': (w) => w.lattices[0].changes.splice(0, 2),
    'rotation-cycle': (w) => w.lattices[0].rotations[0].push(w.lattices[0].rotations[0][0]),
    'rotation-exposed': (w) => (w.lattices[0].rotations[0] = [0, 3]),
    'rotations-complete': (w) => {
      w.lattices[0].rotations.pop();
      w.lattices[0].precedes = w.lattices[0].precedes.filter(([, b]) => b < 5);
    },
    precedence: (w) => w.lattices[0].precedes.pop(),
    'pivot-in-part': (w) => (w.lattices[0].pivots[0] = 6),
    'cheapest-closed': (w) => (w.lattices[0].cheapest = [5]),
    'flow-valid': (w) => (w.lattices[0].flow[0] = -1),
    'flow-tight': (w) => (w.lattices[0].flow[0] = 1),
  };
  const further = [
    ['offer-in-list', (w) => (w.leftOffers[0] = 0.5)],
    ['nothing-left-over', (w) => w.leftOffers.push(0)],
    ['nothing-left-over', (w) => w.lattices[0].pivots.push(0)],
    ['lattice-order', (w) => w.lattices.pop()],
    ['lattice-base', (w) => (w.lattices[0].changes[1] = 3)],
    ['precedence', (w) => w.lattices[0].precedes.unshift([0, 1])],
  ];

  it.each([...Object.entries(spoilers), ...further])('%s', (rule, spoil) => {
    const solution = solved(doubling(4), 4);
    spoil(solution.witness);
    const findings = unproved(solution);
    expect(findings.length).toBeGreaterThan(0);
    for (const finding of findings) {
      expect(finding).toMatchObject({ status: 'UNKNOWN', reason: expect.stringContaining(`"${rule}"`) });
    }
  });

  it('pivot-depth', () => {
    const chain = Array.from({ length: 600 }, (_, r) => r);
    const lattice = { rotations: chain, precedes: chain.slice(1).map((r) => [r - 1, r]), pivots: chain };
    expect(() => countClosedSets(lattice)).toThrow('"pivot-depth"');
  });

  it('has a test for every rule', () => {
    expect([...Object.keys(spoilers), 'pivot-depth'].sort()).toEqual(Object.keys(RULES).sort());
  });

  it('does not take a lower bound for the exact count', () => {
    const solution = solved(doubling(4), 4);
    solution.witness.lattices[0].pivots = [];
    expect(unproved(solution)).toMatchObject([{ name: 'count', status: 'UNKNOWN' }]);
  });
});

describe('a false answer is refuted', () => {
  const example = caseNamed('paper-example-22').market;

  it.each([
    ['an under-filled group', 0, [['d1', 'e1']]],
    [
      'a full group',
      1,
      [
        ['d1', 'e2'],
        ['d2', 'e1'],
      ],
    ],
  ])('with the matching of %s that it lacks', (_, index, pairs) => {
    const solution = solved(example, 2);
    solution.stableSet.groups.splice(index, 1);
    const { status, counterexample } = findingOf(solution, 'no-group-missing');
    expect([status, namePairs(solution.market, counterexample)]).toEqual(['REFUTED', pairs]);
  });

  it.each([
    [
      'cutoff-stable',
      'an invented group',
      (s) => s.stableSet.groups.push({ ...s.stableSet.groups[0], cutoffs: [1, 2] }),
    ],
    ['cutoff-stable', "a group's size", (s) => s.stableSet.groups[0].size++],
    ['cutoff-stable', 'a rankSum', (s) => s.listed[0].rankSum++],
    ['count', 'a group given twice', (s) => s.stableSet.groups.push(s.stableSet.groups[0])],
    ['count', 'a matching listed twice', (s) => s.listed.push(s.listed[0])],
    ['count', 'the total', (s) => s.stableSet.count++],
    ['count', "a group's count, too high", (s) => [s.stableSet.count++, s.stableSet.groups[0].count++]],
    ['count', "a group's count, too low", (s) => [s.stableSet.count--, s.stableSet.groups[0].count--]],
    ['maximal-pairs', 'a matching that is none', (s) => s.listed[0].matching.fill(0)],
    ['hiring-outlook', 'an outlook', (s) => (s.stableSet.outlook.right[1] = 0)],
    ['maximal-pairs', 'a maximal pair', (s) => s.listed[0].maximalPairs[0][1]++],
    ['recommended', 'a recommendation with too few pairs', (s) => (s.stableSet.recommended = s.listed[0])],
  ])('on %s, for %s', (claim, _, spoil) => {
    const solution = solved(example, 2);
    spoil(solution);
    expect(findingOf(solution, claim).status).toBe('REFUTED');
  });

  it('with a better matching, unless the recommendation ties with the best', () => {
    // The second of these matchings is the cheaper, and only the cut shows it.
    const cheaperBelow = nativeFrom(
      [[0, 1], [1, 0], []],
      [
        [1, 2, 0],
        [0, 2, 1],
      ],
    );
    const property = fc.property(anyMarket(6), anyQuota(6), (native, quota) => {
      const solution = solved(native, quota);
      const { market, stableSet } = solution;
      const sums = ({ size, meritSum, rankSum }) => [size, meritSum, rankSum].join();
      const best = sums(stableSet.recommended);
      for (const matching of eachMatching(market, stableSet.groups)) {
        stableSet.recommended = measure(market, matching);
        const { status, counterexample } = findingOf(solution, 'recommended');
        expect(status).toBe(sums(stableSet.recommended) === best ? 'PROVED' : 'REFUTED');
        if (counterexample) expect(isStable(native, quota, namePairs(market, counterexample))).toBe(true);
      }
    });
    fc.assert(property, { examples: [[cheaperBelow, 2]] });
  });

  it('exactly when a listed matching is unstable under a notion', () => {
    const property = fc.property(anyMarket(4), anyQuota(4), (native, quota) => {
      const solution = solved(native, quota);
      for (const pairs of feasibleMatchings(native)) {
        solution.listed = [measure(solution.market, matchingOf(solution.market, pairs, 'pairs'))];
        const [cutoff, pairwise] = findingsOf(solution);
        expect(cutoff.status).toBe(isStable(native, quota, pairs, 'cutoff') ? 'PROVED' : 'REFUTED');
        expect(pairwise.status).toBe(isStable(native, quota, pairs, 'pairwise') ? 'PROVED' : 'REFUTED');
      }
    });
    fc.assert(property, { numRuns: 50 });
  });
});
