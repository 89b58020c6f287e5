/**
 * Finds the cells whose stable matchings make up a stable set. Rows count proposers, and columns receivers. A cell's
 * size never falls going down or right, so the cells of one size form a staircase (here, of size 3):
 *
 *                    receivers
 *                1   2   3   4   5      The walk starts with every receiver and no proposer.
 *                                |      | It admits proposers until the size is the quota.
 *            1   1   1   1   1   1      : It goes on down while the size stays there (an excursion),
 *            2   1   2   2   2   2        notes each tight cell as a group, and then undoes those steps.
 *  proposers 3   1   2   2 - 3 - 3      - It dismisses the last receiver, and carries on from there.
 *                        |   :
 *            4   1   2 - 3   3   4
 *                    |   :
 *            5   1   2   3   4   4
 *
 * Every step just continues one run of deferred acceptance, and an excursion moves only people without capacities.
 */
import { IntList } from '../market/int-list.js';
import type { Market, Side } from '../market/market.js';
import { refuse } from '../market/problems.js';
import type { Cell } from '../market/result.js';
import { DeferredAcceptance } from './deferred-acceptance.js';
import { byRole, type Roles, rolesOf } from './roles.js';
import { type Trace, Tracer } from './trace.js';

/** A stable set can have a group for nearly every cell. Past this many, a walk is refused. */
const MAX_GROUPS = 5_000_000;

/** Cells in walk order, by falling column and then rising row, with their best matchings for the proposers. */
export interface Walk extends Pick<Market, 'single'> {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** Without the fixed pairs. */
  readonly sizes: Int32Array;
  readonly meritSums: readonly number[];
  readonly trace: Trace;
}

export const cellAt = (walk: Walk, index: number): Cell =>
  byRole(walk, [walk.rows[index], walk.columns[index]]);

export interface Visitor {
  /** Adds the run's present cell to the walk. */
  visit(): void;
  finish(): Walk;
}

export function visitorOf({ single }: Market, run: DeferredAcceptance): Visitor {
  const tracer = new Tracer(run.entry, run.touched);
  const [rows, columns, sizes] = [new IntList(), new IntList(), new IntList()];
  const meritSums: number[] = [];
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
      meritSums.push(run.meritSum);
      tracer.record();
    },
    finish: () => ({
      single,
      rows: rows.view(),
      columns: columns.view(),
      sizes: sizes.view(),
      meritSums,
      trace: tracer.finish(),
    }),
  };
}

/** The cell (0, 0) alone, whose one matching is the empty one. */
export function walkEmpty(market: Market): Walk {
  const run = new DeferredAcceptance(rolesOf(market));
  const visitor = visitorOf(market, run);
  while (run.receiverCount > 0) run.dismissReceiver();
  visitor.visit();
  return visitor.finish();
}

/**
 * Takes a new run through the tight cells with a size from `least`, at least 1, to `most`: the full groups of those
 * quotas. `onFoot` is called where an excursion ends, before it is undone.
 */
export function visitFull(
  run: DeferredAcceptance,
  least: number,
  most: number,
  onGroup: () => void,
  onFoot?: () => void,
): void {
  const n = run.proposers.size;
  // Down a column the receivers' numbers of partners change only when the size does.
  const mayHireLast = (): boolean =>
    run.size < most || (run.size === most && run.isHired(run.receiverCount - 1));

  // A proposer whose every offer is refused fares no better in a later column, where excursions jump over them.
  const jump = new Int32Array(n + 1);
  const admitHopeful = (): boolean => {
    let d = run.proposerCount;
    for (; jump[d] > 0; d += jump[d]) jump[d] += jump[d + jump[d]];
    if (d === n) return false;
    const steps = run.touched.length;
    run.proposerCount = d;
    run.admitProposer();
    if (run.rejected.length > 0 && run.touched.length === steps + 1) jump[d] = 1;
    return true;
  };

  for (; run.receiverCount > 0; run.dismissReceiver()) {
    while (run.size < least && run.proposerCount < n) run.admitProposer();
    if (run.size < least) break;
    if (!mayHireLast()) continue;
    run.mark();
    while (mayHireLast()) {
      if (run.isTight()) onGroup();
      if (!admitHopeful()) break;
    }
    onFoot?.();
    run.undo();
  }
}

