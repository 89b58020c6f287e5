import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { givenMatchingOf } from '../../src/market/lookup.js';
import { indexMarket } from '../../src/market/market.js';
import { namePairs } from '../../src/market/names.js';
import { rosterOf } from '../../src/market/native.js';
import { whyUnacceptable } from '../../src/market/unacceptable.js';
import { checkMatching } from '../../src/solver/check.js';
import { listPairwise } from '../../src/solver/pairwise.js';
import { traceLines } from '../../src/solver/paper-trace.js';
import { paperStep } from '../../src/solver/paper.js';
import { solve } from '../../src/solver/stable-set.js';
import { splitStep } from '../../src/solver/step.js';
import { anyQuota, caseNamed, peopleAtQuota, peopleCases, peopleMarkets } from '../markets.js';
import * as oracle from '../oracle.js';

const { keysOf } = oracle;
const marketOf = (native) => indexMarket(rosterOf(native));
const pairwiseOf = (market, quota) =>
  keysOf(listPairwise(market, quota).matchings.map((each) => namePairs(market, each)));

function check(native, quota, pairs) {
  const market = marketOf(native);
  const { matching, ...rest } = givenMatchingOf(market, pairs, 'pairs');
  return checkMatching(market, quota, matching, rest);
}

describe('the pairwise notion on people', () => {
  it('has the known answers', () => {
    for (const { market, quotas } of peopleCases) {
      for (const { quota, pairwise } of quotas)
        expect(pairwiseOf(marketOf(market), quota)).toEqual(keysOf(pairwise));
    }
  });

  it('agrees with the definition', () => {
    const property = fc.property(peopleAtQuota(4), ([native, quota]) => {
      expect(pairwiseOf(marketOf(native), quota)).toEqual(
        keysOf(oracle.stableMatchings(native, quota, 'pairwise')),
      );
    });
    fc.assert(property, { numRuns: 100 });
  });
});

describe('the paper’s method on people', () => {
  it('equals the walk', () => {
    const property = fc.property(peopleAtQuota(6, 4), anyQuota(6), ([native, from], other) => {
      const market = marketOf(native);
      const to = Math.max(other, market.fixed.length);
      expect(paperStep(market, from, to).step).toEqual(splitStep(solve(market, from), solve(market, to)));
    });
    fc.assert(property, { numRuns: 250 });
  });

  it('marks the fixed pairs in its trace', () => {
    const { trace } = paperStep(marketOf(caseNamed('rules-9').market), 1, 2);
    expect([...traceLines(trace)].join('\n')).toContain('{d1–e3, d3–e1 (fixed)}');
  });

  it('says that its trace is about seats', () => {
    expect(
      paperStep(marketOf(caseNamed('two-hired-people-object').market), 1, 2).trace.notes.join(),
    ).toContain('seats');
  });
});

describe('a check of people', () => {
  it('finds the blocking pairs of the definitions, and says only what the lists say', () => {
    const property = fc.property(
      peopleAtQuota(4),
      fc.boolean(),
      fc.noBias(fc.nat()),
      ([native, some], hasQuota, pick) => {
        const quota = hasQuota ? some : null;
        const feasible = oracle.feasibleMatchings(native, quota);
        const pairs = feasible[pick % feasible.length];
        const report = check(native, quota, pairs);
        for (const notion of hasQuota ? ['cutoff', 'pairwise'] : ['ordinary']) {
          const expected = oracle.blockingPairs(native, quota, pairs, notion);
          expect(report.blocking.filter((each) => each.notion === notion).map(({ pair }) => pair)).toEqual(
            expected,
          );
          expect(report[`${notion}Stable`]).toBe(expected.length === 0);
        }
        expect(report).toMatchObject({
          size: pairs.length,
          ordinaryStable: oracle.isStable(native, null, pairs),
        });

        const sideOf = (id) => (native.left.some((each) => each.id === id) ? 'left' : 'right');
        const place = (id, other) => oracle.placeOf(native, sideOf(id), id, other);
        const reasons = report.blocking.map(({ reason }) => reason).join(' ');
        for (const [, id, a, b] of reasons.matchAll(/(\w+) prefers (\w+) to (\w+)/g))
          expect(place(id, a)).toBeLessThan(place(id, b));
        for (const [, id, a, b] of reasons.matchAll(
          /(\w+) (?:ranked|listed neither) (\w+) (?:and|nor) (\w+)/g,
        )) {
          expect(place(id, a)).toBe(place(id, b));
        }
        for (const [, a, b] of reasons.matchAll(/In merit (\w+) outranks (\w+)/g)) {
          expect(oracle.meritRank(native, sideOf(a), a)).toBeLessThan(oracle.meritRank(native, sideOf(a), b));
        }
      },
    );
    fc.assert(property, { numRuns: 250 });
  });

  it('has a reason for exactly the pairs that are not acceptable', () => {
    const property = fc.property(peopleMarkets(), (native) => {
      const roster = rosterOf(native);
      roster.left.ids.forEach((d, p) =>
        roster.right.ids.forEach((e, q) =>
          expect(whyUnacceptable(roster, p, q) === null).toBe(oracle.isAcceptable(native, [d, e])),
        ),
      );
    });
    fc.assert(property);
  });

  const native = {
    acceptable: 'any',
    fixed: [['a', 'x']],
    forbidden: [['b', 'y']],
    left: [...'abc'].map((id) => ({ id, prefers: [] })),
    right: [
      { id: 'x', prefers: [] },
      { id: 'y', prefers: [], refuses: ['c'] },
      { id: 'z', prefers: [], capacity: 0 },
    ],
  };

  it.each([
    [[], ['a and x are a fixed pair, and the matching lacks it.']],
    [
      [
        ['a', 'x'],
        ['b', 'y'],
      ],
      ['b and y cannot be a pair: the pair is forbidden.'],
    ],
    [
      [
        ['a', 'x'],
        ['c', 'y'],
      ],
      ['c and y cannot be a pair: y refuses c.'],
    ],
    [
      [
        ['a', 'x'],
        ['c', 'z'],
      ],
      ['c and z cannot be a pair: z has no seat.'],
    ],
    [
      [['b', 'x']],
      [
        expect.stringContaining('lacks it'),
        'b and x cannot be a pair: x has no seat beyond their fixed pairs.',
      ],
    ],
  ])('says why %j is not feasible', (pairs, reasons) => {
    const { faults, feasible, ordinaryStable } = check(native, 3, pairs);
    expect([faults.map(({ reason }) => reason), feasible, ordinaryStable]).toEqual([reasons, false, false]);
  });
});
