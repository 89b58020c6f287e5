/** What is adopted, what is shown of it, and the ways on from it. These views need no run. */
import { matchingFault } from '../../certificate/as-written.js';
import { peopleOf } from '../../market/in-force.js';
import { asGiven, type GivenMatching, matchingInForce } from '../../market/lookup.js';
import type { Market } from '../../market/market.js';
import { type NamedPair, namePeople } from '../../market/names.js';
import type { Objective } from '../../market/objectives.js';
import { InputError } from '../../market/problems.js';
import { notionAt, openPlaces } from '../../market/quota.js';
import { type RankedPair, rankedPeople } from '../../market/ranked-pair.js';
import type { StableSet } from '../../market/result.js';
import { choose, leastDisruption } from '../../solver/choose.js';
import { measure } from '../../solver/measure.js';
import { solve } from '../../solver/stable-set.js';
import { beforeFixing, type DroppedPair, keepPairs } from '../fill-gaps.js';
import { type Adopted, decodeAdopted } from '../stored/adopted.js';
import { type Difference, differenceOf } from './differences.js';
import type { KeyedMatching } from './matchings.js';
import { personSearch } from './search.js';
import { mapSlice, type Range, type Slice, sliceOf } from './slice.js';
import type { ViewSource } from './source.js';

const latestSets = new WeakMap<Market, StableSet>();

function stableSetAt(market: Market, quota: number | null): StableSet {
  if (latestSets.get(market)?.quota !== quota) latestSets.set(market, solve(market, quota));
  return latestSets.get(market)!;
}

/** By the lists as written, and not by the solver. */
export function isInStableSet(market: Market, quota: number | null, given: GivenMatching): boolean {
  const { matching, barred, lacking } = given;
  return (
    barred.length + lacking.length === 0 && matchingFault(market, notionAt(quota), quota, matching) === null
  );
}

export function byObjective(market: Market, quota: number | null, objective: Objective): Adopted {
  return {
    given: asGiven(choose(market, stableSetAt(market, quota), objective).matching),
    reason: objective === 'recommended' ? { basis: 'recommended' } : { basis: 'objective', objective },
  };
}

export function byLeastDisruption(market: Market, quota: number | null, current: GivenMatching): Adopted {
  const { measured } = leastDisruption(market, stableSetAt(market, quota), current);
  return { given: asGiven(measured.matching), reason: { basis: 'least-disruption', current } };
}

export const adoptedMatching = ({ market }: ViewSource, stored: Uint8Array): GivenMatching =>
  decodeAdopted(market, stored).given;

/** Names are how pairs pass from one revision to another, since a latecomer shifts the indexes. */
export function adoptedNames(source: ViewSource, stored: Uint8Array): NamedPair[] {
  return peopleOf(source.market, adoptedMatching(source, stored)).map((pair) =>
    namePeople(source.market.roster, pair),
  );
}

export function measured({ market }: ViewSource, { matching }: GivenMatching): KeyedMatching {
  return { ...measure(market, matching), key: null };
}

export function givenPairs(
  { market }: ViewSource,
  given: GivenMatching,
  search: string | null | undefined,
  range: Range,
): Slice<RankedPair> {
  const findsLeft = personSearch(market.roster.left, search);
  const findsRight = personSearch(market.roster.right, search);
  const found = peopleOf(market, given).filter(([p, q]) => findsLeft(p) || findsRight(q));
  return mapSlice(sliceOf(found, range), (pair) => rankedPeople(market, pair));
}

/** Its pairs that the recommended matching does not have. */
export function changedPairs(
  { market }: ViewSource,
  quota: number | null,
  given: GivenMatching,
  range: Range,
): Slice<NamedPair> {
  const recommended = new Set(peopleOf(market, byObjective(market, quota, 'recommended').given).map(String));
  const changed = peopleOf(market, given).filter((pair) => !recommended.has(String(pair)));
  return mapSlice(sliceOf(changed, range), (pair) => namePeople(market.roster, pair));
}

export interface WayOn {
  readonly given: GivenMatching;
  readonly size: number;
  readonly difference: Difference;
  readonly dropped: readonly DroppedPair[];
}

/** Null if there are ways on at this quota. */
export function whyNoWayOn({ market }: ViewSource, quota: number | null): string | null {
  try {
    openPlaces(market, quota);
    return null;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `${error.problems[0].message} Release some of them, or raise the quota.`;
  }
}

export function wayOn(
  source: ViewSource,
  way: 'keep-pairs' | 'least-disruption',
  quota: number | null,
  inForce: readonly NamedPair[],
): WayOn {
  const { market } = source;
  const current = matchingInForce(market, inForce, 'decisionId');
  const kept = way === 'keep-pairs' ? keepPairs(market, quota, current) : null;
  const given = kept
    ? beforeFixing(market, kept, stableSetAt(kept.market, quota).recommended)
    : byLeastDisruption(market, quota, current).given;
  return {
    given,
    size: peopleOf(market, given).length,
    difference: differenceOf(source, current, given.matching),
    dropped: kept?.dropped ?? [],
  };
}
