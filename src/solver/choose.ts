import type { GivenMatching } from '../market/lookup.js';
import { entryOf, type Market, NONE } from '../market/market.js';
import type { Objective } from '../market/objectives.js';
import { cellOf, type Matching, type Measured, type StableSet } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import { measure } from './measure.js';
import { type Move, movesBetween } from './moves.js';
import { optimum, rankWeight, type Weight } from './optimum.js';
import { rolesOf } from './roles.js';
import { type Tour, tourOf } from './tour.js';

function fullestGroups(market: Market, { groups, recommended }: StableSet): Tour {
  const fullest = groups.filter(({ size }) => size === recommended.size);
  return tourOf(market, fullest.map(cellOf));
}

/** The place that one side's person gave the other, in each pair. */
function placeWeight(market: Market, side: SideName): Weight {
  const { proposers, receivers } = rolesOf(market);
  return side === market.single
    ? (entry) => proposers.place[entry]
    : (entry) => receivers.place[proposers.twin[entry]];
}

/** The worse of the two places in each pair. */
function worsePlace(market: Market): Weight {
  const [ofLeft, ofRight] = [placeWeight(market, 'left'), placeWeight(market, 'right')];
  return (entry) => Math.max(ofLeft(entry), ofRight(entry));
}

/** The worst place that anybody in a matching of acceptable pairs gave a partner. */
export function worstPlace(market: Market, matching: Matching): number {
  const [worse, proposers] = [worsePlace(market), market[market.single]];
  return matching.reduce(
    (worst, e, d) => (e === NONE ? worst : Math.max(worst, worse(entryOf(proposers, d, e)))),
    0,
  );
}

/** Bisects for the lowest rank that some matching keeps everybody within. */
function lowestWorstRank(market: Market, tour: Tour, known: Matching): Matching {
  const worse = worsePlace(market);
  const within = (rank: number): ReturnType<typeof optimum> =>
    optimum(market, tour, (entry) => (worse(entry) > rank ? 1 : 0));
  let [tooLow, enough] = [0, worstPlace(market, known)];
  while (enough - tooLow > 1) {
    const middle = (tooLow + enough) >> 1;
    if (within(middle).cost === 0) enough = middle;
    else tooLow = middle;
  }
  return within(enough).matching;
}

function sumWeight(market: Market, objective: Exclude<Objective, 'recommended' | 'worst-rank'>): Weight {
  if (objective === 'rank-sum') return rankWeight(market);
  return placeWeight(market, objective === 'best-for-left' ? 'left' : 'right');
}

/** The best matching for an objective, among those with the most pairs. Ties fall as for the recommended one. */
export function choose(market: Market, stableSet: StableSet, objective: Objective): Measured {
  if (objective === 'recommended') return stableSet.recommended;
  const tour = fullestGroups(market, stableSet);
  if (objective === 'worst-rank')
    return measure(market, lowestWorstRank(market, tour, stableSet.recommended.matching));
  return measure(market, optimum(market, tour, sumWeight(market, objective)).matching);
}

/** The cost by which a witness shows `chosen` to be the best. For the worst rank: the pairs as bad as its worst. */
export function proofWeight(
  market: Market,
  objective: Exclude<Objective, 'recommended'>,
  chosen: Matching,
): Weight {
  if (objective !== 'worst-rank') return sumWeight(market, objective);
  const [worse, worst] = [worsePlace(market), worstPlace(market, chosen)];
  return (entry) => (worse(entry) >= worst ? 1 : 0);
}

export interface Disruption {
  readonly measured: Measured;
  /** How many of the current pairs stay together. */
  readonly kept: number;
  /** The left side and then the right, each in merit order. */
  readonly moves: readonly Move[];
}

/** 1 for a pair that is not in force, and 0 for one that is. */
export function changeWeight(market: Market, { matching: current, barred }: GivenMatching): Weight {
  // People, not agents, so that in a released index a change of seat is no change of partner.
  const { proposers, receivers } = rolesOf(market);
  const people = Math.max(market.roster.left.ids.length, market.roster.right.ids.length);
  const [ofProposer, ofReceiver] = [new Int32Array(people).fill(NONE), new Int32Array(people).fill(NONE)];
  current.forEach((e, d) => {
    if (e === NONE) return;
    ofProposer[proposers.person[d]] = receivers.person[e];
    ofReceiver[receivers.person[e]] = proposers.person[d];
  });
  const further = new Set(barred.map((pair) => String(market.single === 'left' ? pair : pair.toReversed())));
  return (entry) => {
    const p = proposers.person[receivers.partner[proposers.twin[entry]]];
    const q = receivers.person[proposers.partner[entry]];
    const isInForce =
      ofProposer[p] === q || ofReceiver[q] === p || (further.size > 0 && further.has(`${p},${q}`));
    return isInForce ? 0 : 1;
  };
}

/** Among the stable set's matchings with the most pairs, the one that keeps the most of `current`. */
export function leastDisruption(market: Market, stableSet: StableSet, current: GivenMatching): Disruption {
  const { matching, cost } = optimum(market, fullestGroups(market, stableSet), changeWeight(market, current));
  const measured = measure(market, matching);
  const kept = measured.size - cost - current.lacking.length;
  return { measured, kept, moves: movesBetween(market, current, matching) };
}
