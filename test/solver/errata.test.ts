/** One test for each erratum of docs/errata.md: the printed claim fails by the definitions, and the product is right. */

import { describe, expect, it } from 'vitest';
import { checkMatching } from '../../src/solver/check.js';
import { staircase } from '../../src/solver/grid.js';
import { paperStep } from '../../src/solver/paper.js';
import { caseNamed, marketOf } from '../markets.js';
import { cellMatchings, isStable, isStableInCell, maximalPairsOf, stableMatchings } from '../oracle.js';
import { matchingFrom } from './any-matching.js';

const textOf = (pairs) => pairs.map((pair) => pair.join('-')).join(' ');
const pairsOf = (text) => text.split(' ').map((pair) => pair.split('-'));
const withPairs = (native, size) => stableMatchings(native, size).filter((pairs) => pairs.length === size);

function allCells({ left, right }) {
  return left.flatMap((_, d) => right.map((_, e) => [d + 1, e + 1]));
}

/** The matchings of `size` pairs one step outside `cells`, in cells where `pairs` is not stable. */
function stepOut(native, pairs, cells, size) {
  return cells
    .filter((cell) => isStableInCell(native, pairs, cell))
    .flatMap(([t, s]) => [
      [t + 1, s],
      [t, s + 1],
    ])
    .filter((cell) => !isStableInCell(native, pairs, cell))
    .flatMap((cell) => cellMatchings(native, cell))
    .filter((next) => next.length === size);
}

/** What H misses when it starts from `seeds` and steps out of `cellsOf` each matching. */
function missedBy(native, size, seeds, cellsOf) {
  const reached = new Set(seeds.map(textOf));
  for (const text of reached) {
    for (const next of stepOut(native, pairsOf(text), cellsOf(pairsOf(text)), size))
      reached.add(textOf(next));
  }
  return withPairs(native, size)
    .map(textOf)
    .filter((text) => !reached.has(text));
}

/** The product's run from `quota` to the next, with pairs for labels. */
function traced(native, quota) {
  const { steps, matchings } = paperStep(marketOf(native), quota, quota + 1).trace;
  const named = (label) => textOf(matchings.find((each) => each.label === label).pairs);
  const moves = steps[0].rounds.flatMap((round) => round.moves);
  const start = (isKept) =>
    steps[0].start.filter((each) => each.isKept === isKept).map(({ matching }) => named(matching));
  return {
    kept: start(true),
    lost: start(false),
    gained: moves.flatMap(({ fresh }) => fresh.map(named)),
    collectedFrom: (text) =>
      moves.filter(({ matching }) => named(matching) === text).flatMap(({ collected }) => collected),
  };
}

function expectMaximalPairs(name, text, expected) {
  const { market: native } = caseNamed(name);
  const market = marketOf(native);
  expect(maximalPairsOf(native, pairsOf(text))).toEqual(expected);
  expect(staircase(market, matchingFrom(market, text)).maximalPairs).toEqual(expected);
}

describe("the paper's errata", () => {
  it('Theorem 30: pairwise stability admits more than cutoff stability', () => {
    const { market: native } = caseNamed('pairwise-is-wider');
    const market = marketOf(native);
    expect(['pairwise', 'cutoff'].map((notion) => isStable(native, 1, pairsOf('d2-e2'), notion))).toEqual([
      true,
      false,
    ]);
    expect(checkMatching(market, 1, matchingFrom(market, 'd2-e2'))).toMatchObject({
      pairwiseStable: true,
      cutoffStable: false,
    });
  });

  it('Theorem 38: the lost matchings alone are too few seeds', () => {
    const { market: native } = caseNamed('step-needs-every-seed');
    const lost = withPairs(native, 2).filter((pairs) => !isStable(native, 3, pairs));
    const missed = missedBy(native, 3, lost, () => allCells(native));
    expect(missed).toMatchInlineSnapshot(`
      [
        "d1-e1 d2-e2 d3-e3",
      ]
    `);
    expect(missedBy(native, 3, withPairs(native, 2), () => allCells(native))).toEqual([]);
    expect(traced(native, 2).gained).toEqual(expect.arrayContaining(missed));
  });

  it('Section 3.4: the maximal pairs alone are too few cells to step out of', () => {
    const { market: native } = caseNamed('step-needs-one-way-maximal');
    const missed = missedBy(native, 2, withPairs(native, 1), (pairs) => maximalPairsOf(native, pairs));
    expect(missed).toMatchInlineSnapshot(`
      [
        "d1-e2 d2-e1",
      ]
    `);
    expect(missedBy(native, 2, withPairs(native, 1), () => allCells(native))).toEqual([]);
    expect(traced(native, 1).gained).toEqual(expect.arrayContaining(missed));
  });

  it('Lemma 36: a lost matching may border no larger cell', () => {
    const { market: native } = caseNamed('no-growing-neighbour');
    const { lost, collectedFrom } = traced(native, 1);
    expect(isStable(native, 2, pairsOf('d1-e1'))).toBe(false);
    expect(stepOut(native, pairsOf('d1-e1'), allCells(native), 2)).toEqual([]);
    expect(lost).toContain('d1-e1');
    expect(collectedFrom('d1-e1')).toEqual([]);
  });

  it('Section 3.4: a quota that the whole market cannot fill can still lose matchings', () => {
    const { market: native } = caseNamed('slack-quota-still-loses');
    expect(cellMatchings(native, [2, 2])[0]).toHaveLength(1);
    expect([1, 2].map((quota) => isStable(native, quota, pairsOf('d1-e1')))).toEqual([true, false]);
    expect(traced(native, 1)).toMatchObject({ kept: ['d2-e1'], lost: ['d1-e1'], gained: [] });
  });

  it('Example 22: d1-e1 stays stable at quota 2', () => {
    const { market: native } = caseNamed('paper-example-22');
    expect(stableMatchings(native, 2).map(textOf).sort()).toEqual(['d1-e1', 'd1-e2 d2-e1']);
    expect(traced(native, 1)).toMatchObject({ kept: ['d1-e1'], gained: ['d1-e2 d2-e1'] });
  });

  it('Example 14: the maximal pair of μ2 is (1, 4)', () => {
    expectMaximalPairs('paper-example-14', 'd1-e4', [[1, 4]]);
  });

  it('Example 37: the maximal pairs of μ1 and μ2 are the other way round', () => {
    expectMaximalPairs('paper-example-37', 'd1-e1 d2-e2', [[2, 3]]);
    expectMaximalPairs('paper-example-37', 'd1-e2 d2-e1', [[3, 2]]);
  });
});
