/** Turns a draft's refusals, and its forbidden and fixed pairs, into people, and checks that they agree. */
import { findLoosely, type Ranked } from './draft-lists.js';
import type { DraftPair } from './draft.js';
import { LIMITS, overLimit } from './limits.js';
import { NONE } from './market.js';
import type { Notes } from './notes.js';
import { type Lists, otherSide, type PersonPair, type Preferences, type SideName, SIDES } from './roster.js';
import { barredPairs, pairKey } from './rules.js';
import { counted, quote } from './wording.js';

function find(id: string, place: () => string, own: Ranked, other: Ranked, notes: Notes): number {
  return other.directory.exact.get(id) ?? findLoosely(id, place, own, other, notes);
}

/** Those whom each person refuses, in ascending order. Null if nobody refuses anybody. */
export function resolveRefusals(own: Ranked, other: Ranked, notes: Notes): Lists | null {
  const { refuses, placeOf, placeOfRefusal = placeOf } = own.draft;
  if (!refuses) return null;
  const start = new Int32Array(own.order.length + 1);
  const choices: number[] = [];
  own.order.forEach((person, r) => {
    const refused = new Set<number>();
    refuses(person, (id, _, at) =>
      refused.add(find(id, () => placeOfRefusal(person, at), own, other, notes)),
    );
    for (const each of Int32Array.from(refused).sort()) if (each !== NONE) choices.push(each);
    if (choices.length > LIMITS.rules)
      notes.stop(placeOf(person), overLimit(LIMITS.rules, 'refusals a side'));
    start[r + 1] = choices.length;
  });
  return choices.length > 0 ? { start, choices: Int32Array.from(choices) } : null;
}

export interface ResolvedPair {
  readonly pair: PersonPair;
  readonly place: string;
}

/** The pairs in ascending order. One that is given twice counts once. */
export function resolvePairs(
  pairs: readonly DraftPair[],
  lefts: Ranked,
  rights: Ranked,
  notes: Notes,
): ResolvedPair[] {
  if (pairs.length > LIMITS.rules)
    notes.stop(pairs[LIMITS.rules].place, overLimit(LIMITS.rules, 'such pairs'));
  const compare = ({ pair: a }: ResolvedPair, { pair: b }: ResolvedPair): number =>
    a[0] - b[0] || a[1] - b[1];
  return pairs
    .map(({ left, right, place }): ResolvedPair => {
      const at = (): string => place;
      return { pair: [find(left, at, rights, lefts, notes), find(right, at, lefts, rights, notes)], place };
    })
    .filter(({ pair }) => !pair.includes(NONE))
    .sort(compare)
    .filter((each, k, all) => k === 0 || compare(all[k - 1], each) !== 0);
}

/** A fixed pair may be neither refused nor forbidden, and needs a seat of two eligible people. */
export function checkFixed(preferences: Preferences, fixed: readonly ResolvedPair[], notes: Notes): void {
  if (fixed.length === 0) return;
  const barred = barredPairs({ ...preferences, fixed: [] });
  const used = { left: new Map<number, number>(), right: new Map<number, number>() };
  for (const { pair, place } of fixed) {
    const people = { left: pair[0], right: pair[1] };
    const nameOn = (side: SideName): string => quote(preferences[side].ids[people[side]]);
    const problem = (cause: string): void =>
      notes.problem(place, `${nameOn('left')} and ${nameOn('right')} cannot be a fixed pair: ${cause}.`);
    const refuser = SIDES.find((side) => {
      const { refuses } = preferences[side];
      const refused = refuses?.choices.subarray(refuses.start[people[side]], refuses.start[people[side] + 1]);
      return refused?.includes(people[otherSide(side)]);
    });
    if (refuser) problem(`${nameOn(refuser)} refuses ${nameOn(otherSide(refuser))}`);
    else if (barred.has(pairKey(preferences, 'left', ...pair))) problem('that pair is also forbidden');
    for (const side of SIDES) {
      const [person, { eligible, capacity }] = [people[side], preferences[side]];
      const taken = (used[side].get(person) ?? 0) + 1;
      used[side].set(person, taken);
      if (!eligible[person]) problem(`${nameOn(side)} is not eligible`);
      else if (capacity[person] === 0) problem(`${nameOn(side)} has no seat`);
      else if (taken > capacity[person]) {
        problem(
          `${nameOn(side)} has ${counted(capacity[person], 'seat')}, and this would be ${taken} fixed pairs`,
        );
      }
    }
  }
}