/** The full groups of the quotas from `least` to `most`. */
export function walkFull(market: Market, least: number, most: number): Walk {
  const run = new DeferredAcceptance(rolesOf(market));
  const visitor = visitorOf(market, run);
  visitFull(run, least, most, () => visitor.visit());
  return visitor.finish();
}

/** The fewest columns that take in every acceptable partner of these proposers. */
function reachOf({ start, partner }: Side, agents: IntList): number {
  let reach = 0;
  for (let i = 0; i < agents.length; i++) {
    const agent = agents.values[i];
    for (let k = start[agent]; k < start[agent + 1]; k++) reach = Math.max(reach, partner[k] + 1);
  }
  return reach;
}

/**
 * The proposers outside an under-filled group accept only receivers who are full. So those have fewer than `quota`
 * seats in all, and each accepts enough people inside to fill their own.
 */
function fewestRows({ proposers, receivers }: Roles, quota: number): number {
  const outsidersOf = new Int32Array(receivers.size);
  let seats = 0;
  for (let k = proposers.partner.length - 1; k >= 0; k--) {
    const e = proposers.partner[k];
    if (outsidersOf[e]++ === 0) seats += receivers.capacity[e];
    const insiders = receivers.start[e + 1] - receivers.start[e] - outsidersOf[e];
    if (seats >= quota || insiders < receivers.capacity[e]) return receivers.partner[proposers.twin[k]] + 1;
  }
  return 0;
}

/**
 * The tight cells of size below `quota`, at least 1, that leave no acceptable pair who both have a free seat. Such a
 * pair could be of three kinds, since it cannot lie inside the cell:
 *
 * - both outside: every partner of a dismissed receiver must be hired. So a column starts below them all, and the
 *   walk ends once they are `quota` in number;
 * - only the proposer inside: they stay unhired in every later cell, so the column ends, or the walk does;
 * - only the receiver inside: `unchecked` passes over the outside proposers' entries while they name the full.
 */
export function walkUnderFilled(market: Market, quota: number): Walk {
  if (market.left.partner.length === 0) return walkEmpty(market);
  const run = new DeferredAcceptance(rolesOf(market));
  const { proposers, receivers } = run;
  const visitor = visitorOf(market, run);

  const mustBeHired = new Uint8Array(proposers.size);
  let [mustCount, mustReach, reachOfUnhired] = [0, fewestRows(run, quota), 0];
  let unchecked = proposers.partner.length;
  const isOpen = (): boolean => run.size < quota && reachOfUnhired <= run.receiverCount;
  const admit = (): void => {
    run.admitProposer();
    reachOfUnhired = Math.max(reachOfUnhired, reachOf(proposers, run.rejected));
  };
  const outsidersNameOnlyFull = (): boolean => {
    const firstOutside = proposers.start[run.proposerCount];
    while (unchecked > firstOutside && run.isFull(proposers.partner[unchecked - 1])) unchecked--;
    return unchecked <= firstOutside;
  };

  while (run.receiverCount > 0 && mustCount < quota && reachOfUnhired <= run.receiverCount) {
    while (isOpen() && run.proposerCount < mustReach) admit();
    const [first, end] = [receivers.start[run.receiverCount - 1], receivers.start[run.receiverCount]];
    if (isOpen() && first < end) {
      outsidersNameOnlyFull();
      const marked = [reachOfUnhired, unchecked];
      run.mark();
      while (isOpen()) {
        if (run.isTight() && outsidersNameOnlyFull()) visitor.visit();
        if (run.proposerCount === proposers.size) break;
        admit();
      }
      run.undo();
      [reachOfUnhired, unchecked] = marked;
    }
    for (let k = first; k < end; k++) {
      mustCount += 1 - mustBeHired[receivers.partner[k]];
      mustBeHired[receivers.partner[k]] = 1;
      mustReach = Math.max(mustReach, receivers.partner[k] + 1);
    }
    run.dismissReceiver();
    reachOfUnhired = Math.max(reachOfUnhired, reachOf(proposers, run.rejected));
  }
  return visitor.finish();
}
