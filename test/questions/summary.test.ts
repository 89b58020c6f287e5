import fc from 'fast-check';
import { expect, it } from 'vitest';
import { answerSummary, summaryRows } from '../../src/questions/summary.js';
import { chosenOf, placeOf } from '../oracle.js';
import { anyResult, partnersIn } from './any-result.js';

function expectedCounts(native, pairs, side) {
  const got = native[side].flatMap(({ id, prefers }) =>
    partnersIn(pairs, side, id).map((other) =>
      prefers.flat().includes(other) ? placeOf(native, side, id, other) : 0,
    ),
  );
  const times = (place) => got.filter((each) => each === place).length;
  const alone = native[side].filter(({ id }) => partnersIn(pairs, side, id).length === 0);
  return {
    byPlace: Array.from({ length: Math.max(0, ...got) }, (_, at) => times(at + 1)),
    unlisted: times(0),
    fixed: pairs.length - chosenOf(native, pairs).length,
    nobody: alone.length,
    absent: alone.filter(({ eligible, capacity }) => eligible === false || capacity === 0).length,
  };
}

it('counts what each side got in any matching, by the lists as written', () => {
  const property = fc.property(anyResult(), ({ native, pairs, market, question }) => {
    const seatedSide =
      ['left', 'right'].find((side) => native[side].some(({ capacity }) => capacity > 1)) ?? null;
    const filled = (id) => partnersIn(pairs, seatedSide, id).length;
    expect(answerSummary(market, question)).toEqual({
      size: pairs.length,
      left: expectedCounts(native, pairs, 'left'),
      right: expectedCounts(native, pairs, 'right'),
      seatedSide,
      fullness: (native[seatedSide] ?? [])
        .filter(({ id, eligible }) => eligible !== false || filled(id) > 0)
        .map(({ id, capacity = 1 }) => ({ id, filled: filled(id), capacity })),
    });
  });
  fc.assert(property, { numRuns: 200 });
});

it('makes a short table in which everybody counts once', () => {
  const left = { byPlace: [4, 0, 0, 0, 1, 0, 2], unlisted: 0, fixed: 1, nobody: 3, absent: 1 };
  expect(summaryRows({ left, right: { ...left, byPlace: [7], absent: 0 } }, 5)).toEqual([
    ['1st choice', 4, 7],
    ['2nd choice', 0, 0],
    ['3rd choice', 0, 0],
    ['5th or lower', 3, 0],
    ['nobody', 2, 3],
    ['not eligible, or with no place', 1, 0],
  ]);
});
