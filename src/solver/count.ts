import { NONE } from '../market/market.js';
import type { Lattice } from './lattice.js';
import { neighbours, type Poset } from './rotations.js';

/**
 * Counting closed sets is #P-hard, so a solve may visit this many rotations in all, beyond each group's own
 * allowance. It is work and not time, so that the same input always gives the same count.
 */
export const COUNT_BUDGET = 10_000_000;
const ALLOWANCE_PER_GROUP = 2_000;
/** Splits may nest this deep, whatever the market's size. The checker has the same limit. */
const MAX_DEPTH = 500;
/** Once the budget is spent, a cell with more moving agents than this is not even searched for rotations. */
const FEW_MOVERS = 64;

export interface Count {
  /** A lower bound when `countIsExact` is false. */
  readonly count: bigint;
  readonly countIsExact: boolean;
  /** The witness: the rotation that each connected part was split on, or NONE where counting gave up. Null if it never began. */
  readonly pivots: readonly number[] | null;
}

const ONE: Count = { count: 1n, countIsExact: true, pivots: [] };

/** Splits into connected parts, and each part on a pivot: closed sets either hold it or lack it. */
function countClosedSets(poset: Poset, budget: { left: number }): Count {
  const { before, after } = neighbours(poset);
  const level = new Int32Array(before.length);
  for (const [a, b] of poset.precedes) level[b] = Math.max(level[b], level[a] + 1);
  const mark = new Int32Array(before.length);
  let lastMark = 0;
  const known = new Map<string, bigint>();
  const pivots: number[] = [];

  function markAll(members: readonly number[]): number {
    lastMark++;
    for (const r of members) mark[r] = lastMark;
    return lastMark;
  }

  /** Unmarks and returns what `origin` reaches through rotations marked `inside`. */
  function spread(origin: number, inside: number, ...ways: number[][][]): number[] {
    const reached = [origin];
    mark[origin] = 0;
    for (const r of reached) {
      for (const way of ways) {
        for (const next of way[r]) {
          if (mark[next] !== inside) continue;
          mark[next] = 0;
          reached.push(next);
        }
      }
    }
    return reached;
  }

  // What is left is convex in the order, so the edges inside it still generate its order.
  function without(members: readonly number[], pivot: number, way: number[][]): number[] {
    spread(pivot, markAll(members), way);
    return members.filter((r) => mark[r] !== 0);
  }

  /** A rotation half-way up, which tends to part the upper rotations from the lower. */
  function middleOf(part: readonly number[]): number {
    const median = Int32Array.from(part, (r) => level[r]).sort()[part.length >> 1];
    return part.find((r) => level[r] === median) ?? part[0];
  }

  function countPart(part: number[], depth: number): bigint {
    if (part.length === 1) return 2n;
    const key = part.sort((a, b) => a - b).join();
    let count = known.get(key);
    if (count !== undefined) return count;
    const pivot = budget.left > 0 && depth < MAX_DEPTH ? middleOf(part) : NONE;
    pivots.push(pivot);
    // Every prefix of the part is closed, which bounds the count from below.
    if (pivot === NONE) count = BigInt(part.length + 1);
    else
      count =
        countAll(without(part, pivot, after), depth + 1) + countAll(without(part, pivot, before), depth + 1);
    known.set(key, count);
    return count;
  }

  function countAll(members: readonly number[], depth: number): bigint {
    budget.left -= members.length;
    const inside = markAll(members);
    const parts: number[][] = [];
    for (const r of members) if (mark[r] === inside) parts.push(spread(r, inside, before, after));
    return parts.reduce((product, part) => product * countPart(part, depth), 1n);
  }

  const count = countAll([...before.keys()], 0);
  return { count, countIsExact: !pivots.includes(NONE), pivots };
}

/** Counts the stable matchings of one cell after another, all within one budget. */
export function counter(work: number = COUNT_BUDGET): (lattice: Lattice) => Count {
  const budget = { left: work };
  let latest: { poset: Poset; count: Count } | null = null;
  return (lattice) => {
    if (lattice.moving.size === 0) return ONE;
    if (budget.left <= 0 && lattice.moving.size > FEW_MOVERS)
      return { count: 2n, countIsExact: false, pivots: null };
    const poset = lattice.poset();
    if (latest?.poset !== poset) {
      const own = { left: Math.max(budget.left, 0) + Math.min(work, ALLOWANCE_PER_GROUP) };
      latest = { poset, count: countClosedSets(poset, own) };
      budget.left = Math.min(budget.left, own.left);
    }
    return latest.count;
  };
}
