import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { indexMarket } from '../../src/market/market.js';
import { generateMarket } from '../../src/market/generate/index.js';
import { traceLines } from '../../src/solver/paper-trace.js';
import { paperStep } from '../../src/solver/paper.js';
import { solve } from '../../src/solver/stable-set.js';
import { splitStep } from '../../src/solver/step.js';
import {
  anyMarket,
  anyQuota,
  caseNamed,
  doubling,
  hasShared,
  marketOf,
  readShared,
  smallCases,
} from '../markets.js';
import { keysOf, stableMatchings } from '../oracle.js';

function expectSameAsWalk(market, from, to) {
  const { step, trace } = paperStep(market, from, to);
  expect(step).toEqual(splitStep(solve(market, from), solve(market, to)));
  return trace;
}

/** Every file that loading `file` of src/solver loads from that folder. */
function importsOf(file) {
  const reached = new Set([file]);
  for (const name of reached) {
    const source = readFileSync(new URL(`../../src/solver/${name}.ts`, import.meta.url), 'utf8');
    for (const [, imported] of source.matchAll(/'\.\/([\w-]+)\.js'/g)) reached.add(imported);
  }
  return [...reached];
}

describe('paperStep', () => {
  it('equals the walk between any two quotas of every small case', () => {
    for (const { market, quotas } of smallCases) {
      for (const { quota: from } of quotas) {
        for (const { quota: to } of quotas) expectSameAsWalk(marketOf(market), from, to);
      }
    }
  });

  it('equals the walk on any market, up or down, by one or many', () => {
    const property = fc.property(anyMarket(7), anyQuota(7), anyQuota(7), (native, from, to) => {
      expectSameAsWalk(marketOf(native), from, to);
    });
    fc.assert(property, { numRuns: 300 });
  });

  it.each([
    ['doubling-8', 1, 9],
    ['complete-60', 29, 31],
    ['unequal-40x120', 20, 21],
    ['thin-100', 70, 75],
    ['sparse-300', 151, 150],
  ])('equals the walk on %s from %i to %i', (name, from, to) => {
    expectSameAsWalk(marketOf(caseNamed(name).market), from, to);
  });

  it.skipIf(!hasShared)('equals the walk on a speed-dating wave', () => {
    const market = marketOf(readShared('cases/real/wave-9.market.json'));
    for (let quota = 1; quota <= 20; quota++) expectSameAsWalk(market, quota, quota + 1);
  });

  it('loads nothing of the walk', () => {
    const ofTheWalk = /^(walk|tour|trace|deferred-acceptance|rotations|stable-set|cell|listing)$/;
    expect(importsOf('stable-set').filter((name) => ofTheWalk.test(name))).toContain('walk');
    expect(importsOf('paper').filter((name) => ofTheWalk.test(name))).toEqual([]);
  });

  it('traces the old matchings, and meets each gained one as new exactly once', () => {
    const property = fc.property(anyMarket(4), fc.integer({ min: 1, max: 3 }), (native, quota) => {
      const [before, after] = [stableMatchings(native, quota), stableMatchings(native, quota + 1)];
      fc.pre(before.some((pairs) => pairs.length === quota));
      const { steps, matchings, isComplete } = paperStep(marketOf(native), quota, quota + 1).trace;
      const keysFor = (labels) =>
        keysOf(labels.map((label) => matchings.find((each) => each.label === label).pairs));
      const [{ start, rounds }] = steps;
      const fresh = rounds.flatMap(({ moves }) => moves.flatMap((move) => move.fresh));
      const kept = start.filter(({ isKept }) => isKept).map(({ matching }) => matching);
      expect(isComplete).toBe(true);
      expect(keysFor(start.map(({ matching }) => matching))).toEqual(keysOf(before));
      expect(keysFor([...kept, ...fresh])).toEqual(keysOf(after));
      expect(rounds.at(-1).found).toBe(0);
    });
    fc.assert(property, { numRuns: 200 });
  });

  it("writes out the paper's Example 37", () => {
    const { trace } = paperStep(marketOf(caseNamed('paper-example-37').market), 2, 3);
    expect([...traceLines(trace)].join('\n')).toMatchInlineSnapshot(`
      "Quota 2 to 3: 0 kept, 2 lost, 3 gained, from 2 seeds
        μ1 is lost, and is a seed
        μ2 is lost, and is a seed
        H_0: 3 new matchings in 4 moves
          μ1: (2, 3) is maximal left; (3, 3) has size 3: collect μ3 (new), μ4 (new), μ5 (new)
          μ1: (2, 2) is maximal left; (3, 2) has size 2: passed over
          μ2: (2, 2) is maximal right; (2, 3) has size 2: passed over
          μ2: (3, 2) is maximal right; (3, 3) has size 3: collect μ3, μ4, μ5
        H_1: 0 new matchings in 0 moves
      μ1 = {d1–e1, d2–e2}, maximal at (2, 3)
      μ2 = {d1–e2, d2–e1}, maximal at (3, 2)
      μ3 = {d1–e1, d2–e2, d3–e3}, maximal at (3, 3)
      μ4 = {d1–e1, d2–e3, d3–e2}, maximal at (3, 3)
      μ5 = {d1–e3, d2–e1, d3–e2}, maximal at (3, 3)"
    `);
  });

  it('stops once nothing can change, and says how it went down', () => {
    const trace = expectSameAsWalk(marketOf(doubling(4)), 2_000_000_000, 3);
    expect(trace.steps.map(({ from }) => from)).toEqual([3, 4]);
    expect(trace.notes).toEqual([
      'The algorithm only goes up, so this is the run from 3 to 2000000000. Read it backwards.',
      'No matching has 5 pairs, so from that quota on nothing changes.',
    ]);
  });

  it('reads quotas given as digits', () => {
    const market = marketOf(doubling(4));
    expect(paperStep(market, '10', '2')).toEqual(paperStep(market, 10, 2));
  });

  it('cuts a long trace short, but not its numbers', () => {
    const { step, trace } = paperStep(indexMarket(generateMarket({ left: 300, listLength: 8 })), 150, 151);
    expect(trace.isComplete).toBe(false);
    expect(trace.notes.join()).toMatch(/too long to give in full/);
    expect(BigInt(trace.steps[0].rounds.reduce((sum, { found }) => sum + found, 0))).toBe(step.gained.count);
  });

  it.each([
    [50, 51, 2_000_000],
    [10, 90, 50_000_000],
  ])('foresees that %i to %i will pass a budget of %i, and does not spend it first', (from, to, budget) => {
    const market = indexMarket(generateMarket({ left: 100 }));
    expect(() => paperStep(market, from, to, { budget })).toThrow(/is on course to need more/);
  });

  it('refuses past each limit, and points to the walk', () => {
    const wide = indexMarket(generateMarket({ left: 3, right: 2001, listLength: 2 }));
    expect(() => paperStep(wide, 1, 2)).toThrow(/^method: .* 2,000 agents a side.* The walk/);
    expect(() => paperStep(marketOf(doubling(16)), 16, 17)).toThrow(
      /^method: .* 20,000 matchings at one quota/,
    );
    expect(() => paperStep(marketOf(doubling(8)), 4, 5, { budget: 1000 })).toThrow(
      /^method: .* 1,000 steps of work/,
    );
    expect(() => paperStep(wide, 1, 0)).toThrow(/^to: /);
  });
});
