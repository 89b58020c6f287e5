import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { asWritten } from '../../src/certificate/as-written.js';
import { checkWitnessed } from '../../src/certificate/certify-solve.js';
import { countClosedSets } from '../../src/certificate/checker/count.js';
import { Cover } from '../../src/certificate/checker/cover.js';
import { DEMANDS } from '../../src/certificate/checker/demands.js';
import { LeftBest } from '../../src/certificate/checker/left-best.js';
import { reachOf } from '../../src/certificate/checker/reach.js';
import { isGroup, RULES } from '../../src/certificate/checker/rules.js';
import { oriented } from '../../src/certificate/written/index.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { matchingOf } from '../../src/market/lookup.js';
import { namePairs } from '../../src/market/names.js';
import { nativeOf } from '../../src/market/native.js';
import { STEPS } from '../../src/market/witness.js';
import { eachMatching } from '../../src/solver/listing.js';
import { measure } from '../../src/solver/measure.js';
import {
  caseNamed,
  doubling,
  mediumCases,
  nativeFrom,
  peopleAtQuota,
  peopleCases,
  smallCases,
} from '../markets.js';
import { cutoffsOf, feasibleMatchings, isStable, stableMatchings } from '../oracle.js';
import { peopleOf, solved as solvedMarket } from './answers.js';

/** A solved market, in copies that a test may spoil. */
function solved(native, quota, options) {
  const market = peopleOf(native);
  const { answer, witness } = solvedMarket(market, quota, 5, options);
  return { market, ...answer, witness };
}

const findingsOf = ({ market, stableSet, listed, witness }) =>
  checkWitnessed(market, { stableSet, listed }, witness);
const unproved = (solution) => findingsOf(solution).filter(({ status }) => status !== 'PROVED');
const findingOf = (solution, claim) => findingsOf(solution).find(({ name }) => name === claim);

describe('a true answer with its witness is proved', () => {
  it.each([...smallCases, ...mediumCases, ...peopleCases])('for $name', ({ market, quotas }) => {
    for (const { quota } of [...quotas, { quota: null }]) expect(unproved(solved(market, quota))).toEqual([]);
  });

  it('for any market of people, with a quota and without', () => {
    const property = fc.property(fc.oneof(peopleAtQuota(9, 4), peopleAtQuota(8, 8)), ([native, quota]) => {
      expect(asWritten(peopleOf(native)).fault).toBe(null);
      expect([...unproved(solved(native, quota)), ...unproved(solved(native, null))]).toEqual([]);
    });
    fc.assert(property, { numRuns: 600 });
  });

  it.each([0, 1000])('with a count that is a lower bound, at a budget of %i', (countBudget) => {
    const solution = solved(doubling(16), 16, { countBudget });
    expect(solution.stableSet.countIsExact).toBe(false);
    expect(unproved(solution)).toEqual([]);
  });

  it.each([
    [{ listLength: 10 }, 0.5],
    [{ listLength: 10 }, 0.95],
    [{ listLength: 3 }, 2],
  ])('by a witness that grows in step with the pairs, for %j at %d of a side', (options, share) => {
    const [small, large] = [500, 2000].map((left) => {
      const solution = solved(nativeOf(generateMarket({ left, ...options })), share * left);
      expect(unproved(solution)).toEqual([]);
      return JSON.stringify(solution.witness).split(',').length / solution.market.left.partner.length;
    });
    expect(Math.max(small, large)).toBeLessThan(2);
  });
});

/** Calls `visit` with the checker standing in each cell of a market's grid. */
function eachCell(native, quota, visit) {
  const { index } = asWritten(peopleOf(native));
  const [q, reach] = [quota - index.written.fixed.length, reachOf(index)];
  for (let s = 0; s <= index.right.size; s++) {
    const cell = new LeftBest(index, false);
    for (let t = 0; t <= index.left.size; t++) {
      cell.goTo(t, s);
      visit({ index, q, cell, reach }, t, s);
    }
  }
}

