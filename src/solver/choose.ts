import type { PersonPair } from '../market/lookup.js';
import { entryOf, type Market, NONE } from '../market/market.js';
import type { Matching, Measured, StableSet } from '../market/result.js';
import { measure } from './measure.js';
import { type Move, movesBetween } from './moves.js';
import { optimum, rankWeight, type Weight } from './optimum.js';
import { type Tour, tourOf } from './tour.js';

export const OBJECTIVES = [
  'recommended',
  'rank-sum',
  'best-for-left',
  'best-for-right',
  'worst-rank',
] as const;
export type Objective = (typeof OBJECTIVES)[number];

function fullestGroups(market: Market, { groups, recommended }: StableSet): Tour {
  const fullest = groups.filter(({ size }) => size === recommended.size);
  return tourOf(
    market,
    fullest.map(({ cutoffs }) => cutoffs),
  );
}

/** Bisects for the lowest rank that some matching keeps everybody within. */
function lowestWorstRank(market: Market, tour: Tour, known: Matching): Matching {
  const { left, right } = market;
  const worse: Weight = (entry) => Math.max(left.place[entry], right.place[left.twin[entry]]);
  const within = (rank: number): ReturnType<typeof optimum> =>
    optimum(market, tour, (entry) => (worse(entry) > rank ? 1 : 0));
  let [tooLow, enough] = [0, 0];
  for (let d = 0; d < left.size; d++) {
    if (known[d] !== NONE) enough = Math.max(enough, worse(entryOf(left, d, known[d])));
  }
  while (enough - tooLow > 1) {
    const middle = (tooLow + enough) >> 1;
    if (within(middle).cost === 0) enough = middle;
    else tooLow = middle;
  }
  return within(enough).matching;
}

/** The best matching for an objective, among those with the most pairs. Ties fall as for the recommended one. */
export function choose(market: Market, stableSet: StableSet, objective: Objective): Measured {
  if (objective === 'recommended') return stableSet.recommended;
  const tour = fullestGroups(market, stableSet);
  if (objective === 'worst-rank')
    return measure(market, lowestWorstRank(market, tour, stableSet.recommended.matching));
  const { left, right } = market;
  const costs: Record<typeof objective, Weight> = {
    'rank-sum': rankWeight(market),
    'best-for-left': (entry) => left.place[entry],
    'best-for-right': (entry) => right.place[left.twin[entry]],
  };
  return measure(market, optimum(market, tour, costs[objective]).matching);
}

export interface Disruption {
  readonly measured: Measured;
  /** How many of the current pairs stay together. */
  readonly kept: number;
  /** The left side and then the right, each in merit order. */
  readonly moves: readonly Move[];
}

/** Among the stable set's matchings with the most pairs, the one that keeps the most of `current`. */
export function leastDisruption(
  market: Market,
  stableSet: StableSet,
  current: Matching,
  barred: readonly PersonPair[] = [],
): Disruption {
  const { left, right } = market;
  // Only one side has seats, so one of the two people in a pair has no other partner.
  const ofLeft = new Int32Array(market.roster.left.ids.length).fill(NONE);
  const ofRight = new Int32Array(market.roster.right.ids.length).fill(NONE);
  current.forEach((e, d) => {
    if (e !== NONE) [ofLeft[left.person[d]], ofRight[right.person[e]]] = [right.person[e], left.person[d]];
  });
  const { matching, cost } = optimum(market, fullestGroups(market, stableSet), (entry) => {
    const leftPerson = left.person[right.partner[left.twin[entry]]];
    const rightPerson = right.person[left.partner[entry]];
    return ofLeft[leftPerson] === rightPerson || ofRight[rightPerson] === leftPerson ? 0 : 1;
  });
  const measured = measure(market, matching);
  return { measured, kept: measured.size - cost, moves: movesBetween(market, current, matching, barred) };
}
