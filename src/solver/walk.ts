import { type Market, NONE, type Side } from '../market/market.js';
import { refuse } from '../market/problems.js';
import type { Cell } from '../market/result.js';
import { DeferredAcceptance } from './deferred-acceptance.js';
import { IntList } from './int-list.js';
import { type Trace, tracerOf } from './trace.js';

// The checker follows the routes of both walks, so they are part of the witness's format.

/** A stable set can have a group for nearly every cell. Past this many, a walk is refused. */
export const MAX_GROUPS = 5_000_000;

/** Cells in walk order, by falling right cutoff and then rising left, with their left-optimal matchings. */
export interface Walk {
  /** Each cell's left cutoff, its right cutoff and its size. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly sizes: Int32Array;
  readonly trace: Trace;
}

export const cellAt = ({ rows, columns }: Walk, index: number): Cell => [rows[index], columns[index]];

export interface Visitor {
  /** Adds the run's present cell to the walk. */
  visit(): void;
  finish(): Walk;
}

export function visitorOf(run: DeferredAcceptance): Visitor {
  const tracer = tracerOf(run);
  const [rows, columns, sizes] = [new IntList(), new IntList(), new IntList()];
  return {
    visit(): void {
      if (sizes.length === MAX_GROUPS) {
        const limit = MAX_GROUPS.toLocaleString('en');
        refuse(
          'quota',
          `The stable set has more than ${limit} groups, which is the limit. Try another quota.`,
        );
      }
      rows.push(run.proposerCount);
      columns.push(run.receiverCount);
      sizes.push(run.size);
      tracer.record();
    },
    finish: () => ({
      rows: rows.view(),
      columns: columns.view(),
      sizes: sizes.view(),
      trace: tracer.finish(),
    }),
  };
}

/** The tight cells with a size from `least` to `most`: the full groups of those quotas. */
export function walkFull(market: Market, least: number, most: number, offers: number[] | null = null): Walk {
  const n = market.left.size;
  const run = new DeferredAcceptance(market.left, market.right, offers);
  const visitor = visitorOf(run);
  // Down a column the hired right agents change only when the size does.
  const mayHireLast = (): boolean =>
    run.size < most || (run.size === most && run.isHeld(run.receiverCount - 1));

  // A left agent whose every offer is refused fares no better in a later column, where excursions jump over it.
  const jump = new Int32Array(n + 1);
  const admitHopeful = (): boolean => {
    let d = run.proposerCount;
    for (; jump[d] > 0; d += jump[d]) jump[d] += jump[d + jump[d]];
    if (d === n) return false;
    const steps = run.touched.length;
    run.proposerCount = d;
    run.admitProposer();
    if (run.rejected === d && run.touched.length === steps + 1) jump[d] = 1;
    return true;
  };

  for (; run.receiverCount > 0; run.dismissReceiver()) {
    while (run.size < least && run.proposerCount < n) run.admitProposer();
    if (run.size < least) break;
    if (!mayHireLast()) continue;
    run.setOut();
    while (mayHireLast()) {
      if (run.isTight()) visitor.visit();
      if (!admitHopeful()) break;
    }
    run.comeBack();
  }
  return visitor.finish();
}

/** The smallest cutoff that takes in all of an agent's acceptable partners. */
function reachOf(side: Side, agent: number): number {
  let reach = 0;
  if (agent === NONE) return reach;
  for (let k = side.start[agent]; k < side.start[agent + 1]; k++)
    reach = Math.max(reach, side.partner[k] + 1);
  return reach;
}

/**
 * The left agents outside an under-filled group have only hired partners. So those are fewer than `quota`, and
 * each of them accepts somebody inside.
 */
function fewestRows({ left, right }: Market, quota: number): number {
  const outsidersOf = new Int32Array(right.size);
  let partners = 0;
  for (let k = left.partner.length - 1; k >= 0; k--) {
    const e = left.partner[k];
    if (outsidersOf[e]++ === 0) partners++;
    const hasNobodyInside = outsidersOf[e] === right.start[e + 1] - right.start[e];
    if (partners === quota || hasNobodyInside) return right.partner[left.twin[k]] + 1;
  }
  return 0;
}

/**
 * The tight cells of size below `quota` whose singles hold no acceptable pair. Such a pair could be of three
 * kinds, since it cannot lie inside the cell:
 *
 * - both outside: every left partner of a dismissed right agent must be hired. So a column starts below
 *   them all, and the walk ends once they are `quota` in number;
 * - only the left one inside: it stays single in every later cell, so the column ends, or the walk does;
 * - only the right one inside: `unchecked` passes over the outside left agents' entries while they name the hired.
 */
export function walkUnderFilled(market: Market, quota: number, offers: number[] | null = null): Walk {
  const { left, right } = market;
  const run = new DeferredAcceptance(left, right, offers);
  const visitor = visitorOf(run);
  if (left.partner.length === 0) {
    while (run.receiverCount > 0) run.dismissReceiver();
    visitor.visit();
    return visitor.finish();
  }

  const mustBeHired = new Uint8Array(left.size);
  let [mustCount, mustReach, reachOfSingles] = [0, fewestRows(market, quota), 0];
  let unchecked = left.partner.length;
  const isOpen = (): boolean => run.size < quota && reachOfSingles <= run.receiverCount;
  const admit = (): void => {
    run.admitProposer();
    reachOfSingles = Math.max(reachOfSingles, reachOf(left, run.rejected));
  };
  const outsidersNameOnlyHired = (): boolean => {
    const firstOutside = left.start[run.proposerCount];
    while (unchecked > firstOutside && run.isHeld(left.partner[unchecked - 1])) unchecked--;
    return unchecked <= firstOutside;
  };

  while (run.receiverCount > 0 && mustCount < quota && reachOfSingles <= run.receiverCount) {
    while (isOpen() && run.proposerCount < mustReach) admit();
    const [first, end] = [right.start[run.receiverCount - 1], right.start[run.receiverCount]];
    if (isOpen() && first < end) {
      outsidersNameOnlyHired();
      const atHome = [reachOfSingles, unchecked];
      run.setOut();
      while (isOpen()) {
        if (run.isTight() && outsidersNameOnlyHired()) visitor.visit();
        if (run.proposerCount === left.size) break;
        admit();
      }
      run.comeBack();
      [reachOfSingles, unchecked] = atHome;
    }
    for (let k = first; k < end; k++) {
      mustCount += 1 - mustBeHired[right.partner[k]];
      mustBeHired[right.partner[k]] = 1;
      mustReach = Math.max(mustReach, right.partner[k] + 1);
    }
    run.dismissReceiver();
    reachOfSingles = Math.max(reachOfSingles, reachOf(left, run.rejected));
  }
  return visitor.finish();
}
