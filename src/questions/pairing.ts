/** A matching as its people see it: who is with whom, and where each put the other in their list as written. */
import { eachPersonPair } from '../market/in-force.js';
import type { GivenMatching } from '../market/lookup.js';
import { type Market, NONE } from '../market/market.js';
import { otherSide, type RosterSide, type SideName } from '../market/roster.js';

/** One person's partner, as that person's own list describes them. */
export interface Partner {
  /** Their index in the roster. */
  readonly person: number;
  readonly id: string;
  /** 1 plus the number of people who were strictly preferred to them. */
  readonly place: number;
  readonly isListed: boolean;
  /** Whether somebody else on the list has the same place. */
  readonly isTied: boolean;
  readonly isFixed: boolean;
}

/** One side's end of every pair. */
interface Ends {
  /** For each pair: this side's person, the place that they gave, and whether that place is shared. */
  readonly person: Int32Array;
  readonly place: Int32Array;
  readonly isTied: Uint8Array;
  /** A person's pairs are a chain: `first[person]`, then `next[pair]`, until NONE. */
  readonly first: Int32Array;
  readonly next: Int32Array;
}

/** All pairs, in people: the fixed ones first, and those with somebody ineligible too. */
export interface Pairing extends Readonly<Record<SideName, Ends>> {
  readonly market: Market;
  readonly size: number;
  readonly fixedCount: number;
}

export const listLength = ({ start }: RosterSide, person: number): number =>
  start[person + 1] - start[person];

/** Whether the choice at `k` in a person's list is in a tie. */
export const sharesPlace = ({ start, tied }: RosterSide, person: number, k: number): boolean =>
  tied?.[k] === 1 || (k + 1 < start[person + 1] && tied?.[k + 1] === 1);

/** Reads each list once, and only as far as its last partner. */
function endsOf(own: RosterSide, others: number, person: Int32Array, partner: Int32Array): Ends {
  const { ids, start, choices, tied } = own;
  const [first, pairWith] = [ids.length, others].map((length) => new Int32Array(length).fill(NONE));
  const [next, place] = [new Int32Array(person.length), new Int32Array(person.length)];
  const isTied = new Uint8Array(person.length);
  person.forEach((p, pair) => {
    next[pair] = first[p];
    first[p] = pair;
    place[pair] = listLength(own, p) + 1;
  });
  for (let p = 0; p < ids.length; p++) {
    let unseen = 0;
    for (let pair = first[p]; pair !== NONE; pair = next[pair], unseen++) pairWith[partner[pair]] = pair;
    for (let k = start[p], top = k; unseen > 0 && k < start[p + 1]; k++) {
      if (!tied?.[k]) top = k;
      const pair = pairWith[choices[k]];
      if (pair === NONE || person[pair] !== p) continue;
      place[pair] = top - start[p] + 1;
      isTied[pair] = Number(sharesPlace(own, p, k));
      unseen--;
    }
  }
  return { person, place, isTied, first, next };
}

/** Linear in the people and their lists. */
export function pairingOf(market: Market, given: GivenMatching): Pairing {
  const { matching, barred, lacking } = given;
  const { left, right } = market.roster;
  const most = market.fixed.length + matching.length + barred.length;
  const [lefts, rights] = [new Int32Array(most), new Int32Array(most)];
  let size = 0;
  eachPersonPair(market, given, (p, q) => {
    lefts[size] = p;
    rights[size++] = q;
  });
  const fixedCount = market.fixed.length - lacking.length;
  const [ps, qs] = [lefts.subarray(0, size), rights.subarray(0, size)];
  return {
    market,
    size,
    fixedCount,
    left: endsOf(left, right.ids.length, ps, qs),
    right: endsOf(right, left.ids.length, qs, ps),
  };
}

/** What one side's person in a pair has in the other. */
export function partnerIn(pairing: Pairing, side: SideName, pair: number): Partner {
  const { roster } = pairing.market;
  const [own, person] = [pairing[side], pairing[otherSide(side)].person[pair]];
  return {
    person,
    id: roster[otherSide(side)].ids[person],
    place: own.place[pair],
    isListed: own.place[pair] <= listLength(roster[side], own.person[pair]),
    isTied: own.isTied[pair] === 1,
    isFixed: pair < pairing.fixedCount,
  };
}

let collator: Intl.Collator | undefined;

export function byName(a: string, b: string): number {
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(a, b) || (a < b ? -1 : 1);
}

/** A person's pairs, best first. Equal places go by name, since any other order would give away merit or a draw. */
export function pairsWith(pairing: Pairing, side: SideName, person: number): number[] {
  const { first, next, place } = pairing[side];
  const { ids } = pairing.market.roster[otherSide(side)];
  const partner = pairing[otherSide(side)].person;
  const pairs: number[] = [];
  for (let pair = first[person]; pair !== NONE; pair = next[pair]) pairs.push(pair);
  return pairs.sort((a, b) => place[a] - place[b] || byName(ids[partner[a]], ids[partner[b]]));
}

export function partnersOf(pairing: Pairing, side: SideName, person: number): Partner[] {
  return pairsWith(pairing, side, person).map((pair) => partnerIn(pairing, side, pair));
}
