import { LRUCache } from 'lru-cache';
import { entryOf, type Market, NONE } from '../../market/market.js';
import { nameOf } from '../../market/names.js';
import { InputError, refuse } from '../../market/problems.js';
import type { Cell, Matching, Measured, StableSet } from '../../market/result.js';
import { choose, type Objective } from '../../solver/choose.js';
import { checkCell } from '../../solver/grid.js';
import { cursorOfMatching, listMatchings, matchingAt } from '../../solver/listing.js';
import { measure } from '../../solver/measure.js';
import { mapSlice, type Range, type Slice, sliceWhere } from './slice.js';
import { groupSetOf, type SetName } from './groups.js';
import { personSearch } from './search.js';
import { stableSetOf, type ViewSource } from './source.js';

/** A page is cut short where its matchings, each an array over the left agents, would be larger than this. */
const AGENTS_PER_PAGE = 2 ** 24;

/** A matching's key is its cursor in the cell of its own cutoffs. Null where that is not yet worked out. */
export interface KeyedMatching extends Measured {
  readonly key: string | null;
}

function keyed(market: Market, matching: Matching, cursor: string): KeyedMatching {
  const measured = measure(market, matching);
  return { ...measured, key: cursor.startsWith(`${measured.cutoffs.join('-')}-`) ? cursor : null };
}

const recent = new WeakMap<Market, LRUCache<string, Matching>>();

/** Rebuilding a matching solves its cell, and a page asks for the same one again and again. */
function recentOf(market: Market): LRUCache<string, Matching> {
  if (!recent.has(market)) recent.set(market, new LRUCache({ max: 8 }));
  return recent.get(market)!;
}

export function keyOf({ market }: ViewSource, cutoffs: Cell, matching: Matching): string {
  return cursorOfMatching(market, cutoffs, matching);
}

export function matchingByKey(market: Market, key: string, place: string): Matching {
  const matching = recentOf(market).get(key) ?? rebuild(market, key, place);
  recentOf(market).set(key, matching);
  return matching;
}

function rebuild(market: Market, key: string, place: string): Matching {
  const [, left, right] = /^(\d+)-(\d+)-/.exec(key) ?? [];
  try {
    return matchingAt(market, [{ cutoffs: checkCell(market, [Number(left), Number(right)], place) }], key);
  } catch (error) {
    if (error instanceof InputError) refuse(place, 'This is not the key of a matching of this market.');
    throw error;
  }
}

export function marketMatching({ market }: ViewSource, key: string): KeyedMatching {
  return keyed(market, matchingByKey(market, key, 'key'), key);
}

export function stableMatching(source: ViewSource, key: string): KeyedMatching {
  const found = marketMatching(source, key);
  const [left, right] = found.cutoffs;
  const { groups, quota } = stableSetOf(source);
  if (groups.some(({ cutoffs }) => cutoffs[0] === left && cutoffs[1] === right)) return found;
  refuse('key', `This matching is not stable at quota ${quota}.`);
}

export function matchings(
  source: ViewSource,
  of: SetName | Cell,
  { first, after }: { readonly first: number; readonly after?: string | null },
): { items: { cursor: string; node: KeyedMatching }[]; hasMore: boolean } {
  const { market } = source;
  const groups = typeof of === 'string' ? groupSetOf(source, of).groups : [{ cutoffs: of }];
  const room = Math.ceil(AGENTS_PER_PAGE / (market.left.size + 1));
  const { items, hasMore } = listMatchings(market, groups, { first: Math.min(first, room), after });
  return {
    items: items.map(({ matching, cursor }) => ({ cursor, node: keyed(market, matching, cursor) })),
    hasMore,
  };
}

const chosen = new WeakMap<StableSet, Partial<Record<Objective, Measured>>>();

export function best(source: ViewSource, objective: Objective): KeyedMatching {
  const stableSet = stableSetOf(source);
  if (objective === 'recommended') return { ...stableSet.recommended, key: null };
  const known = chosen.get(stableSet) ?? {};
  chosen.set(stableSet, known);
  return { ...(known[objective] ??= choose(source.market, stableSet, objective)), key: null };
}

export interface RankedPair {
  readonly left: string;
  readonly right: string;
  readonly leftRank: number;
  readonly rightRank: number;
  readonly leftMerit: number;
  readonly rightMerit: number;
}

/** The places that two people gave each other. They count people, as the lists were written, and not seats. */
function ranksOf({ roster, left, right }: Market, d: number, e: number): [number, number] {
  const [p, q] = [left.person[d], right.person[e]];
  return [
    roster.left.choices.indexOf(q, roster.left.start[p]) - roster.left.start[p] + 1,
    roster.right.choices.indexOf(p, roster.right.start[q]) - roster.right.start[q] + 1,
  ];
}

export function rankedPair(market: Market, d: number, e: number): RankedPair {
  const [leftRank, rightRank] = ranksOf(market, d, e);
  const [left, right] = [nameOf(market, 'left', d), nameOf(market, 'right', e)];
  return { left, right, leftRank, rightRank, leftMerit: d + 1, rightMerit: e + 1 };
}

export function pairs(
  { market }: ViewSource,
  matching: Matching,
  search: string | null | undefined,
  range: Range,
): Slice<RankedPair> {
  const findsLeft = personSearch(market.roster.left, search);
  const findsRight = personSearch(market.roster.right, search);
  const passes = (d: number): boolean =>
    matching[d] !== NONE &&
    (findsLeft(market.left.person[d]) || findsRight(market.right.person[matching[d]]));
  return mapSlice(sliceWhere(matching.length, passes, range), (d) => rankedPair(market, d, matching[d]));
}

/** Counts seats, as `rankSum` and the objective do. */
export function worstRank({ market }: ViewSource, matching: Matching): number {
  const { left, right } = market;
  return matching.reduce((worst, e, d) => {
    if (e === NONE) return worst;
    const entry = entryOf(left, d, e);
    return Math.max(worst, left.place[entry], right.place[left.twin[entry]]);
  }, 0);
}
