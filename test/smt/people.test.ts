// Z3 alone against the oracle. The answers put to it come from the oracle, so the solver plays no part.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { indexMarket, NONE } from '../../src/market/market.js';
import { rosterOf } from '../../src/market/native.js';
import { ALWAYS, NEVER, SOMETIMES } from '../../src/market/result.js';
import { findDifference } from '../../src/smt/notions.js';
import { proveAnswer } from '../../src/smt/prove-answer.js';
import { proveList } from '../../src/smt/prove-list.js';
import { withZ3 } from '../../src/smt/z3.js';
import { peopleAtQuota, peopleCases } from '../markets.js';
import {
  chosenOf,
  cutoffsOf,
  feasibleMatchings,
  isStable,
  maximalPairsOf,
  meritRank,
  meritSumOf,
  rankSumOf,
  stableMatchings,
} from '../oracle.js';

const z3 = (work) => withZ3({ seconds: 60, megabytes: 1024 }, work);
const marketOf = (native) => indexMarket(rosterOf(native));
const unproved = (findings) => findings.filter(({ status }) => status !== 'PROVED');
const refuted = (findings) => findings.filter(({ status }) => status === 'REFUTED').map(({ name }) => name);

function matchingOf(native, market, pairs) {
  const matching = new Int32Array(market[market.single].size).fill(NONE);
  for (const [d, e] of chosenOf(native, pairs)) {
    const [left, right] = [meritRank(native, 'left', d) - 1, meritRank(native, 'right', e) - 1];
    if (market.single === 'left') matching[left] = right;
    else matching[right] = left;
  }
  return matching;
}

/** The right answer, given every stable matching. */
function answerOf(native, market, quota, stable) {
  const listed = stable.map((pairs) => ({
    matching: matchingOf(native, market, pairs),
    size: pairs.length,
    cutoffs: cutoffsOf(native, pairs),
    maximalPairs: maximalPairsOf(native, pairs),
    meritSum: meritSumOf(native, pairs),
    rankSum: rankSumOf(native, pairs),
  }));
  const groups = new Map();
  for (const { cutoffs, size, meritSum } of listed) {
    const count = (groups.get(String(cutoffs))?.count ?? 0n) + 1n;
    groups.set(String(cutoffs), { cutoffs, size, meritSum, count, countIsExact: true });
  }
  const outlookOf = (side, k) =>
    Uint8Array.from(market[side].person, (person) => {
      const hiring = stable.filter((pairs) => pairs.some((pair) => pair[k] === native[side][person].id));
      return hiring.length === 0 ? NEVER : hiring.length === stable.length ? ALWAYS : SOMETIMES;
    });
  listed.sort((a, b) => b.size - a.size || a.meritSum - b.meritSum || a.rankSum - b.rankSum);
  const stableSet = {
    quota,
    groups: [...groups.values()].sort((a, b) => a.cutoffs[0] - b.cutoffs[0] || a.cutoffs[1] - b.cutoffs[1]),
    count: BigInt(stable.length),
    countIsExact: true,
    outlook: { left: outlookOf('left', 0), right: outlookOf('right', 1) },
    recommended: structuredClone(listed[0]),
  };
  return { stableSet, listed: listed.slice(0, 3) };
}

const prove = async (market, answer) =>
  (await z3((ask) => proveAnswer(ask, market, answer, new Map()))).findings;

const proveWhole = (native, market, quota, notion, list) => {
  const matchings = list.map((pairs) => matchingOf(native, market, pairs));
  return z3((ask) => proveList(ask, market, { quota, matchings, notions: [notion], complete: true }));
};

