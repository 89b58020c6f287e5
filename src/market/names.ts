import { type Market, pairsOf } from './market.js';
import type { Matching, Pair } from './result.js';
import type { PersonPair, Roster, SideName } from './roster.js';

export type NamedPair = readonly [left: string, right: string];

/** The id of the person whom an agent is. */
export function nameOf(market: Market, side: SideName, agent: number): string {
  return market.roster[side].ids[market[side].person[agent]];
}

export function namePair(market: Market, [d, e]: Pair): NamedPair {
  return [nameOf(market, 'left', d), nameOf(market, 'right', e)];
}

export const namePeople = ({ left, right }: Roster, [p, q]: PersonPair): NamedPair => [
  left.ids[p],
  right.ids[q],
];

/** A matching's pairs, the fixed ones too, by left merit rank. */
export function namePairs(market: Market, matching: Matching): NamedPair[] {
  return pairsOf(market, matching).map((pair) => namePair(market, pair));
}
