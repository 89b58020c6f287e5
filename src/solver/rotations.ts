import { type Market, NONE } from '../market/market.js';
import type { Matching } from '../market/result.js';

/** A cycle of left agents, each of whom moves down its list, from one entry to the next agent's partner. */
export interface Rotation {
  readonly agents: readonly number[];
  readonly from: readonly number[];
  readonly to: readonly number[];
}

/** A cell's rotations. Its stable matchings are the closed sets: those that hold a whenever they hold b. */
export interface Poset {
  /** In an order in which they can be applied. */
  readonly rotations: readonly Rotation[];
  /** Edges [a, b] with a < b, in ascending order. They generate the order, and may be more than it needs. */
  readonly precedes: readonly (readonly [number, number])[];
}

export type PosetFinder = (moving: ReadonlySet<number>, top: Int32Array, bottom: Int32Array) => Poset;

const NO_ROTATIONS: Poset = { rotations: [], precedes: [] };

/**
 * Finds the rotations between a cell's two extreme matchings (Gusfield and Irving's method). An agent with the
 * same partner in both would block one of them if it blocked anything between, so only moving agents are read.
 * The result depends on them alone, and not on the way to the cell, which keeps cursors valid.
 */
export function posetFinder({ left, right }: Market): PosetFinder {
  const current = new Int32Array(left.size);
  const scanned = new Int32Array(left.size);
  const lastRotation = new Int32Array(left.size);
  const onPath = new Uint8Array(left.size);
  // Right entries. Both are 0, which no offer beats, for a right agent that does not move.
  const held = new Int32Array(right.size);
  const heldAtTop = new Int32Array(right.size);
  /** For a right entry, the rotation that lifted its owner from below it to above it. */
  const passedBy = new Int32Array(right.partner.length);

  /** The left agent whose partner is the next on d's list to prefer d. */
  function nextAgent(d: number): number {
    while (left.twin[scanned[d]] >= held[left.partner[scanned[d]]]) scanned[d]++;
    return right.partner[held[left.partner[scanned[d]]]];
  }

  /** Applies rotation `index`, and returns the rotations that had to come first. */
  function eliminate({ agents, from, to }: Rotation, index: number): Set<number> {
    const earlier = new Set<number>();
    agents.forEach((d, i) => {
      if (lastRotation[d] !== NONE) earlier.add(lastRotation[d]);
      for (let k = from[i] + 1; k < to[i]; k++) {
        if (left.twin[k] < heldAtTop[left.partner[k]]) earlier.add(passedBy[left.twin[k]]);
      }
    });
    agents.forEach((d, i) => {
      const e = left.partner[to[i]];
      passedBy.fill(index, left.twin[to[i]] + 1, held[e]);
      held[e] = left.twin[to[i]];
      current[d] = to[i];
      lastRotation[d] = index;
      onPath[d] = 0;
    });
    return earlier;
  }

  return (moving, top, bottom) => {
    if (moving.size === 0) return NO_ROTATIONS;
    const movers = Int32Array.from(moving).sort();
    for (const d of movers) {
      current[d] = scanned[d] = top[d];
      lastRotation[d] = NONE;
      held[left.partner[top[d]]] = heldAtTop[left.partner[top[d]]] = left.twin[top[d]];
    }

    const rotations: Rotation[] = [];
    const precedes: [number, number][] = [];
    const path: number[] = [];
    for (const origin of movers) {
      while (path.length > 0 || current[origin] !== bottom[origin]) {
        const next = path.length > 0 ? nextAgent(path[path.length - 1]) : origin;
        if (!onPath[next]) {
          onPath[next] = 1;
          path.push(next);
          continue;
        }
        const agents = path.splice(path.lastIndexOf(next));
        const rotation = { agents, from: agents.map((d) => current[d]), to: agents.map((d) => scanned[d]) };
        for (const earlier of eliminate(rotation, rotations.length))
          precedes.push([earlier, rotations.length]);
        rotations.push(rotation);
      }
    }

    for (const d of movers) held[left.partner[top[d]]] = heldAtTop[left.partner[top[d]]] = 0;
    return { rotations, precedes: precedes.sort((a, b) => a[0] - b[0] || a[1] - b[1]) };
  };
}

/** The matching that a closed set, given as a flag for each rotation, makes of the left-optimal one. */
export function applyRotations(market: Market, top: Int32Array, poset: Poset, chosen: Uint8Array): Matching {
  const { left } = market;
  const matching = new Int32Array(top.length);
  for (let d = 0; d < top.length; d++) matching[d] = top[d] === NONE ? NONE : left.partner[top[d]];
  poset.rotations.forEach((rotation, index) => {
    if (chosen[index]) turn(market, matching, rotation, 'to');
  });
  return matching;
}

/** Gives a rotation's agents the partners that they have after it, or those that they had before. */
export function turn({ left }: Market, matching: Matching, rotation: Rotation, end: 'from' | 'to'): void {
  rotation.agents.forEach((d, i) => (matching[d] = left.partner[rotation[end][i]]));
}

/** What each rotation adds to the sum of `weight` over a matching's pairs. */
export function rotationWeights({ rotations }: Poset, weight: (entry: number) => number): number[] {
  return rotations.map(({ from, to }) =>
    to.reduce((sum, entry, i) => sum + weight(entry) - weight(from[i]), 0),
  );
}

/** For each rotation, those with an edge to it and those with an edge from it. */
export function neighbours({ rotations, precedes }: Poset): { before: number[][]; after: number[][] } {
  const before = rotations.map((): number[] => []);
  const after = rotations.map((): number[] => []);
  for (const [a, b] of precedes) {
    before[b].push(a);
    after[a].push(b);
  }
  return { before, after };
}