describe('the rules', () => {
  const inside = ([low, high], value) => low <= value && value <= high;

  it('never rule out a real group, and rule out every cell that is none', () => {
    const fired = new Set();
    const property = fc.property(peopleAtQuota(4, 3), ([native, quota]) => {
      const { index } = asWritten(peopleOf(native));
      const real = { full: new Set(), underFilled: new Set() };
      for (const pairs of stableMatchings(native, quota))
        real[pairs.length === quota ? 'full' : 'underFilled'].add(
          oriented(index, ...cutoffsOf(native, pairs)).join(),
        );
      eachCell(native, quota, (view, t, s) => {
        for (const kind of ['full', 'underFilled']) {
          const groups = [...real[kind]].map((key) => key.split(',').map(Number)).filter(([a]) => a > 0);
          const met = Object.entries(RULES).filter(
            ([, rule]) => (rule.only ?? kind) === kind && rule.holds(view, t, s),
          );
          for (const [name, { rulesOut }] of met) {
            fired.add(name);
            const { a, b } = rulesOut(t, s);
            if (groups.some((group) => inside(a, group[0]) && inside(b, group[1])))
              throw new Error(`${name} at ${t}, ${s}`);
          }
          const isReal = real[kind].has(`${t},${s}`);
          if (t > 0 && s > 0 && (isGroup(view, kind) !== isReal || (met.length === 0) !== isReal))
            throw new Error(`The cell ${t}, ${s} is misjudged as ${kind}.`);
        }
      });
    });
    fc.assert(property, { numRuns: 300 });
    expect([...fired].sort()).toEqual(Object.keys(RULES).sort());
  });

  it.each(Object.entries(RULES))(
    '%s names a lemma, and is rejected where its premise fails',
    (name, rule) => {
      expect(existsSync(new URL(`../../lemmas/${rule.lemma}.smt2`, import.meta.url))).toBe(true);
      const native = caseNamed('paper-example-22').market;
      let rejected = 0;
      eachCell(native, 2, (view, t, s) => {
        if (rule.holds(view, t, s)) return;
        const solution = solved(native, 2);
        solution.witness[rule.only ?? 'full'].steps.unshift(STEPS.indexOf(name), t, s);
        expect(findingOf(solution, 'no-group-missing')).toMatchObject({
          status: 'UNKNOWN',
          reason: expect.stringContaining(`"${name}"`),
        });
        rejected++;
      });
      expect(rejected).toBeGreaterThan(0);
    },
  );

  it('cover the grid exactly when their rectangles and the groups leave no cell', () => {
    const anyStep = fc.tuple(fc.constantFrom('group', ...Object.keys(RULES)), fc.nat(4), fc.nat(3));
    const property = fc.property(fc.array(anyStep, { maxLength: 14, size: 'max' }), (steps) => {
      const cover = new Cover(4, 3);
      const open = new Set([1, 2, 3, 4].flatMap((a) => [1, 2, 3].map((b) => [a, b])));
      for (const [name, t, s] of new Map(steps.map((step) => [step.join(), step])).values()) {
        if (t === 0 && ['group', 'last-left-idle'].includes(name)) continue;
        const { a, b } = name === 'group' ? { a: [t, t], b: [s, s] } : RULES[name].rulesOut(t, s);
        if (name === 'group') cover.addGroup(t, s);
        else cover.ruleOut({ a, b });
        for (const cell of open) if (inside(a, cell[0]) && inside(b, cell[1])) open.delete(cell);
      }
      if (open.size === 0) cover.demandWhole();
      else expect(() => cover.demandWhole()).toThrow('"cover"');
    });
    fc.assert(property, { numRuns: 2000 });
  });
});

