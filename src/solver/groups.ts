import type { Cell, Group, GroupSet } from '../market/result.js';

/** The order in which groups are reported. */
export const byCutoffs = (a: Cell, b: Cell): number => a[0] - b[0] || a[1] - b[1];

export function groupSet(groups: readonly Group[]): GroupSet {
  return {
    groups,
    count: groups.reduce((sum, { count }) => sum + count, 0n),
    countIsExact: groups.every(({ countIsExact }) => countIsExact),
  };
}
