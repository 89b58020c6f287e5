import { type Market, NONE } from '../market/market.js';
import type { Matching } from '../market/result.js';
import { rolesOf } from './roles.js';

/** A cycle of proposers, each of whom moves down their list, from one entry to the next one's partner. */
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
 * Finds the rotations between a cell's two extreme matchings (Gusfield and Irving's method). A proposer with the
 * same partner in both would block one of them if they blocked anything between, so only moving ones are read.
 * The result depends on them alone, and not on the way to the cell, which keeps cursors valid.
 *
 * A receiver whose partners change is full, and always lets the worst go. So seats need no copies: a receiver
 * points at the worst of the moving proposers whom they hold.
 */
export function posetFinder(market: Market): PosetFinder {
  const { proposers, receivers } = rolesOf(market);
  const { partner, twin } = proposers;
  const current = new Int32Array(proposers.size);
  const scanned = new Int32Array(proposers.size);
  const lastRotation = new Int32Array(proposers.size);
  const onPath = new Uint8Array(proposers.size);
  // Receivers' entries. Both are 0, which no offer beats, for a receiver who does not move.
  const worst = new Int32Array(receivers.size);
  const worstAtTop = new Int32Array(receivers.size);
  const lastRotationAt = new Int32Array(receivers.size);
  const isHeld = new Uint8Array(receivers.partner.length);
  /** For a receiver's entry, the rotation that lifted their worst partner from below it to above it. */
  const passedBy = new Int32Array(receivers.partner.length);

  /** The proposer whom d would displace at the next receiver on their list who prefers them. */
  function nextAgent(d: number): number {
    while (twin[scanned[d]] >= worst[partner[scanned[d]]]) scanned[d]++;
    return receivers.partner[worst[partner[scanned[d]]]];
  }

  /** Applies rotation `index`, and returns the rotations that had to come first. */
  function eliminate({ agents, from, to }: Rotation, index: number): Set<number> {
    const earlier = new Set<number>();
    agents.forEach((d, i) => {
      earlier.add(lastRotation[d]).add(lastRotationAt[partner[from[i]]]);
      for (let k = from[i] + 1; k < to[i]; k++) {
        if (twin[k] < worstAtTop[partner[k]]) earlier.add(passedBy[twin[k]]);
      }
    });
    agents.forEach((d, i) => {
      const e = partner[to[i]];
      isHeld[worst[e]] = 0;
      isHeld[twin[to[i]]] = 1;
      while (!isHeld[worst[e]]) passedBy[worst[e]--] = index;
      current[d] = to[i];
      scanned[d] = to[i] + 1;
      lastRotation[d] = lastRotationAt[e] = index;
      onPath[d] = 0;
    });
    earlier.delete(NONE);
    return earlier;
  }

  return (moving, top, bottom) => {
    if (moving.size === 0) return NO_ROTATIONS;
    const movers = Int32Array.from(moving).sort();
    for (const d of movers) {
      const e = partner[top[d]];
      current[d] = top[d];
      scanned[d] = top[d] + 1;
      lastRotation[d] = lastRotationAt[e] = NONE;
      isHeld[twin[top[d]]] = 1;
      worst[e] = worstAtTop[e] = Math.max(worst[e], twin[top[d]]);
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

    for (const d of movers)
      isHeld[twin[bottom[d]]] = worst[partner[top[d]]] = worstAtTop[partner[top[d]]] = 0;
    return { rotations, precedes: precedes.sort((a, b) => a[0] - b[0] || a[1] - b[1]) };
  };
}

/** The same lattice from its other end: its rotations lead from the receivers' best matching to the proposers'. */
export function reversed({ rotations, precedes }: Poset): Poset {
  const last = rotations.length - 1;
  return {
    rotations: rotations.map(({ agents, from, to }) => ({ agents, from: to, to: from })).reverse(),
    precedes: precedes
      .map(([a, b]) => [last - b, last - a] as const)
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]),
  };
}

/** The matching that a closed set, given as a flag for each rotation, makes of the one with the entries `top`. */
export function applyRotations(market: Market, top: Int32Array, poset: Poset, chosen: Uint8Array): Matching {
  const { partner } = rolesOf(market).proposers;
  const matching = new Int32Array(top.length);
  for (let d = 0; d < top.length; d++) matching[d] = top[d] === NONE ? NONE : partner[top[d]];
  poset.rotations.forEach((rotation, index) => {
    if (chosen[index]) turn(market, matching, rotation, 'to');
  });
  return matching;
}

/** Gives a rotation's agents the partners that they have after it, or those that they had before. */
export function turn(market: Market, matching: Matching, rotation: Rotation, end: 'from' | 'to'): void {
  const { partner } = market[market.single];
  rotation.agents.forEach((d, i) => (matching[d] = partner[rotation[end][i]]));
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