describe('a witness that breaks a demand proves nothing', () => {
  const [GROUP, , UNDO] = STEPS.keys();
  const placeOf = (steps, name) => steps.findIndex((code, i) => i % 3 === 0 && STEPS[code] === name);
  // At quota 4 the doubling family has one group, with six rotations in three layers.
  const spoilers = [
    ['step-known', ({ full }) => full.steps.push(STEPS.length, 4, 4)],
    ['step-known', ({ full }) => full.steps.push(GROUP, 5, 4)],
    ['step-known', ({ full }) => full.steps.push(GROUP, 4)],
    ['step-known', ({ full }) => full.steps.unshift(STEPS.indexOf('both-outside'), 0, 0)],
    ['step-known', ({ full }) => full.back.push(STEPS.indexOf('too-small'), 0, 4)],
    ['step-forward', ({ full }) => full.steps.push(GROUP, 4, 4)],
    ['step-forward', ({ full }) => full.back.push(GROUP, 4, 3)],
    ['undo-marked', ({ full }) => full.steps.unshift(UNDO, 0, 0)],
    ['group-premise', ({ full }) => full.steps.unshift(GROUP, 3, 4)],
    ['group-premise', ({ underFilled }) => underFilled.steps.unshift(GROUP, 1, 4)],
    [
      'group-once',
      ({ full }) => {
        full.steps.splice(placeOf(full.steps, 'group'), 0, GROUP, 4, 4);
        full.back.push(GROUP, 4, 4);
        full.posets.push(0);
      },
    ],
    ['cover', ({ full }) => full.steps.splice(placeOf(full.steps, 'group'), 3)],
    ['cover', ({ full }) => full.steps.splice(placeOf(full.steps, 'too-small'), 3)],
    ['cover', ({ underFilled }) => (underFilled.steps = [])],
    ['way-back', ({ full }) => (full.back = [])],
    ['way-back', ({ full }) => full.back[1]--],
    ['poset-known', ({ full }) => (full.posets = [1])],
    ['rotation-cycle', ({ posets }) => posets[0].rotations[0].push(posets[0].rotations[0][0])],
    ['rotation-exposed', ({ posets }) => (posets[0].rotations[0] = [0, 3])],
    ['rotations-complete', ({ posets }) => posets[0].rotations.pop()],
    ['rotations-complete', ({ full }) => (full.posets = [-1])],
    ['pivot-in-part', ({ posets }) => (posets[0].pivots[0] = 6)],
    ['pivot-in-part', ({ posets }) => posets[0].pivots.push(0)],
    ['cheapest-closed', ({ cuts }) => (cuts[0].cheapest = [5])],
    ['flow-valid', ({ cuts }) => cuts[0].flow.push(0, 2, -1)],
    ['flow-valid', ({ cuts }) => cuts[0].flow.push(0, 1, 1)],
    ['flow-tight', ({ cuts }) => cuts[0].flow.push(0, 2, 1)],
  ];

  it.each(spoilers)('%s, case %#', (name, spoil) => {
    const solution = solved(doubling(4), 4);
    spoil(solution.witness);
    const findings = unproved(solution);
    expect(findings.length).toBeGreaterThan(0);
    for (const finding of findings) {
      expect(finding).toMatchObject({ status: 'UNKNOWN', reason: expect.stringContaining(`"${name}"`) });
    }
  });

  it('pivot-depth', () => {
    const pivots = Array.from({ length: 600 }, (_, r) => r);
    const rotations = pivots.map((r) => ({ needs: new Set(r > 0 ? [r - 1] : []) }));
    expect(() => countClosedSets({ rotations, witnessed: { pivots } })).toThrow('"pivot-depth"');
  });

  it('has a test for every demand', () => {
    expect([...new Set([...spoilers.map(([name]) => name), 'pivot-depth'])].sort()).toEqual(
      Object.keys(DEMANDS).sort(),
    );
  });

  it.each([[[]], [null]])('does not take a lower bound for the exact count, with the pivots %j', (pivots) => {
    const solution = solved(doubling(4), 4);
    solution.witness.posets[0].pivots = pivots;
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
    const property = fc.property(peopleAtQuota(6, 5), ([native, quota]) => {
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
    fc.assert(property, { examples: [[[cheaperBelow, 2]]] });
  });

  it('exactly when a listed matching is unstable under a notion', () => {
    const property = fc.property(peopleAtQuota(4, 3), ([native, quota]) => {
      const [solution, ordinary] = [solved(native, quota), solved(native, null)];
      for (const pairs of feasibleMatchings(native)) {
        solution.listed = ordinary.listed = [
          measure(solution.market, matchingOf(solution.market, pairs, 'pairs')),
        ];
        const [cutoff, pairwise] = findingsOf(solution);
        expect(cutoff.status).toBe(isStable(native, quota, pairs, 'cutoff') ? 'PROVED' : 'REFUTED');
        expect(pairwise.status).toBe(isStable(native, quota, pairs, 'pairwise') ? 'PROVED' : 'REFUTED');
        expect(findingsOf(ordinary)[0].status).toBe(isStable(native, null, pairs) ? 'PROVED' : 'REFUTED');
      }
    });
    fc.assert(property, { numRuns: 120 });
  });
});
