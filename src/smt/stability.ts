/** The notions of stability, clause by clause as docs/model.md defines them. No theorem is used. */
import type { Market } from '../market/market.js';
import { openPlaces } from '../market/quota.js';
import { otherSide, type SideName } from '../market/roster.js';
import type { Literal, Term } from './formula.js';
import { leaving } from './leaving.js';
import { pairAt, type Unknown, unknownMatching } from './unknown.js';

export type Stability = 'cutoff' | 'pairwise' | 'ordinary';

/** What a stable set's matchings are said to be. The first is the notion that defines the set. */
export function notionsAt(quota: number | null): readonly Stability[] {
  return quota === null ? ['ordinary'] : ['cutoff', 'pairwise'];
}

/** One way to break a definition. A matching is stable exactly when no objection's term holds. */
export interface Objection {
  readonly term: Term;
  /** The two who wish for each other, as `pairAt` names them; null if there are too many pairs. */
  readonly entry: number | null;
  readonly ground: Ground;
}

export type Ground =
  'over-quota' | 'wish' | 'within-cutoffs' | 'both-hired' | 'outranks-partner' | 'place-free';

/** The matching's size against the places that the fixed pairs leave. */
export interface Filling {
  readonly places: number;
  readonly full: Literal;
  readonly over: Literal;
  /** By agent of the side that was counted, and then by k: the agent has more than k partners. */
  readonly seats: readonly (readonly Literal[])[];
}

function seatsTaken(unknown: Unknown, name: SideName): Literal[][] {
  const { start, capacity } = unknown.market[name];
  const { paired, hired, full } = unknown[name];
  return Array.from(hired, (first, agent) => {
    const partners = [...paired.subarray(start[agent], start[agent + 1])];
    const seats = [first];
    for (let seat = 2; seat <= Math.min(capacity[agent], partners.length); seat++) {
      const label = `${name}_${agent + 1}_has_${seat}`;
      seats.push(seat === capacity[agent] ? full[agent] : unknown.formula.atLeast(label, partners, seat));
      unknown.formula.forbid([seats[seat - 1], -seats[seat - 2]]);
    }
    return seats;
  });
}

export function filling(
  unknown: Unknown,
  quota: number | null,
  side = unknown.market.single,
): Filling | null {
  if (quota === null) return null;
  const { formula } = unknown;
  const places = openPlaces(unknown.market, quota);
  formula.comment(`The number of pairs, counted on the ${side}, against the ${places} that may be chosen.`);
  const seats = seatsTaken(unknown, side);
  const full = formula.atLeast(`${side}_fills_${places}`, seats.flat(), places);
  const over = formula.atLeast(`${side}_exceeds_${places}`, seats.flat(), places + 1);
  return { places, full, over, seats };
}

/** A pair has one seat on each side. That is obvious, but a search would take exponential time to see it. */
function countBothSides(unknown: Unknown, one: Filling, other: Filling): void {
  unknown.formula.comment('Both sides count the same pairs.');
  for (const bound of ['full', 'over'] as const) {
    unknown.formula.forbid([one[bound], -other[bound]]);
    unknown.formula.forbid([-one[bound], other[bound]]);
  }
}

function eachAcceptablePair({ market }: Unknown, visit: (d: number, e: number, entry: number) => void): void {
  for (let entry = 0; entry < market.left.partner.length; entry++) visit(...pairAt(market, entry), entry);
}

/**
 * They are not together, and each has a free seat or prefers the other to some partner. An agent with one seat who
 * is not content does not have the other, so it is enough that the other is not better off. Stated that way from
 * each side that has one seat, a solver's propagation does the work of deferred acceptance.
 */
function wishes(unknown: Unknown, entry: number, fromBothSides: boolean): Term[] {
  const { market } = unknown;
  const [own, other] = [unknown[market.single], unknown[otherSide(market.single)]];
  const { partner, twin } = market[market.single];
  const terms = [[-own.content[entry], -other.betterOff[twin[entry]]]];
  if (fromBothSides && market[otherSide(market.single)].capacity[partner[entry]] === 1) {
    terms.push([-own.betterOff[entry], -other.content[twin[entry]]]);
  }
  return terms;
}

