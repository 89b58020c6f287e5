import type { PersonPair } from '../market/lookup.js';
import { type Market, NONE } from '../market/market.js';
import type { Matching } from '../market/result.js';
import type { SideName } from '../market/roster.js';

/** A person who comes in (`from` is null), leaves (`to` is null) or changes partner. */
export interface Move {
  readonly side: SideName;
  readonly id: string;
  readonly from: string | null;
  readonly to: string | null;
}

/** Each person's partners, as indexes in the roster. A change of seat is no change of partner. */
function partnersOf(
  market: Market,
  matching: Matching,
  barred: readonly PersonPair[] = [],
): Record<SideName, Map<number, number[]>> {
  const partners = { left: new Map<number, number[]>(), right: new Map<number, number[]>() };
  const add = (side: SideName, person: number, partner: number): void => {
    if (!partners[side].get(person)?.push(partner)) partners[side].set(person, [partner]);
  };
  const join = (p: number, q: number): void => {
    add('left', p, q);
    add('right', q, p);
  };
  matching.forEach((e, d) => e !== NONE && join(market.left.person[d], market.right.person[e]));
  for (const [p, q] of barred) join(p, q);
  return partners;
}

/**
 * Who is affected by going from one matching to another: the left side and then the right, in merit order.
 * `barred` are further current pairs, which hold somebody who is no longer eligible.
 */
export function movesBetween(
  market: Market,
  current: Matching,
  next: Matching,
  barred: readonly PersonPair[] = [],
): Move[] {
  const [before, after] = [partnersOf(market, current, barred), partnersOf(market, next)];
  const missingFrom = (these: number[] = [], those: number[] = []): number[] => {
    if (those.length <= 1) return these.filter((partner) => partner !== those[0]);
    const staying = new Set(those);
    return these.filter((partner) => !staying.has(partner));
  };
  return (['left', 'right'] as const).flatMap((side) => {
    const { ids } = market.roster[side];
    const others = market.roster[side === 'left' ? 'right' : 'left'].ids;
    const paired = Int32Array.from(new Set([...before[side].keys(), ...after[side].keys()])).sort();
    return [...paired].flatMap((p) => {
      const lost = missingFrom(before[side].get(p), after[side].get(p));
      const gained = missingFrom(after[side].get(p), before[side].get(p));
      return Array.from({ length: Math.max(lost.length, gained.length) }, (_, i) => ({
        side,
        id: ids[p],
        from: i < lost.length ? others[lost[i]] : null,
        to: i < gained.length ? others[gained[i]] : null,
      }));
    });
  });
}
