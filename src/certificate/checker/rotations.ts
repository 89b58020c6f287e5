import { type Market, NONE } from '../../market/market.js';
import type { Lattice } from '../../market/witness.js';
import type { Offers } from './offers.js';
import { demand, isIndex } from './rules.js';

export interface Descent {
  /** What each rotation adds to rankSum. */
  readonly weights: readonly number[];
  /** The sum of the left entries once every rotation is applied. */
  readonly bottomSum: number;
}

/**
 * Applies a lattice's rotations to the left-optimal matching, confirms its edges, and takes them back. An
 * exposed rotation leads from one stable matching to another. Rotation a must come before b exactly when a
 * chain of these two reasons links them: b is the next to move an agent that a moved, or b takes an agent past
 * somebody whom a lifted above that agent.
 */
export function rotationChecker({ left, right }: Market): (walk: Offers, lattice: Lattice) => Descent {
  const liftedBy = new Int32Array(right.partner.length);
  const rank = (entry: number): number => left.place[entry] + right.place[left.twin[entry]];

  return (walk, { rotations, precedes }) => {
    const { given, held } = walk;
    const lastMovedBy = new Map<number, number>();
    const heldAtFirst = new Map<number, number>();
    const edges = new Set<number>();
    const weights: number[] = [];
    let bottomSum = 0;

    const apply = (agents: readonly number[], b: number): void => {
      const areHired = agents.every((d) => isIndex(d, left.size) && given[d] !== NONE);
      demand(areHired && agents.length >= 2 && new Set(agents).size === agents.length, 'rotation-cycle');
      const follows = (a: number | undefined): void =>
        void (a !== undefined && edges.add(a * rotations.length + b));
      const targets = agents.map((d, i) => {
        const e = left.partner[given[agents[(i + 1) % agents.length]]];
        let k = given[d] + 1;
        for (; k < left.start[d + 1] && left.partner[k] !== e; k++) {
          demand(!walk.wouldTake(k), 'rotation-exposed');
          if (left.twin[k] < (heldAtFirst.get(left.partner[k]) ?? 0)) follows(liftedBy[left.twin[k]]);
        }
        demand(k < left.start[d + 1] && walk.wouldTake(k), 'rotation-exposed');
        follows(lastMovedBy.get(d));
        return k;
      });

      weights.push(agents.reduce((sum, d, i) => sum + rank(targets[i]) - rank(given[d]), 0));
      for (const k of targets) {
        const e = left.partner[k];
        if (!heldAtFirst.has(e)) heldAtFirst.set(e, held[e]);
        liftedBy.fill(b, left.twin[k] + 1, held[e]);
      }
      for (const d of agents) walk.move(d, NONE);
      agents.forEach((d, i) => walk.move(d, targets[i]));
      for (const d of agents) lastMovedBy.set(d, b);
    };

    walk.trial(() => {
      rotations.forEach(apply);
      bottomSum = walk.now.proposerSum;
    });
    const isImplied = ([a, b]: readonly [number, number]): boolean =>
      isIndex(a, b) && isIndex(b, rotations.length) && edges.delete(a * rotations.length + b);
    demand(precedes.every(isImplied) && edges.size === 0, 'precedence');
    return { weights, bottomSum };
  };
}
