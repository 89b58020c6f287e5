import fc from 'fast-check';
import { givenMatchingOf } from '../../src/market/lookup.js';
import { indexMarket } from '../../src/market/market.js';
import { rosterOf } from '../../src/market/native.js';
import { peopleAtQuota } from '../markets.js';
import { feasibleMatchings, stableMatchings } from '../oracle.js';

export function resultOf(native, quota, pairs, options = {}) {
  const market = indexMarket(rosterOf(native, options));
  return { native, quota, pairs, market, question: { quota, ...givenMatchingOf(market, pairs, 'pairs') } };
}

/** Any pairs that fit the seats, as a committee might draw them up: whatever the lists, rules and fixed pairs say. */
function drawnUp(native, pick) {
  const all = native.left.flatMap((d) => native.right.map((e) => [d, e]));
  const pairs = [];
  const hasRoom = (person) => pairs.filter((pair) => pair.includes(person)).length < (person.capacity ?? 1);
  all.forEach((pair, at) => ((pick >> at) & 1) === 1 && pair.every(hasRoom) && pairs.push(pair));
  return pairs.map(([d, e]) => [d.id, e.id]);
}

/** A market of people, a quota or none, and a matching of one of these kinds. */
export const anyResult = (kinds = ['stable', 'stable', 'feasible', 'drawn up']) =>
  fc
    .tuple(peopleAtQuota(), fc.noBias(fc.nat(3)), fc.constantFrom(...kinds), fc.noBias(fc.nat()))
    .map(([[native, someQuota], die, kind, pick]) => {
      const quota = die === 0 ? null : someQuota;
      if (kind === 'drawn up') return resultOf(native, quota, drawnUp(native, pick));
      const pool = (kind === 'stable' ? stableMatchings : feasibleMatchings)(native, quota);
      return resultOf(native, quota, pool[pick % pool.length]);
    });

/** Pairs written as 'Ana-Xi Bo-Yan'. */
export const pairsIn = (text) => (text ? text.split(' ').map((pair) => pair.split('-')) : []);

export const withSides = (market, left, right) => ({
  ...market,
  roster: { ...market.roster, reading: { ...market.roster.reading, sides: { left, right } } },
});

export const partnersIn = (pairs, side, id) =>
  pairs.filter((pair) => pair[side === 'left' ? 0 : 1] === id).map((pair) => pair[side === 'left' ? 1 : 0]);
