import { NONE } from '../market/market.js';
import type { Poset } from './rotations.js';

export interface Cut {
  /** A flag for each rotation: the smallest of the closed sets with the lowest weight. */
  readonly chosen: Uint8Array;
  /** The flow along each edge of the poset, from the later rotation to the earlier. It proves `chosen` lowest. */
  readonly flow: readonly number[];
}

/**
 * The lightest closed set, as a minimum cut (Picard's reduction, Dinic's flow). A rotation of negative weight
 * has that much to send, one of positive weight can absorb that much, and flow passes freely to an earlier
 * rotation. What the unsent flow can still reach is the answer.
 */
export function lightestClosedSet({ precedes }: Poset, weights: readonly number[]): Cut {
  const excess = Float64Array.from(weights, (weight) => -weight);
  // Arc 2i runs back along edge i without limit; arc 2i + 1 takes that flow back.
  const room = new Float64Array(2 * precedes.length);
  const head = new Int32Array(room.length);
  const nextArc = new Int32Array(room.length);
  const firstArc = new Int32Array(excess.length).fill(NONE);
  precedes.forEach(([a, b], i) => {
    [head[2 * i], nextArc[2 * i], firstArc[b], room[2 * i]] = [a, firstArc[b], 2 * i, Infinity];
    [head[2 * i + 1], nextArc[2 * i + 1], firstArc[a]] = [b, firstArc[a], 2 * i + 1];
  });
  const distance = new Int32Array(excess.length);

  /** Measures how far each rotation is from unsent flow. True if one that can absorb some is in reach. */
  function survey(): boolean {
    const queue = [...excess.keys()].filter((r) => excess[r] > 0);
    distance.fill(NONE);
    for (const r of queue) distance[r] = 0;
    for (const r of queue) {
      for (let arc = firstArc[r]; arc !== NONE; arc = nextArc[arc]) {
        if (room[arc] === 0 || distance[head[arc]] !== NONE) continue;
        distance[head[arc]] = distance[r] + 1;
        queue.push(head[arc]);
      }
    }
    return queue.some((r) => excess[r] < 0);
  }

  /** Sends from `origin` along shortest paths until it has nothing left or no way on. */
  function send(origin: number, untried: Int32Array): void {
    const path: number[] = [];
    while (excess[origin] > 0) {
      const r = path.length > 0 ? head[path[path.length - 1]] : origin;
      const arc = untried[r];
      if (excess[r] < 0) {
        const amount = path.reduce(
          (least, used) => Math.min(least, room[used]),
          Math.min(excess[origin], -excess[r]),
        );
        for (const used of path) {
          room[used] -= amount;
          room[used ^ 1] += amount;
        }
        excess[origin] -= amount;
        excess[r] += amount;
        const full = path.findIndex((used) => room[used] === 0);
        if (full !== NONE) path.length = full;
      } else if (arc === NONE) {
        distance[r] = NONE;
        if (path.pop() === undefined) return;
      } else if (room[arc] > 0 && distance[head[arc]] === distance[r] + 1) path.push(arc);
      else untried[r] = nextArc[arc];
    }
  }

  while (survey()) {
    const untried = firstArc.slice();
    for (let r = 0; r < excess.length; r++) send(r, untried);
  }
  return {
    chosen: Uint8Array.from(distance, (steps) => (steps === NONE ? 0 : 1)),
    flow: precedes.map((_, i) => room[2 * i + 1]),
  };
}

export function weightOf(chosen: Uint8Array, weights: readonly number[]): number {
  return weights.reduce((sum, weight, r) => sum + chosen[r] * weight, 0);
}
