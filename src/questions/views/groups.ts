import type { Cell, Group, GroupSet } from '../../market/result.js';
import { solveCell } from '../../solver/cell.js';
import { checkCell } from '../../solver/grid.js';
import { type Range, type Slice, sliceOf } from './slice.js';
import { resultOf, stableSetOf, type ViewSource } from './source.js';

/** A solve's whole stable set, or one part of a step. */
export type SetName = 'stable' | 'kept' | 'lost' | 'gained';

export function groupSetOf(source: ViewSource, name: SetName): GroupSet {
  return name === 'stable' ? stableSetOf(source) : resultOf(source, 'step').step[name];
}

export interface Totals {
  readonly count: string;
  readonly countIsExact: boolean;
  readonly groups: number;
}

export function totals(source: ViewSource, name: SetName): Totals {
  const { count, countIsExact, groups } = groupSetOf(source, name);
  return { count: String(count), countIsExact, groups: groups.length };
}

export function groups(source: ViewSource, name: SetName, range: Range): Slice<Group> {
  return sliceOf(groupSetOf(source, name).groups, range);
}

export interface GridCorners {
  readonly from?: Cell;
  readonly to?: Cell;
}

/** Up to `most` of the groups within the corners, evenly spread, with the first and the last among them. */
export function groupSample(source: ViewSource, corners: GridCorners, most: number): readonly Group[] {
  const { from = [0, 0], to = [Infinity, Infinity] } = corners;
  const inside = stableSetOf(source).groups.filter(({ cutoffs }) =>
    cutoffs.every((cutoff, axis) => from[axis] <= cutoff && cutoff <= to[axis]),
  );
  if (inside.length <= most) return inside;
  const stride = (inside.length - 1) / Math.max(1, most - 1);
  return Array.from({ length: most }, (_, i) => inside[Math.round(i * stride)]);
}

export function cell({ market }: ViewSource, wanted: Cell): Group {
  return solveCell(market, checkCell(market, wanted, 'cell'));
}
