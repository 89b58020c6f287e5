import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { certifySolve } from '../../src/certificate/certify.js';
import { namePairs } from '../../src/market/names.js';
import { ALWAYS, NEVER, SOMETIMES } from '../../src/market/result.js';
import { anyMarket, doubling, nativeFrom, peopleMarkets } from '../markets.js';
import { expectedAt, isStable, keyOf } from '../oracle.js';
import { claimOf, peopleOf, solved, statusesBy } from './answers.js';
import { mutationsOf } from './mutations.js';

const cyclic = (n) => {
  const lists = (offset) =>
    Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, k) => (i + k + offset) % n));
  return nativeFrom(lists(0), lists(1));
};
const eligible = (people) => people.filter((person) => person.eligible !== false);
const natives = fc
  .sample(fc.oneof(peopleMarkets(4, 3), anyMarket(4)), 300)
  .filter(({ left, right }) => eligible(left).length >= 3 && eligible(right).length >= 3);
const richInRotations = [doubling(4), cyclic(3), cyclic(4)];

const expectations = new Map();
function expected(native, quota) {
  const key = JSON.stringify([native, quota]);
  if (!expectations.has(key)) expectations.set(key, expectedAt(native, quota));
  return expectations.get(key);
}

/** Whether all that the answer says is so, by brute force. */
function isTrue(native, { stableSet, listed }) {
  const truth = expected(native, stableSet.quota);
  const market = peopleOf(native);
  const sizes = [market.left.size, market.right.size];
  const [singles, others] = market.single === 'left' ? sizes : sizes.toReversed();
  const keyOfShown = ({ matching }) => keyOf(namePairs(market, matching));
  const isMember = (shown) =>
    shown.matching.length === singles &&
    shown.matching.every((e) => e < others) &&
    truth.matchings.some(
      ({ pairs, ...measures }) =>
        keyOf(pairs) === keyOfShown(shown) &&
        isDeepStrictEqual({ ...shown, matching: null }, { ...measures, size: pairs.length, matching: null }),
    );
  const counts = ({ count, countIsExact }, actual) =>
    countIsExact ? count === BigInt(actual) : count <= BigInt(actual);
  const isGroup = (group, { cutoffs, size, count }) =>
    isDeepStrictEqual([group.cutoffs, group.size], [cutoffs, size]) &&
    counts(group, count) &&
    group.meritSum === truth.matchings.find((each) => isDeepStrictEqual(each.cutoffs, cutoffs)).meritSum;
  const outlookOf = (side) =>
    eligible(native[side]).map(({ id }) =>
      truth.alwaysHired[side].includes(id) ? ALWAYS : truth.neverHired[side].includes(id) ? NEVER : SOMETIMES,
    );
  const { size, meritSum, rankSum } = stableSet.recommended;
  return (
    counts(stableSet, truth.count) &&
    stableSet.groups.length === truth.groups.length &&
    stableSet.groups.every((group, k) => isGroup(group, truth.groups[k])) &&
    [stableSet.recommended, ...listed].every(isMember) &&
    new Set(listed.map(keyOfShown)).size === listed.length &&
    isDeepStrictEqual({ size, meritSum, rankSum }, truth.recommended) &&
    ['left', 'right'].every((side) => isDeepStrictEqual([...stableSet.outlook[side]], outlookOf(side)))
  );
}

/** Corrupted answers and witnesses, each kind in turn. A change that changes nothing is not counted. */
function* mutants(count) {
  const draws = fc.sample(fc.noBias(fc.nat()), 1 << 16);
  let next = 0;
  const draw = (below) => draws[next++ % draws.length] % Math.max(1, below);
  for (let made = 0, turn = 0; made < count; turn++) {
    const isRich = draw(3) === 0;
    let native = isRich ? richInRotations[draw(3)] : natives[draw(natives.length)];
    const market = peopleOf(native);
    const places = isRich ? native.left.length - draw(2) : Math.max(1 + draw(5), market.fixed.length);
    const quota = draw(6) === 0 ? null : places;
    const { answer, witness } = solved(market, quota, 1 + draw(4));
    const kinds = Object.entries({
      ...mutationsOf({ market, answer, witness, draw }),
      'another market': () => (native = { ...natives[draw(natives.length)], fixed: [] }),
      'another rule': () =>
        (native = { ...native, acceptable: ['mutual', 'left', 'right', 'either', 'any'][draw(5)] }),
      'a refusal dropped, or a seat added': () => {
        native = structuredClone(native);
        const person = native[market.single === 'left' ? 'right' : 'left'][draw(3)];
        if (person.refuses) delete person.refuses;
        else person.capacity = (person.capacity ?? 1) + 1;
      },
      'one list reversed': () => {
        native = structuredClone(native);
        native[draw(2) ? 'left' : 'right'][draw(3)].prefers.reverse();
      },
    });
    const [kind, mutate] = kinds[turn % kinds.length];
    const before = structuredClone([native, answer, witness]);
    mutate();
    if (isDeepStrictEqual(before, [native, answer, witness])) continue;
    made++;
    yield { kind, native, answer, witness, holds: isTrue(native, answer) };
  }
}

test('of 500 corrupted answers and witnesses, every true one is CERTIFIED and every false one REFUTED', async () => {
  const seen = { true: 0, false: 0 };
  for (const { kind, native, answer, witness, holds } of mutants(500)) {
    const certificate = await certifySolve(peopleOf(native), answer, witness);
    seen[holds]++;
    expect(certificate.verdict, kind).toBe(holds ? 'CERTIFIED' : 'REFUTED');
    if (holds) expect(statusesBy(certificate, 'Z3'), kind).toEqual(['PROVED']);
    else expect(statusesBy(certificate, 'Z3'), kind).toContain('REFUTED');

    for (const [name, notion, stable] of [
      ['cutoff-stable', 'cutoff', false],
      ['pairwise-stable', 'pairwise', false],
      ['ordinary-stable', 'ordinary', false],
      ['no-group-missing', 'cutoff', true],
      ['no-matching-missing', 'cutoff', true],
    ]) {
      const pairs = claimOf(certificate, name, 'Z3')?.counterexample?.pairs;
      if (pairs) expect(isStable(native, answer.stableSet.quota, pairs, notion), kind).toBe(stable);
    }
  }
  expect(seen.true).toBeGreaterThan(60);
  expect(seen.false).toBeGreaterThan(300);
}, 300_000);

test('of 5,000, the checker alone certifies no false one and refutes no true one', async () => {
  for (const { kind, native, answer, witness, holds } of mutants(5000)) {
    const { verdict } = await certifySolve(peopleOf(native), answer, witness, { z3: 'never' });
    expect(verdict, kind).not.toBe(holds ? 'REFUTED' : 'CERTIFIED');
  }
});
