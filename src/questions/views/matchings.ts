import { LRUCache } from 'lru-cache';
import { vouchFor } from '../../certificate/as-written.js';
import { matchingOf } from '../../market/lookup.js';
import { type Market, NONE, pairsOf } from '../../market/market.js';
import { namePairs } from '../../market/names.js';
import type { Objective } from '../../market/objectives.js';
import { InputError, refuse } from '../../market/problems.js';
import { type RankedPair, rankedPair } from '../../market/ranked-pair.js';
import {
  type Cell,
  cellOf,
  type Group,
  type Matching,
  type Measured,
  type StableSet,
} from '../../market/result.js';
import { choose, worstPlace } from '../../solver/choose.js';
import { checkCell } from '../../solver/grid.js';
import { cursorOfMatching, listMatchings, matchingAt } from '../../solver/listing.js';
import { measure } from '../../solver/measure.js';
import { groupSetOf, type SetName } from './groups.js';
import { indexOfKey, keyMark } from './released.js';
import { personSearch } from './search.js';
import { mapSlice, type Range, type Slice, sliceOf } from './slice.js';
import { stableSetOf, type ViewSource } from './source.js';
import { vouched } from './vouch.js';

/** A page is cut short where its matchings, each an array over one side's agents, would be larger than this. */
const AGENTS_PER_PAGE = 2 ** 24;

/** A matching's key is its cursor in the cell of its own cutoffs. Null where that is not yet worked out. */
export interface KeyedMatching extends Measured {
  readonly key: string | null;
}

function keyed(market: Market, matching: Matching, cursor: string): KeyedMatching {
  const measured = measure(market, matching);
  const isKey = cursor.startsWith(`${measured.cutoffs.join('-')}-`);
  return { ...measured, key: isKey ? keyMark(market) + cursor : null };
}

const recent = new WeakMap<Market, LRUCache<string, Matching>>();

/** Rebuilding a matching solves its cell, and a page asks for the same one again and again. */
function recentOf(market: Market): LRUCache<string, Matching> {
  if (!recent.has(market)) recent.set(market, new LRUCache({ max: 8 }));
  return recent.get(market)!;
}

export function keyOf({ market }: ViewSource, cutoffs: Cell, matching: Matching): string {
  return keyMark(market) + cursorOfMatching(market, cutoffs, matching);
}

/** A key names no quota. Its matching is stable in the cell of its cutoffs, and so at the quota that it fills. */
function stableInOwnCell(market: Market, matching: Matching): Matching {
  const size = matching.reduce((pairs, e) => pairs + Number(e !== NONE), market.fixed.length);
  return vouchFor(market, 'cutoff', size, matching);
}

function rebuild(market: Market, key: string, place: string): Matching {
  const [, cursor, left, right] = new RegExp(`^${keyMark(market)}((\\d+)-(\\d+)-.*)`).exec(key) ?? [];
  try {
    return matchingAt(market, [{ cutoffs: checkCell(market, [Number(left), Number(right)], place) }], cursor);
  } catch (error) {
    if (error instanceof InputError) refuse(place, 'This is not the key of a matching of this market.');
    throw error;
  }
}

/** A key's matching, on the index that the key was made on. */
export function openKey(source: ViewSource, key: string, place: string): [Market, Matching] {
  const market = indexOfKey(source, key);
  const matching = recentOf(market).get(key) ?? stableInOwnCell(market, rebuild(market, key, place));
  recentOf(market).set(key, matching);
  return [market, matching];
}

export function matchingByKey(source: ViewSource, key: string, place: string): Matching {
  const [market, matching] = openKey(source, key, place);
  if (market.isReleased === source.market.isReleased) return matching;
  return matchingOf(source.market, namePairs(market, matching), place);
}

export function marketMatching(source: ViewSource, key: string): KeyedMatching {
  const { market } = source;
  const measured = measure(market, matchingByKey(source, key, 'key'));
  const isOwn = indexOfKey(source, key).isReleased === market.isReleased;
  return {
    ...measured,
    key: isOwn && !key.startsWith(`${keyMark(market)}${measured.cutoffs.join('-')}-`) ? null : key,
  };
}

export function stableMatching(source: ViewSource, key: string): KeyedMatching {
  const found = marketMatching(source, key);
  const { groups, quota } = stableSetOf(source);
  const isMember = (group: Group): boolean => {
    const [t, s] = cellOf(group);
    return (
      group.cutoffs.every((cutoff, axis) => cutoff === found.cutoffs[axis]) &&
      found.maximalPairs.some(([left, right]) => left >= t && right >= s)
    );
  };
  if (groups.some(isMember)) return vouched(source, 'stable', found);
  refuse('key', `This matching is not stable ${quota === null ? 'without a quota' : `at quota ${quota}`}.`);
}

export function matchings(
  source: ViewSource,
  of: SetName | Cell,
  { first, after }: { readonly first: number; readonly after?: string | null },
): { items: { cursor: string; node: KeyedMatching }[]; hasMore: boolean } {
  const { market } = source;
  const groups = typeof of === 'string' ? groupSetOf(source, of).groups : [{ cutoffs: of }];
  const room = Math.ceil(AGENTS_PER_PAGE / (market[market.single].size + 1));
  const { items, hasMore } = listMatchings(market, groups, { first: Math.min(first, room), after });
  const checked = (node: KeyedMatching): KeyedMatching =>
    typeof of === 'string' ? vouched(source, of, node) : node;
  return {
    items: items.map(({ matching, cursor }) => ({ cursor, node: checked(keyed(market, matching, cursor)) })),
    hasMore,
  };
}

const chosen = new WeakMap<StableSet, Partial<Record<Objective, Measured>>>();

export function best(source: ViewSource, objective: Objective): KeyedMatching {
  const stableSet = stableSetOf(source);
  const known = chosen.get(stableSet) ?? {};
  chosen.set(stableSet, known);
  return {
    ...(known[objective] ??= vouched(source, 'stable', choose(source.market, stableSet, objective))),
    key: null,
  };
}

export function pairs(
  { market }: ViewSource,
  matching: Matching,
  search: string | null | undefined,
  range: Range,
): Slice<RankedPair> {
  const findsLeft = personSearch(market.roster.left, search);
  const findsRight = personSearch(market.roster.right, search);
  const found = pairsOf(market, matching).filter(
    ([d, e]) => findsLeft(market.left.person[d]) || findsRight(market.right.person[e]),
  );
  return mapSlice(sliceOf(found, range), (pair) => rankedPair(market, pair));
}

export const worstRank = ({ market }: ViewSource, matching: Matching): number => worstPlace(market, matching);
