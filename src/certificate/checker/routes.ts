import { type Market, NONE, type Side } from '../../market/market.js';
import type { Cell } from '../../market/result.js';
import type { Offers } from './offers.js';

// The routes through the grid are fixed, so a witness cannot steer round a cell. Each comment says why the
// cells that a route leaves out hold no group. Columns are right cutoffs, and are taken from the last.

function isTight({ now, given, held }: Offers): boolean {
  return now.size > 0 && given[now.proposers - 1] !== NONE && held[now.receivers - 1] !== NONE;
}

/** Calls `found` in every tight cell of size `quota`. The left side proposes. */
export function fullGroups({ left }: Market, quota: number, walk: Offers, found: () => void): void {
  const { now } = walk;
  for (; now.receivers > 0; walk.removeReceiver()) {
    // A cell below the quota rules out all with no more agents on either side.
    while (now.size < quota && now.proposers < left.size) walk.addProposer();
    if (now.size < quota) return;
    // Down a column the size never falls, and while it stays the same so do the hired right agents.
    if (walk.held[now.receivers - 1] === NONE) continue;
    walk.trial(() => {
      while (now.size === quota) {
        if (isTight(walk)) found();
        if (now.proposers === left.size) return;
        walk.addProposer();
      }
    });
  }
}

/** The worst merit rank among an agent's acceptable partners, or 0. */
function lastPartner({ start, partner }: Side, agent: number): number {
  let last = 0;
  if (agent !== NONE)
    for (let k = start[agent]; k < start[agent + 1]; k++) last = Math.max(last, partner[k] + 1);
  return last;
}

/** Calls `found` in every tight cell of size below `quota` whose singles hold no acceptable pair. */
export function underFilledGroups(
  { left, right }: Market,
  quota: number,
  walk: Offers,
  found: () => void,
): void {
  const { now } = walk;
  if (left.partner.length === 0) {
    while (now.receivers > 0) walk.removeReceiver();
    return found();
  }
  // A left single in the cell stays single further on. Once it accepts somebody outside, that pair is free.
  let wanted = 0;
  const leftSingle = (d: number): void => void (wanted = Math.max(wanted, lastPartner(left, d)));
  // Entries from `cleared` on, of left agents outside the cell, name hired right agents, who stay hired.
  let cleared = left.partner.length;
  const noOutsiderIsFree = (): boolean => {
    while (cleared > left.start[now.proposers] && walk.held[left.partner[cleared - 1]] !== NONE) cleared--;
    return cleared <= left.start[now.proposers];
  };

  while (now.receivers > 0 && wanted <= now.receivers) {
    // A right agent without an acceptable partner is never hired, so its column has no tight cell.
    const needed = lastPartner(right, now.receivers - 1);
    if (needed > 0) {
      noOutsiderIsFree();
      const before = [wanted, cleared];
      walk.trial(() => {
        while (now.size < quota && wanted <= now.receivers) {
          if (isTight(walk) && noOutsiderIsFree()) found();
          if (now.proposers === left.size) return;
          leftSingle(walk.addProposer());
        }
      });
      [wanted, cleared] = before;
    }
    // Once this right agent is outside, a cell that leaves out one of its partners too has a free pair.
    leftSingle(walk.removeReceiver());
    while (now.proposers < needed && wanted <= now.receivers) leftSingle(walk.addProposer());
  }
}

/** The right side proposes through the cells that one of the routes above found, last first. */
export function backThrough(cells: readonly Cell[], mirror: Offers, reached: (index: number) => void): void {
  const { now } = mirror;
  const mostRows: number[] = [];
  for (const [t] of cells) mostRows.push(Math.max(t, mostRows.at(-1) ?? 0));
  for (let i = cells.length - 1; i >= 0;) {
    const column = cells[i][1];
    while (now.receivers > mostRows[i]) mirror.removeReceiver();
    while (now.proposers < column) mirror.addProposer();
    mirror.trial(() => {
      for (; i >= 0 && cells[i][1] === column; i--) {
        while (now.receivers > cells[i][0]) mirror.removeReceiver();
        reached(i);
      }
    });
    mirror.moved.length = 0;
  }
}
