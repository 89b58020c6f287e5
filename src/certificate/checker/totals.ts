import type { Market } from '../../market/market.js';
import { nameOf } from '../../market/names.js';
import { ALWAYS, type Group, type Matching, NEVER, SOMETIMES, type StableSet } from '../../market/result.js';
import { countClosedSets } from './count.js';
import { type Derivation, memberOf } from './derive.js';
import { lowestWeight } from './flow.js';

/** Nothing when the statement holds. */
export type Objection =
  { status: 'REFUTED' | 'UNKNOWN'; reason: string; counterexample?: Matching } | undefined;

const refuted = (reason: string, counterexample?: Matching): Objection => ({
  status: 'REFUTED',
  reason,
  counterexample,
});

/** `reported` is the answer's own group for each derived one. */
export function checkCount(
  stableSet: StableSet,
  { groups }: Derivation,
  reported: readonly Group[],
): Objection {
  const total = stableSet.groups.reduce((sum, { count }) => sum + count, 0n);
  if (
    total !== stableSet.count ||
    stableSet.countIsExact !== stableSet.groups.every((group) => group.countIsExact)
  ) {
    return refuted(`The count is not that of the groups, which add up to ${total}.`);
  }
  let doubt: Objection;
  for (const [i, { lattice }] of groups.entries()) {
    const { count, isExact } = countClosedSets(lattice);
    const { cutoffs, count: claimed, countIsExact } = reported[i];
    if (claimed < 0n || (countIsExact && claimed < count) || (isExact && claimed > count)) {
      const truth = `${isExact ? '' : 'at least '}${count}`;
      return refuted(`The group at (${cutoffs.join(', ')}) has ${truth} matchings, and not ${claimed}.`);
    }
    if (!isExact && (countIsExact || claimed > count)) {
      doubt = {
        status: 'UNKNOWN',
        reason: `The witness does not finish counting the group at (${cutoffs.join(', ')}).`,
      };
    }
  }
  return doubt;
}

export function checkOutlook(
  market: Market,
  { outlook }: StableSet,
  { groups, hired }: Derivation,
): Objection {
  for (const side of ['left', 'right'] as const) {
    if (outlook[side].length !== market[side].size) return refuted('The outlook is not one of this market.');
    for (let agent = 0; agent < market[side].size; agent++) {
      const times = hired[side][agent];
      if (outlook[side][agent] === (times === 0 ? NEVER : times === groups.length ? ALWAYS : SOMETIMES))
        continue;
      const name = nameOf(market, side, agent);
      return refuted(
        `${name} is hired in ${times} of the ${groups.length} groups, which the outlook contradicts.`,
      );
    }
  }
  return undefined;
}

/** That the recommended matching is stable, and has the sums reported, is checked with the others shown. */
export function checkRecommended(
  market: Market,
  { recommended }: StableSet,
  { groups }: Derivation,
): Objection {
  const better = (index: number, rotations: readonly number[], how: string): Objection => {
    const lattices = groups.map(({ lattice }) => lattice);
    return refuted(
      `A stable matching has ${how} than the recommended one.`,
      memberOf(market, lattices, index, rotations),
    );
  };
  const fuller = groups.findIndex(({ size }) => size > recommended.size);
  if (fuller >= 0) return better(fuller, [], 'more pairs');
  const worthier = groups.findIndex(
    ({ size, meritSum }) => size === recommended.size && meritSum < recommended.meritSum,
  );
  if (worthier >= 0) return better(worthier, [], 'a lower meritSum');
  for (const [i, { lattice, size, meritSum, rankSum, weights }] of groups.entries()) {
    if (size !== recommended.size || meritSum !== recommended.meritSum) continue;
    if (rankSum + lowestWeight(lattice, weights) < recommended.rankSum)
      return better(i, lattice.cheapest, 'a lower rankSum');
  }
  return undefined;
}