export const wish = (unknown: Unknown, entry: number): Term => wishes(unknown, entry, false)[0];

/** What both notions with a quota ask: no pair too many, and no place free while two with free seats could fill it. */
export function quotaObjections(unknown: Unknown, size: Filling | null): Objection[] {
  if (!size) return [];
  const objections: Objection[] = [{ term: [size.over], entry: null, ground: 'over-quota' }];
  // One of the two has a single seat, so they are not together.
  eachAcceptablePair(unknown, (d, e, entry) => {
    const term = [-unknown.left.full[d], -unknown.right.full[e], -size.full];
    objections.push({ term, entry, ground: 'place-free' });
  });
  return objections;
}

function pairwiseObjections(unknown: Unknown, fromBothSides: boolean): Objection[] {
  const { market, left, right } = unknown;
  const [lefts, rights] = [leaving(unknown, 'left'), leaving(unknown, 'right')];
  const objections: Objection[] = [];
  eachAcceptablePair(unknown, (d, e, entry) => {
    const twin = market[market.single].twin[entry];
    const [ofLeft, ofRight] = market.single === 'left' ? [entry, twin] : [twin, entry];
    // Between two who have one seat each, to leave somebody is to be hired and to wish.
    const bothLeave =
      market.left.capacity[d] === 1 && market.right.capacity[e] === 1
        ? wishes(unknown, entry, fromBothSides).map((term) => [...term, left.hired[d], right.hired[e]])
        : [[...lefts.likesLess[ofLeft], ...rights.likesLess[ofRight]]];
    for (const term of bothLeave) objections.push({ term, entry, ground: 'both-hired' });
    const leftLeaves = [...lefts.outranked[ofLeft], -right.full[e]];
    const rightLeaves = [...rights.outranked[ofRight], -left.full[d]];
    for (const term of [leftLeaves, rightLeaves])
      objections.push({ term, entry, ground: 'outranks-partner' });
  });
  return objections;
}

/** What a notion asks besides `quotaObjections`. */
export function notionObjections(unknown: Unknown, notion: Stability, fromBothSides = false): Objection[] {
  if (notion === 'pairwise') return pairwiseObjections(unknown, fromBothSides);
  const { left, right } = unknown;
  const objections: Objection[] = [];
  eachAcceptablePair(unknown, (d, e, entry) => {
    for (const term of wishes(unknown, entry, fromBothSides)) {
      if (notion === 'ordinary') objections.push({ term, entry, ground: 'wish' });
      else
        objections.push({
          term: [...term, left.within[d], right.within[e]],
          entry,
          ground: 'within-cutoffs',
        });
    }
  });
  return objections;
}

/** An unknown whose formula has the stable matchings as its only models. */
export interface Stable extends Unknown {
  /** As counted on the side that may have several seats. Null for the ordinary notion, which has no quota. */
  readonly size: Filling | null;
}

export function stableUnknown(market: Market, quota: number | null, notion: Stability): Stable {
  const unknown = unknownMatching(market);
  const { formula } = unknown;
  const size = filling(unknown, quota);
  const otherSize = filling(unknown, quota, otherSide(market.single));
  if (size && otherSize) countBothSides(unknown, size, otherSize);
  if (size)
    formula.comment('At most the quota is hired. If fewer are, no acceptable pair both have a free seat.');
  for (const { term } of quotaObjections(unknown, size)) formula.forbid(term);
  const objections = notionObjections(unknown, notion, true);
  formula.comment(
    `No two who wish for each other break ${notion} stability. A wish is stated from each side that has one seat.`,
  );
  for (const { term } of objections) formula.forbid(term);
  return { ...unknown, size: otherSize };
}
