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
  // How far to jump to pass left agents who were refused by all. With fewer right agents they are refused again,
  // which changes nothing and leaves their row without a tight cell.
  const jump = new Int32Array(left.size + 1);
  for (; now.receivers > 0; walk.removeReceiver()) {
    // A cell below the quota rules out all with no more agents on either side.
    while (now.size < quota && now.proposers < left.size) walk.addProposer();
    if (now.size < quota) return;
    // Down a column the size never falls, and while it stays the same so do the hired right agents.
    if (walk.held[now.receivers - 1] === NONE) continue;
    walk.trial(() => {
      while (now.size === quota) {
        if (isTight(walk)) found();
        let d = now.proposers;
        for (; jump[d] > 0; d += jump[d]) jump[d] += jump[d + jump[d]];
        if (d === left.size) return;
        const moves = walk.moved.length;
        now.proposers = d;
        walk.addProposer();
        if (walk.moved.length === moves) jump[d] = 1;
      }
    });
  }
}

function partnersOf({ start, partner }: Side, agent: number): Int32Array {
  return partner.subarray(start[agent], start[agent + 1]);
}

/** Whoever accepts a left agent outside an under-filled group is hired, which takes a place and a partner inside. */
function fewestRows({ left, right }: Market, quota: number): number {
  const partnersInside = new Map<number, number>();
  for (let rows = left.size; rows > 0; rows--) {
    for (const e of partnersOf(left, rows - 1)) {
      partnersInside.set(e, (partnersInside.get(e) ?? partnersOf(right, e).length) - 1);
      if (partnersInside.size >= quota || partnersInside.get(e) === 0) return rows;
    }
  }
  return 0;
}

/** Calls `found` in every tight cell of size below `quota` whose singles hold no acceptable pair. */
export function underFilledGroups(market: Market, quota: number, walk: Offers, found: () => void): void {
  const { left, right } = market;
  const { now } = walk;
  if (left.partner.length === 0) {
    while (now.receivers > 0) walk.removeReceiver();
    return found();
  }
  // A left single in the cell stays single further on. Once it accepts somebody outside, that pair is free.
  let wanted = 0;
  const leftSingle = (d: number): void => {
    if (d !== NONE) for (const e of partnersOf(left, d)) wanted = Math.max(wanted, e + 1);
  };
  const isOpen = (): boolean => now.size < quota && wanted <= now.receivers;
  // Entries from `cleared` on, of left agents outside the cell, name hired right agents, who stay hired.
  let cleared = left.partner.length;
  const noOutsiderIsFree = (): boolean => {
    while (cleared > left.start[now.proposers] && walk.held[left.partner[cleared - 1]] !== NONE) cleared--;
    return cleared <= left.start[now.proposers];
  };
  // Whoever accepts a right agent outside must be hired, which takes a place and a cell with enough rows.
  const needed = new Set<number>();
  let rows = fewestRows(market, quota);

  while (now.receivers > 0 && needed.size < quota && wanted <= now.receivers) {
    // The rows passed over are too few for this column and for every later one.
    while (isOpen() && now.proposers < rows) leftSingle(walk.addProposer());
    // A right agent without an acceptable partner is never hired, so its column has no tight cell.
    const partners = partnersOf(right, now.receivers - 1);
    if (isOpen() && partners.length > 0) {
      noOutsiderIsFree();
      const before = [wanted, cleared];
      walk.trial(() => {
        while (isOpen()) {
          if (isTight(walk) && noOutsiderIsFree()) found();
          if (now.proposers === left.size) return;
          leftSingle(walk.addProposer());
        }
      });
      [wanted, cleared] = before;
    }
    for (const d of partners) {
      needed.add(d);
      rows = Math.max(rows, d + 1);
    }
    leftSingle(walk.removeReceiver());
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
