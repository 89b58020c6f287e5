/** A matching in force was made before the market changed, so it need not fit: somebody may have lost their seats. */
import type { GivenMatching } from './lookup.js';
import { agentOf, eachPair, type Market, NONE } from './market.js';
import type { Pair } from './result.js';
import { otherSide, type PersonPair, SIDES } from './roster.js';

/** Any pairs of people, none twice. A pair is barred if one is ineligible, or if the matching has no room for it. */
export function givenOfPeople(market: Market, pairs: readonly PersonPair[]): GivenMatching {
  const keyOf = ([d, e]: Pair): number => d * market.right.size + e;
  const lacking = new Map(market.fixed.map((pair) => [keyOf(pair), pair]));
  const matching = new Int32Array(market[market.single].size).fill(NONE);
  const [own, other] = [market.single, otherSide(market.single)].map((side) => SIDES.indexOf(side));
  const barred: PersonPair[] = [];
  for (const people of pairs) {
    const pair: Pair = [agentOf(market.left, people[0]), agentOf(market.right, people[1])];
    if (pair.includes(NONE)) barred.push(people);
    else if (lacking.delete(keyOf(pair))) continue;
    else if (matching[pair[own]] === NONE) matching[pair[own]] = pair[other];
    else barred.push(people);
  }
  return { matching, barred, lacking: [...lacking.values()] };
}

/** All its pairs as indexes in the roster, which erasure leaves as they are. They are in ascending order. */
export function peopleOf(market: Market, { matching, barred, lacking }: GivenMatching): PersonPair[] {
  const pairs = [...barred];
  const add = (d: number, e: number): void =>
    void pairs.push([market.left.person[d], market.right.person[e]]);
  const absent = new Set(lacking.map(String));
  for (const pair of market.fixed) if (!absent.has(String(pair))) add(...pair);
  eachPair(market, matching, add);
  return pairs.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}
