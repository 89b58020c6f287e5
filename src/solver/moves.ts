import { eachPersonPair } from '../market/in-force.js';
import { asGiven, type GivenMatching } from '../market/lookup.js';
import { type Market, NONE } from '../market/market.js';
import type { Matching } from '../market/result.js';
import { otherSide, type SideName, SIDES } from '../market/roster.js';

/** A person who comes in (`from` is null), leaves (`to` is null) or changes partner. */
export interface Move {
  readonly side: SideName;
  readonly id: string;
  readonly from: string | null;
  readonly to: string | null;
}

/** Pairs of people, as indexes in the roster: pair k is `left[k]` and `right[k]`. */
type Pairs = Record<SideName, number[]>;

function personPairs(market: Market, given: GivenMatching): Pairs {
  const pairs: Pairs = { left: [], right: [] };
  eachPersonPair(market, given, (p, q) => {
    pairs.left.push(p);
    pairs.right.push(q);
  });
  return pairs;
}

/** Each person's partners, linked through the pairs: `first` by person, then `next` by pair. */
interface Partners {
  readonly first: Int32Array;
  readonly next: Int32Array;
  readonly partner: readonly number[];
}

function partnersOf(people: number, own: readonly number[], partner: readonly number[]): Partners {
  const [first, next] = [new Int32Array(people).fill(NONE), new Int32Array(own.length)];
  for (let k = own.length - 1; k >= 0; k--) {
    next[k] = first[own[k]];
    first[own[k]] = k;
  }
  return { first, next, partner };
}

/** A person's partners in `these` and not in `those`. `mark` is scratch, all zeros before and after. */
function onlyIn(these: Partners, those: Partners, person: number, mark: Uint8Array): number[] {
  const only: number[] = [];
  for (let k = those.first[person]; k !== NONE; k = those.next[k]) mark[those.partner[k]] = 1;
  for (let k = these.first[person]; k !== NONE; k = these.next[k]) {
    if (!mark[these.partner[k]]) only.push(these.partner[k]);
  }
  for (let k = those.first[person]; k !== NONE; k = those.next[k]) mark[those.partner[k]] = 0;
  return only;
}

/** Who is affected by going from one matching to another: the left side and then the right, in merit order. */
export function movesBetween(market: Market, current: GivenMatching, next: Matching): Move[] {
  const ends = [personPairs(market, current), personPairs(market, asGiven(next))];
  const moves: Move[] = [];
  for (const side of SIDES) {
    const other = otherSide(side);
    const [ids, others] = [market.roster[side].ids, market.roster[other].ids];
    const [before, after] = ends.map((pairs) => partnersOf(ids.length, pairs[side], pairs[other]));
    const mark = new Uint8Array(others.length);
    for (let p = 0; p < ids.length; p++) {
      if (before.first[p] === NONE && after.first[p] === NONE) continue;
      const lost = onlyIn(before, after, p, mark);
      const gained = onlyIn(after, before, p, mark);
      for (let i = 0; i < Math.max(lost.length, gained.length); i++) {
        const from = i < lost.length ? others[lost[i]] : null;
        moves.push({ side, id: ids[p], from, to: i < gained.length ? others[gained[i]] : null });
      }
    }
  }
  return moves;
}
