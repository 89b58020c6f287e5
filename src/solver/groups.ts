import type { Cell, Group, GroupSet } from '../market/result.js';

/** The order in which groups are reported. */
export const byCutoffs = (a: Cell, b: Cell): number => a[0] - b[0] || a[1] - b[1];

export function groupSet(groups: readonly Group[]): GroupSet {
  // Most groups have one matching, and adding big integers is slow.
  const several = groups.filter(({ count }) => count !== 1n);
  return {
    groups,
    count: several.reduce((sum, { count }) => sum + count, BigInt(groups.length - several.length)),
    countIsExact: groups.every(({ countIsExact }) => countIsExact),
  };
}
