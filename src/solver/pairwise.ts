import { type Market, NONE } from '../market/market.js';
import { refuse } from '../market/problems.js';
import { openPlaces } from '../market/quota.js';
import type { Matching } from '../market/result.js';
import { counted } from '../market/wording.js';
import { eachMatching } from './listing.js';
import { checkCount } from './page.js';
import { LEFT, Narrowing, type SideIndex, SIDES } from './pairwise-options.js';
import { hasSeats, seatMarket, seatPairs } from './seats.js';
import { solve } from './stable-set.js';

export const PAIRWISE_LIMIT = 10_000;
export const MAX_PAIRWISE_LIMIT = 1_000_000;
/** List entries read. It is work and not time, so that the same input always gives the same answer. */
const PAIRWISE_BUDGET = 1_000_000_000;
/** The matchings found take at most this many numbers, so a large market has a lower limit. */
const ROOM = 25_000_000;
/** The search copies a list for each seat, and is not tried where that makes more pairs than this. */
const MOST_SEAT_PAIRS = 10_000_000;

export interface PairwiseOptions {
  /** The most matchings to find. */
  readonly limit?: number;
  /** Replaces PAIRWISE_BUDGET. */
  readonly budget?: number;
  readonly onProgress?: (fraction: number) => void;
}

export interface PairwiseSet {
  /** Distinct, and at least one. The most pairs first, and then the lowest meritSum. */
  readonly matchings: readonly Matching[];
  /** False when there may be more, so that their number is a lower bound. */
  readonly complete: boolean;
  /** Why the search stopped short, in plain words; null when it is complete. */
  readonly message: string | null;
}

/** A fork of the search: first the agent takes `entry`, or is hired if that is NONE; then the opposite. */
interface Fork {
  readonly which: SideIndex;
  readonly agent: number;
  readonly entry: number;
  readonly mark: number;
}

/** The hired agent with the fewest partners to choose from, or else the best agent not yet decided. */
function nextFork(state: Narrowing): Fork | null {
  let [which, agent, score]: [SideIndex, number, number] = [LEFT, NONE, Infinity];
  const undecided = state.sides[0].side.size + state.sides[1].side.size;
  for (const index of SIDES) {
    const { openCount, isHired } = state.sides[index];
    for (let a = 0; a < openCount.length; a++) {
      if (openCount[a] <= isHired[a]) continue;
      const own = isHired[a] ? openCount[a] : undecided + a;
      if (own < score) [which, agent, score] = [index, a, own];
    }
  }
  state.work += undecided;
  if (agent === NONE) return null;
  const { side, isOpen, isHired } = state.sides[which];
  return {
    which,
    agent,
    entry: isHired[agent] ? isOpen.indexOf(1, side.start[agent]) : NONE,
    mark: state.mark,
  };
}

function matchingIn({ sides: [{ side, isOpen, isHired }] }: Narrowing): Matching {
  return new Int32Array(side.size).map((_, d) =>
    isHired[d] ? side.partner[isOpen.indexOf(1, side.start[d])] : NONE,
  );
}

/** Depth first, on a stack of its own. It ends early once the state's work passes the budget. */
function* search(state: Narrowing, budget: number): Generator<Matching> {
  const forks: Fork[] = [];
  for (;;) {
    const isAlive = state.settle(budget);
    if (state.work > budget) return;
    const fork = isAlive ? nextFork(state) : null;
    if (fork) {
      forks.push(fork);
      if (fork.entry === NONE) state.hire(fork.which, fork.agent);
      else state.closeAllBut(fork.which, fork.agent, fork.entry);
      continue;
    }
    if (isAlive) yield matchingIn(state);

    const latest = forks.pop();
    if (!latest) return;
    state.undoTo(latest.mark);
    if (latest.entry === NONE) state.closeAllBut(latest.which, latest.agent, NONE);
    else state.close(latest.which, latest.agent, latest.entry);
  }
}

function bestFirst(matchings: readonly Matching[]): Matching[] {
  const measured = matchings.map((matching) => ({
    matching,
    size: matching.reduce((size, e) => (e === NONE ? size : size + 1), 0),
    meritSum: matching.reduce((sum, e, d) => (e === NONE ? sum : sum + d + e + 2), 0),
  }));
  return measured.sort((a, b) => b.size - a.size || a.meritSum - b.meritSum).map(({ matching }) => matching);
}

/** Cutoff-stable matchings are pairwise-stable, and are found at any size, so they fill the room that is left. */
function toppedUp(market: Market, quota: number, found: readonly Matching[], limit: number): Matching[] {
  const known = new Set(found.map(String));
  const matchings = [...found];
  for (const matching of eachMatching(market, solve(market, quota).groups)) {
    if (matchings.length === limit) break;
    if (known.size === 0 || !known.has(String(matching))) matchings.push(matching);
  }
  return matchings;
}

/** The pairwise-stable matchings at a quota, or as many as the limit and the budget allow. */
export function listPairwise(market: Market, quota: number, options: PairwiseOptions = {}): PairwiseSet {
  const { limit: asked = PAIRWISE_LIMIT, budget = PAIRWISE_BUDGET, onProgress } = options;
  const places = openPlaces(market, quota);
  if (checkCount(asked, 'limit', 1) > MAX_PAIRWISE_LIMIT) {
    refuse('limit', `The search finds at most ${counted(MAX_PAIRWISE_LIMIT, 'matching')}, not ${asked}.`);
  }
  const limit = Math.min(asked, Math.ceil(ROOM / (market[market.single].size + 1)));

  const found: Matching[] = [];
  let [work, reported] = [0, 0];
  const stopped = (matchings: readonly Matching[], cause: string): PairwiseSet => ({
    matchings: bestFirst(matchings),
    complete: false,
    message: `The search stopped ${cause}, so the count is a lower bound: this market has at least ${counted(matchings.length, 'pairwise-stable matching')} at this quota.`,
  });
  if (hasSeats(market) && seatPairs(market) > MOST_SEAT_PAIRS) {
    return stopped(toppedUp(market, quota, [], limit), 'at once, as there are too many seats to try');
  }
  // Stability puts a person's partners in their seats in order, so matchings of seats and of people correspond.
  const { seats, toPeople } = seatMarket(market);
  for (const isFull of places > 0 ? [true, false] : [true]) {
    const state = isFull
      ? new Narrowing(seats, places, places, false)
      : new Narrowing(seats, 0, places - 1, true);
    state.work = work;
    for (const matching of search(state, budget)) {
      if (found.length === limit) return stopped(found, 'at its limit');
      found.push(toPeople(matching));
      const percent = Math.floor(100 * Math.max(found.length / limit, state.work / budget));
      if (percent > reported) onProgress?.((reported = percent) / 100);
    }
    work = state.work;
    if (work > budget)
      return stopped(toppedUp(market, quota, found, limit), 'when its budget of work ran out');
  }
  return { matchings: bestFirst(found), complete: true, message: null };
}
