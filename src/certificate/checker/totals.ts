/** What can be added up over a derivation, in time for its changes. */
import type { Matching } from '../../market/result.js';
import { type Index, NONE } from '../written/index.js';
import type { Derivation, Derived } from './derive.js';

/** The cost of each group's base. `cost` is also told whose entry it is. */
export function costsOf(
  { groups, changes }: Derivation,
  cost: (entry: number, d: number) => number,
): Float64Array {
  const costs = new Float64Array(groups.length);
  for (let i = 0, c = 0, sum = 0; i < groups.length; costs[i++] = sum) {
    for (; c < groups[i].end; c += 3) {
      if (changes[c + 1] !== NONE) sum -= cost(changes[c + 1], changes[c]);
      if (changes[c + 2] !== NONE) sum += cost(changes[c + 2], changes[c]);
    }
  }
  return costs;
}

/** How many groups hire each left agent, and each right agent. All matchings of a group hire the same. */
export function timesHired(
  { left, right }: Index,
  { groups, changes }: Derivation,
): [Int32Array, Int32Array] {
  const [ofLeft, ofRight] = [new Int32Array(left.size), new Int32Array(right.size)];
  const partners = new Int32Array(right.size);
  for (let i = 0, c = 0; i < groups.length; i++) {
    // A change counts for its own group and for all that follow.
    const times = groups.length - i;
    for (; c < groups[i].end; c += 3) {
      const d = changes[c];
      const from = changes[c + 1];
      const to = changes[c + 2];
      if (from === NONE) ofLeft[d] += times;
      else if (--partners[left.partner[from]] === 0) ofRight[left.partner[from]] -= times;
      if (to === NONE) ofLeft[d] -= times;
      else if (partners[left.partner[to]]++ === 0) ofRight[left.partner[to]] += times;
    }
  }
  return [ofLeft, ofRight];
}

/** The matching that a closed set of rotations, in ascending order, makes of a group's base. */
export function memberOf(
  { left, right }: Index,
  { changes }: Derivation,
  { end, poset }: Derived,
  chosen: readonly number[] = [],
): Matching {
  const entries = new Int32Array(left.size).fill(NONE);
  for (let c = 0; c < end; c += 3) entries[changes[c]] = changes[c + 2];
  for (const r of chosen) for (const k of poset.rotations[r].to) entries[right.partner[left.twin[k]]] = k;
  return entries.map((k) => (k === NONE ? NONE : left.partner[k]));
}
