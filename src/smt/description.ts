import { entryOf, type Market, NONE } from '../market/market.js';
import type { Cell, Matching } from '../market/result.js';
import type { Lattice } from '../market/witness.js';
import { cellText, flawOf, matchingKey, ranksAt, type Tally, tally } from './tally.js';

/** The partners in turn of an agent of the single side: `rotations[k]` moves them from `entries[k]` to `entries[k + 1]`. */
export interface Path {
  readonly entries: number[];
  readonly rotations: number[];
}

/**
 * Some matchings, one for each closed set of rotations. By construction, and whatever a witness says:
 *
 * - each is a matching of acceptable pairs, and gives everybody as many partners as the base does, because a
 *   rotation only permutes seats, and two rotations that share an agent are ordered;
 * - no two are equal, because every rotation moves its agents down their lists.
 *
 * Whether they are stable, and all the stable ones, is for Z3 to say.
 */
export interface Description {
  readonly base: Matching;
  readonly tally: Tally;
  /** By agent of the single side, for those that move. */
  readonly paths: ReadonlyMap<number, Path>;
  /** By rotation: the earlier ones that it needs. */
  readonly needs: readonly (readonly number[])[];
  /** By rotation: what it adds to the rankSum. */
  readonly costs: readonly number[];
}

/** For a matching without a flaw. */
export function describeOne(market: Market, matching: Matching): Description {
  return { base: matching, tally: tally(market, matching), paths: new Map(), needs: [], costs: [] };
}

function describeLattice(market: Market, base: Matching, lattice: Lattice): Description | null {
  if (flawOf(market, base)) return null;
  const current = base.slice();
  const paths = new Map<number, Path>();
  const needs = lattice.rotations.map(() => new Set<number>());
  const costs: number[] = [];
  for (const [rotation, cycle] of lattice.rotations.entries()) {
    const partners = cycle.map((d) => current[d] ?? NONE);
    if (cycle.length < 2 || partners.includes(NONE) || new Set(cycle).size < cycle.length) return null;
    costs.push(0);
    for (const [k, d] of cycle.entries()) {
      current[d] = partners[(k + 1) % cycle.length];
      const [from, to] = [partners[k], current[d]].map((e) => entryOf(market[market.single], d, e));
      if (to <= from) return null;
      const path = paths.get(d) ?? { entries: [from], rotations: [] };
      for (const previous of path.rotations.slice(-1)) needs[rotation].add(previous);
      path.entries.push(to);
      path.rotations.push(rotation);
      paths.set(d, path);
      costs[rotation] += ranksAt(market, to) - ranksAt(market, from);
    }
  }
  for (const [a, b] of lattice.precedes) {
    if (!(a >= 0 && a < b && b < needs.length)) return null;
    needs[b].add(a);
  }
  return { ...describeOne(market, base), paths, needs: needs.map((set) => [...set]), costs };
}

/** The wanted groups as the lattices describe them, by `cellText`. A lattice that makes no sense is left out. */
export function describeGroups(
  market: Market,
  lattices: readonly Lattice[],
  wanted: readonly Cell[],
): Map<string, Description> {
  const open = new Set(wanted.map(cellText));
  const descriptions = new Map<string, Description>();
  const base = new Int32Array(market[market.single].size).fill(NONE);
  for (const lattice of lattices) {
    for (let k = 0; k + 1 < lattice.changes.length; k += 2) base[lattice.changes[k]] = lattice.changes[k + 1];
    const key = cellText(lattice.cutoffs);
    const description = open.delete(key) ? describeLattice(market, base.slice(), lattice) : null;
    if (description && cellText(description.tally.cutoffs) === key) descriptions.set(key, description);
  }
  return descriptions;
}

/** The matching of a closed set. */
export function memberOf(
  market: Market,
  { base, paths }: Description,
  applied: readonly boolean[],
): Matching {
  const matching = base.slice();
  for (const [d, { entries, rotations }] of paths) {
    matching[d] =
      market[market.single].partner[entries[rotations.filter((rotation) => applied[rotation]).length]];
  }
  return matching;
}

/** A described matching whose `matchingKey` is not among `keys`. It tries at most one more than there are keys. */
export function firstMemberNotIn(
  market: Market,
  description: Description,
  keys: ReadonlySet<string>,
): Matching | undefined {
  const { needs } = description;
  const applied = needs.map(() => false);
  for (;;) {
    const member = memberOf(market, description, applied);
    if (!keys.has(matchingKey(member))) return member;
    // Counting in binary, skipping the sets that are not closed.
    const next = needs.findLastIndex(
      (earlier, rotation) => !applied[rotation] && earlier.every((a) => applied[a]),
    );
    if (next < 0) return undefined;
    applied.fill(false, next)[next] = true;
  }
}

const MOST_COUNTING_STEPS = 1_000_000;

/** The number of closed sets, or null if counting them takes too long. */
export function countMembers({ needs }: Description): bigint | null {
  const bit = (rotation: number): bigint => 1n << BigInt(rotation);
  const dependants = needs.map(() => 0n);
  for (let b = needs.length - 1; b >= 0; b--)
    for (const a of needs[b]) dependants[a] |= bit(b) | dependants[b];

  // Having decided the earlier rotations: the number of ways, by the set of later ones that they rule out.
  let ways = new Map([[0n, 1n]]);
  let steps = 0;
  for (let rotation = 0; rotation < needs.length; rotation++) {
    if ((steps += ways.size) > MOST_COUNTING_STEPS) return null;
    const own = bit(rotation);
    const next = new Map<bigint, bigint>();
    const add = (ruledOut: bigint, count: bigint): unknown =>
      next.set(ruledOut, (next.get(ruledOut) ?? 0n) + count);
    for (const [ruledOut, count] of ways) {
      if (!(ruledOut & own)) add(ruledOut, count);
      add((ruledOut & ~own) | dependants[rotation], count);
    }
    ways = next;
  }
  return ways.get(0n) ?? null;
}
