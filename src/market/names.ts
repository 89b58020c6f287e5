import { type Market, NONE } from './market.js';
import type { Matching } from './result.js';
import type { SideName } from './roster.js';

export type NamedPair = readonly [left: string, right: string];

/** The id of the person whom an agent is, or is a seat of. */
export function nameOf(market: Market, side: SideName, agent: number): string {
  return market.roster[side].ids[market[side].person[agent]];
}

/** A matching's pairs, by left merit rank. */
export function namePairs(market: Market, matching: Matching): NamedPair[] {
  const pairs: NamedPair[] = [];
  for (let d = 0; d < matching.length; d++) {
    if (matching[d] !== NONE) pairs.push([nameOf(market, 'left', d), nameOf(market, 'right', matching[d])]);
  }
  return pairs;
}
