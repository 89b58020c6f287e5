import { NONE } from '../written/index.js';
import { demand } from './demands.js';
import type { Poset } from './rotations.js';

const MAX_DEPTH = 500;

export interface Count {
  readonly count: bigint;
  readonly isExact: boolean;
}

/**
 * Counts a poset's closed sets by the case splits that the witness names. Parts with no edge between them
 * multiply, and are taken in the order of their first rotations. A part of two or more rotations that has not
 * been met before takes the next pivot: its closed sets lack the pivot and all after it, or hold the pivot and
 * all before it. With no pivot, only the part's prefixes are counted, and the count is a lower bound.
 */
function countBySplits({ rotations, witnessed: { pivots } }: Poset): Count {
  if (pivots === null) return { count: rotations.length > 0 ? 2n : 1n, isExact: false };
  const earlier = rotations.map(({ needs }) => [...needs]);
  const later = rotations.map((): number[] => []);
  earlier.forEach((needs, b) => needs.forEach((a) => later[a].push(b)));
  const adjacent = earlier.map((list, r) => [...list, ...later[r]]);
  const known = new Map<string, bigint>();
  const nextPivot = pivots.values();
  let isExact = true;

  /** Takes out of `rest`, and returns, all that `origin` reaches within it. */
  function take(rest: Set<number>, origin: number, edges: readonly number[][]): number[] {
    const taken = [origin];
    rest.delete(origin);
    for (const r of taken) for (const next of edges[r]) if (rest.delete(next)) taken.push(next);
    return taken;
  }

  function split(part: readonly number[], depth: number): bigint {
    const pivot = nextPivot.next().value ?? NONE;
    if (pivot === NONE) {
      isExact = false;
      return BigInt(part.length + 1);
    }
    demand(part.includes(pivot), 'pivot-in-part');
    demand(depth < MAX_DEPTH, 'pivot-depth');
    const [lacking, holding] = [new Set(part), new Set(part)];
    take(lacking, pivot, later);
    take(holding, pivot, earlier);
    return product(lacking, depth + 1) + product(holding, depth + 1);
  }

  function product(rest: Set<number>, depth: number): bigint {
    let count = 1n;
    for (const first of rest) {
      const part = take(rest, first, adjacent).sort((a, b) => a - b);
      const key = part.join();
      const factor = part.length === 1 ? 2n : (known.get(key) ?? split(part, depth));
      known.set(key, factor);
      count *= factor;
    }
    return count;
  }

  const count = product(new Set(rotations.keys()), 0);
  demand(nextPivot.next().done === true, 'pivot-in-part');
  return { count, isExact };
}

const counts = new WeakMap<Poset, Count>();

/** Groups that share a poset are counted once. */
export function countClosedSets(poset: Poset): Count {
  const count = counts.get(poset) ?? countBySplits(poset);
  counts.set(poset, count);
  return count;
}
