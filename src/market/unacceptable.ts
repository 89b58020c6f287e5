import { otherSide, type PersonPair, type Preferences, type SideName, SIDES } from './roster.js';

/** Why two people are no acceptable pair, and the sides whose people are the cause. */
export interface Unacceptable {
  readonly kind: 'ineligible' | 'forbidden' | 'refused' | 'fixed' | 'no-seat' | 'seats-fixed' | 'unlisted';
  readonly sides: readonly SideName[];
}

/** Pairs are in ascending order, so bisection finds one. */
function holds(pairs: readonly PersonPair[], p: number, q: number): boolean {
  let low = 0;
  for (let high = pairs.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((pairs[middle][0] - p || pairs[middle][1] - q) < 0) low = middle + 1;
    else high = middle;
  }
  return pairs[low]?.[0] === p && pairs[low][1] === q;
}

/** The first reason that holds for left person p and right person q, or null if they are an acceptable pair. */
export function whyUnacceptable(preferences: Preferences, p: number, q: number): Unacceptable | null {
  const { acceptable, fixed, forbidden } = preferences;
  const person = { left: p, right: q };
  const names = (side: SideName, lists = preferences[side].refuses): boolean =>
    lists?.choices
      .subarray(lists.start[person[side]], lists.start[person[side] + 1])
      .includes(person[otherSide(side)]) ?? false;
  const of = (kind: Unacceptable['kind'], test: (side: SideName) => boolean): Unacceptable | null => {
    const sides = SIDES.filter(test);
    return sides.length > 0 ? { kind, sides } : null;
  };
  const seats = (side: SideName): number => preferences[side].capacity[person[side]];
  const inFixed = (side: SideName): number =>
    fixed.filter((pair) => pair[SIDES.indexOf(side)] === person[side]).length;
  const silent = SIDES.filter((side) => !names(side, preferences[side]));
  const mustList = (side: SideName): boolean =>
    acceptable === 'mutual' || acceptable === side || (acceptable === 'either' && silent.length === 2);
  return (
    of('ineligible', (side) => !preferences[side].eligible[person[side]]) ??
    of('forbidden', () => holds(forbidden, p, q)) ??
    of('refused', (side) => names(side)) ??
    of('fixed', () => holds(fixed, p, q)) ??
    of('no-seat', (side) => seats(side) === 0) ??
    of('unlisted', (side) => silent.includes(side) && mustList(side)) ??
    of('seats-fixed', (side) => seats(side) === inFixed(side))
  );
}
