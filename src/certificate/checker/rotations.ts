import type { WitnessedPoset } from '../../market/witness.js';
import { type Index, NONE } from '../written/index.js';
import { demand, isIndex } from './demands.js';
import type { LeftBest } from './left-best.js';

export interface Rotation {
  /** The left entries that its agents leave, and those that they move to. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  /** The earlier rotations that it needs. */
  readonly needs: ReadonlySet<number>;
}

/** A poset of the witness, confirmed for a group. The group's matchings are its closed sets. */
export interface Poset {
  /** Its place in the witness, or NONE. */
  readonly id: number;
  readonly witnessed: WitnessedPoset;
  readonly rotations: readonly Rotation[];
}

/** The right side's best matching, and how many left agents have another partner in the left side's best. */
export interface Bottom {
  readonly entry: Int32Array;
  readonly moving: number;
}

/**
 * Applies rotations to the left side's best matching, demands that they end at the right side's best, and takes
 * them back. An exposed rotation leads from one stable matching to another (lemmas/rotation-keeps-stable.smt2).
 * Rotation b needs rotation a if it is the next to change the partners of an agent whom a changed, or if it takes
 * a left agent past somebody whose bar a lifted above that agent (lemmas/rotation-forces-next.smt2).
 */
export function rotationChecker(
  { left, right }: Index,
  cell: LeftBest,
): (cycles: WitnessedPoset['rotations'], bottom: Bottom) => Rotation[] {
  const liftedBy = new Int32Array(right.partner.length);

  return (cycles, bottom) => {
    const movedLeft = new Map<number, number>();
    const movedRight = new Map<number, { latest: number; firstBar: number }>();

    function apply(agents: readonly number[], b: number): Rotation {
      const areHired = agents.every((d) => isIndex(d, left.size) && cell.entryOf(d) !== NONE);
      demand(areHired && agents.length >= 2 && new Set(agents).size === agents.length, 'rotation-cycle');
      const needs = new Set<number>();
      const from = agents.map((d) => cell.entryOf(d));
      const to = agents.map((d, i) => {
        let k = from[i] + 1;
        for (; k < left.start[d + 1] && !cell.wouldTake(k); k++) {
          if (left.twin[k] < (movedRight.get(left.partner[k])?.firstBar ?? 0))
            needs.add(liftedBy[left.twin[k]]);
        }
        const next = from[(i + 1) % agents.length];
        const e = left.partner[next];
        const isExposed = k < left.start[d + 1] && left.partner[k] === e && cell.barOf(e) === left.twin[next];
        demand(isExposed, 'rotation-exposed');
        return k;
      });
      agents.forEach((d, i) => {
        const e = left.partner[to[i]];
        const bar = cell.barOf(e);
        const earlier = movedRight.get(e);
        for (const a of [movedLeft.get(d), earlier?.latest]) if (a !== undefined) needs.add(a);
        cell.hire(d, to[i]);
        liftedBy.fill(b, cell.barOf(e) + 1, bar);
        movedLeft.set(d, b);
        movedRight.set(e, { latest: b, firstBar: earlier?.firstBar ?? bar });
      });
      return { from, to, needs };
    }

    cell.mark();
    const rotations = cycles.map(apply);
    const hasArrived = [...movedLeft.keys()].every((d) => cell.entryOf(d) === bottom.entry[d]);
    demand(hasArrived && movedLeft.size === bottom.moving, 'rotations-complete');
    cell.undo();
    return rotations;
  };
}
