import { agentOf, entryOf, type Market, NONE, personPair } from './market.js';
import type { Pair } from './result.js';
import { detailsOf, otherSide, type PersonPair, placeIn, type SideName } from './roster.js';

/** How a person wrote their partner down: in a place of their own, in a tie with others, or not at all. */
export type Listing = 'alone' | 'tied' | 'unlisted';

/** A pair as every table shows it. A rank is the place that this side's person gave the other, as written. */
export interface RankedPair {
  readonly left: string;
  readonly right: string;
  readonly leftRank: number;
  readonly rightRank: number;
  readonly leftListing: Listing;
  readonly rightListing: Listing;
  readonly leftMerit: number;
  readonly rightMerit: number;
  readonly isFixed: boolean;
  readonly leftDetails: Readonly<Record<string, string>>;
  readonly rightDetails: Readonly<Record<string, string>>;
}

const fixedKeys = new WeakMap<Market['fixed'], Set<string>>();

export function isFixed({ fixed }: Market, pair: Pair): boolean {
  if (fixed.length === 0) return false;
  if (!fixedKeys.has(fixed)) fixedKeys.set(fixed, new Set(fixed.map(String)));
  return fixedKeys.get(fixed)!.has(String(pair));
}

export function rankedPair(market: Market, pair: Pair): RankedPair {
  return rowOf(market, pair, personPair(market, pair));
}

/** Somebody who is not eligible gets the merit rank 0. */
export function rankedPeople(market: Market, people: PersonPair): RankedPair {
  return rowOf(market, [agentOf(market.left, people[0]), agentOf(market.right, people[1])], people);
}

function rowOf(market: Market, pair: Pair, people: PersonPair): RankedPair {
  const { roster, single } = market;
  const agents = { left: pair[0], right: pair[1] };
  // The index spares a search of a long list. It lacks the fixed pairs, and the release's does not count people.
  const entry = market.isReleased ? NONE : entryOf(market[single], agents[single], agents[otherSide(single)]);
  const personOn = (side: SideName): number => people[side === 'left' ? 0 : 1];
  const placeOn = (side: SideName): [number, Listing] => {
    const [{ start, tied }, person] = [roster[side], personOn(side)];
    const place =
      entry === NONE
        ? placeIn(roster[side], person, personOn(otherSide(side)))
        : market[side].place[side === single ? entry : market[single].twin[entry]];
    const next = start[person] + place;
    if (next > start[person + 1]) return [place, 'unlisted'];
    return [place, next < start[person + 1] && tied?.[next] ? 'tied' : 'alone'];
  };
  const [[leftRank, leftListing], [rightRank, rightListing]] = [placeOn('left'), placeOn('right')];
  return {
    left: roster.left.ids[personOn('left')],
    right: roster.right.ids[personOn('right')],
    leftRank,
    rightRank,
    leftListing,
    rightListing,
    leftMerit: pair[0] + 1,
    rightMerit: pair[1] + 1,
    isFixed: isFixed(market, pair),
    leftDetails: detailsOf(roster.left, personOn('left')),
    rightDetails: detailsOf(roster.right, personOn('right')),
  };
}
