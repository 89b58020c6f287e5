import type { Market } from '../market/market.js';
import { refuse } from '../market/problems.js';
import type { GroupSet, Measured } from '../market/result.js';
import { listMatchings } from '../solver/listing.js';
import { measure } from '../solver/measure.js';

export const DEFAULT_LIMIT = 20;

/** A list is held in memory, and each of its matchings takes room for every agent of the single side. */
const MOST_MATCHINGS = 1_000_000;
const MOST_AGENTS = 20_000_000;

export function checkLimit(limit: number, place = 'limit'): number {
  if (!Number.isSafeInteger(limit) || limit < 0) refuse(place, 'It must be a whole number, 0 or more.');
  return limit;
}

/** Refuses to hold more matchings of this market than memory allows. */
function checkRoom(market: Market, wanted: number, place = 'limit'): void {
  const fitting = Math.floor(MOST_AGENTS / Math.max(1, market[market.single].size));
  const most = Math.max(DEFAULT_LIMIT, Math.min(MOST_MATCHINGS, fitting));
  if (wanted > most) refuse(place, `At most ${most} matchings of a market this size can be listed at once.`);
}

/** The first `limit` matchings of some groups, with their measures. */
export function firstMatchings(market: Market, set: GroupSet, limit = DEFAULT_LIMIT): Measured[] {
  checkLimit(limit);
  const first = set.countIsExact && set.count < limit ? Number(set.count) : limit;
  checkRoom(market, first);
  return listMatchings(market, set.groups, { first }).items.map(({ matching }) => measure(market, matching));
}