test('the recorded cases are proved under each notion, each at some of its quotas', async () => {
  for (const [k, { name, market: native, ordinary, quotas }] of peopleCases.entries()) {
    const market = marketOf(native);
    const findings = await prove(market, answerOf(native, market, null, ordinary));
    expect(findings[0].name).toBe('ordinary-stable');
    for (const { quota, matchings, pairwise } of quotas.filter(({ quota }) => (quota + k) % 3 === 0)) {
      const stable = matchings.map(({ pairs }) => pairs);
      findings.push(...(await prove(market, answerOf(native, market, quota, stable))));
      findings.push(...(await proveWhole(native, market, quota, 'pairwise', pairwise)));
    }
    expect([name, unproved(findings)]).toEqual([name, []]);
  }
});

describe.each(['cutoff', 'pairwise', 'ordinary'])('a list of %s-stable matchings', (notion) => {
  test('is proved if it is right, and refuted with one too few or one too many', async () => {
    const property = fc.asyncProperty(peopleAtQuota(), fc.nat(), async ([native, given], pick) => {
      const quota = notion === 'ordinary' ? null : given;
      const market = marketOf(native);
      const stable = stableMatchings(native, quota, notion);
      const ask = (list) => proveWhole(native, market, quota, notion, list);
      expect(unproved(await ask(stable))).toEqual([]);
      expect(refuted(await ask(stable.toSpliced(pick % stable.length, 1)))).toEqual(['no-matching-missing']);
      const unstable = feasibleMatchings(native).filter((pairs) => !isStable(native, quota, pairs, notion));
      if (unstable.length === 0) return;
      expect(refuted(await ask([...stable, unstable[pick % unstable.length]]))).toEqual([`${notion}-stable`]);
    });
    await fc.assert(property, { numRuns: 30 });
  });
});

test('the notions are found to differ exactly where they do', async () => {
  const property = fc.asyncProperty(peopleAtQuota(), async ([native, quota]) => {
    const market = marketOf(native);
    const only = stableMatchings(native, quota, 'pairwise').filter(
      (pairs) => !isStable(native, quota, pairs),
    );
    const found = await z3((ask) => findDifference(ask, market, quota));
    if (only.length === 0) expect(found).toBeNull();
    else expect(only.map((pairs) => matchingOf(native, market, pairs))).toContainEqual(found.matching);
  });
  await fc.assert(property, { numRuns: 40 });
});

test.each([
  ['no-group-missing', ({ groups }) => groups.pop()],
  ['no-matching-missing', ({ groups }) => groups[0].count--],
  ['count', (stableSet) => stableSet.count++],
  ['count', ({ groups }) => groups[0].size--],
  ['hiring-outlook', ({ outlook: { left } }) => (left[0] = (left[0] + 1) % 3)],
  ['hiring-outlook', ({ outlook: { right } }) => (right[0] = (right[0] + 1) % 3)],
  ['maximal-pairs', ({ recommended }) => recommended.maximalPairs.pop()],
  ['maximal-pairs', ({ recommended }) => recommended.rankSum++],
  ['recommended', ({ groups }) => groups[0].meritSum++],
])('a wrong answer is refuted by %s', async (claim, corrupt) => {
  const property = fc.asyncProperty(peopleAtQuota(), fc.boolean(), async ([native, given], isOrdinary) => {
    const quota = isOrdinary ? null : given;
    const market = marketOf(native);
    fc.pre(market.left.size > 0 && market.right.size > 0);
    const stable = stableMatchings(native, quota, isOrdinary ? 'ordinary' : 'cutoff');
    const answer = answerOf(native, market, quota, stable);
    corrupt(answer.stableSet);
    expect(refuted(await prove(market, answer))).toContain(claim);
  });
  await fc.assert(property, { numRuns: 8 });
});

test('the matching that splitting into seats recommends is refuted, by the two who would leave it', async () => {
  const { market: native } = peopleCases.find(({ name }) => name === 'two-hired-people-object');
  const bySeats = [
    ['Ana', 'Yan'],
    ['Bo', 'Xi'],
  ];
  const [stable] = await proveWhole(native, marketOf(native), 2, 'cutoff', [bySeats]);
  expect(stable.reason).toContain('Bo and Yan wish for each other, and both are within the cutoffs.');
});
