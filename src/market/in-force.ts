/** A matching in force was made before the market changed, so it need not fit: somebody may have lost their seats. */
import type { GivenMatching } from './lookup.js';
import { agentOf, eachPair, type Market, NONE, pairsOf, personPair } from './market.js';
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

function fixedHeld({ fixed }: Market, { lacking }: GivenMatching): Pair[] {
  const absent = new Set(lacking.map(String));
  return fixed.filter((pair) => !absent.has(String(pair)));
}

/** Visits all its pairs as indexes in the roster: the fixed ones that it holds, the chosen ones, and the barred. */
export function eachPersonPair(
  market: Market,
  given: GivenMatching,
  visit: (p: number, q: number) => void,
): void {
  const visitAgents = (d: number, e: number): void => visit(market.left.person[d], market.right.person[e]);
  for (const pair of fixedHeld(market, given)) visitAgents(...pair);
  eachPair(market, given.matching, visitAgents);
  for (const pair of given.barred) visit(...pair);
}

/** The same pairs in ascending order. Erasure leaves roster indexes as they are. */
export function peopleOf(market: Market, given: GivenMatching): PersonPair[] {
  const pairs: PersonPair[] = [];
  eachPersonPair(market, given, (p, q) => pairs.push([p, q]));
  return pairs.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

/** The same pairs in the order of `pairsOf`, and then the barred. */
export function peopleAsShown(market: Market, given: GivenMatching): PersonPair[] {
  const held = pairsOf(market, given.matching, fixedHeld(market, given));
  return [...held.map((pair) => personPair(market, pair)), ...given.barred];
}
