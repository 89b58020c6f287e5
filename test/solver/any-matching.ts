import fc from 'fast-check';
import { matchingOf } from '../../src/market/lookup.js';
import { anyMarket, anyQuota, marketOf } from '../markets.js';
import { feasibleMatchings, stableMatchings } from '../oracle.js';

/** A market, a quota and a matching of acceptable pairs: stable under some notion, or any, even over the quota. */
export const anyMatching = (markets = anyMarket(4)) =>
  fc
    .tuple(markets, anyQuota(4), fc.constantFrom('cutoff', 'pairwise', 'any'), fc.nat())
    .map(([native, quota, kind, pick]) => {
      const pool =
        kind === 'any' ? feasibleMatchings(native, quota + 1) : stableMatchings(native, quota, kind);
      const pairs = pool[pick % pool.length];
      const market = marketOf(native);
      return { native, quota, pairs, market, matching: matchingOf(market, pairs, 'matching') };
    });

/** A made-up programme with seats, an ineligible person, an empty list and one-sided entries. */
export const PROGRAMME = {
  left: [
    { id: 'Ana', prefers: ['Xi', 'Yan', 'Zoe', 'Uma'], capacity: 2 },
    { id: 'Bo', prefers: ['Vic', 'Wen', 'Xi', 'Zoe', 'Yan'] },
    { id: 'Cy', prefers: ['Xi'], eligible: false },
    { id: 'Di', prefers: [] },
    { id: 'Ed', prefers: ['Uma', 'Yan'], capacity: 2 },
  ],
  right: [
    { id: 'Xi', prefers: ['Ana', 'Bo'] },
    { id: 'Yan', prefers: ['Bo', 'Ed', 'Ana'] },
    { id: 'Wen', prefers: ['Ana'] },
    { id: 'Vic', prefers: ['Bo'], eligible: false },
    { id: 'Zoe', prefers: ['Ana', 'Bo'] },
    { id: 'Uma', prefers: ['Ana', 'Ed'] },
  ],
};

/** The same, indexed, with named sides. */
export function programme() {
  const market = marketOf(PROGRAMME);
  const reading = { ...market.roster.reading, sides: { left: 'mentor', right: 'mentee' } };
  return { ...market, roster: { ...market.roster, reading } };
}

/** Pairs written as 'Ana-Xi Bo-Yan'. */
export const matchingFrom = (market, text) =>
  matchingOf(market, text ? text.split(' ').map((pair) => pair.split('-')) : [], 'matching');
