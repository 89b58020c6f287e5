/**
 * Visits the full groups of many quotas without keeping any, for there can be tens of millions. The walk and its
 * mirror take each column together:
 *
 *     down    up
 *      |      ^  ^      The walk goes down the column, and notes each group. Then it undoes its steps group by group,
 *      |      |  |      while the mirror, which waited at the foot, dismisses the same proposers. So on the way up
 *      v      |  |      both are at the same cell.
 *    walk   walk mirror
 *
 * The mirror can only move towards more receivers, and the walk goes towards fewer. So the mirror first passes the
 * foot of every column, and undoes that as the walk goes on.
 */
import { IntList } from '../market/int-list.js';
import type { Market } from '../market/market.js';
import { DeferredAcceptance } from './deferred-acceptance.js';
import { Lattice } from './lattice.js';
import { type Mark, Mirror } from './mirror.js';
import { rolesOf } from './roles.js';
import { visitFull } from './walk.js';

export interface BandVisitor {
  /** Every group, in walk order, with the run at its cell. */
  down(run: DeferredAcceptance): void;
  /** Every group that has several matchings, and perhaps others. */
  up(size: number, lattice: Lattice): void;
}

/** The tight cells with a size from `least`, at least 1, to `most`. */
export function visitBand(market: Market, least: number, most: number, visitor: BandVisitor): void {
  const roles = rolesOf(market);
  const [run, mirror] = [new DeferredAcceptance(roles), new Mirror(roles)];
  const lattice = new Lattice(market, run.entry, mirror.entry);
  /** The foot of each column that reaches the band. Those are the last columns. */
  const feet: Mark[] = [];
  while (mirror.receiverCount < roles.receivers.size) {
    mirror.admitReceiver();
    while (mirror.size > most) mirror.dismissProposer();
    if (mirror.size >= least) feet.push(mirror.mark());
  }

  /** Each group of the present column: its moment in the walk's log, its row and its size. */
  const column = new IntList();
  const onGroup = (): void => {
    visitor.down(run);
    const values = column.reserve(3);
    values[column.length++] = run.state.moment;
    values[column.length++] = run.proposerCount;
    values[column.length++] = run.size;
  };
  const onFoot = (): void => {
    if (column.length === 0) return;
    const [ours, theirs] = [run.state.touched, mirror.state.touched];
    mirror.undoTo(feet[run.receiverCount - feet[0].receiverCount]);
    mirror.mark();
    for (let at = column.length - 3; at >= 0; at -= 3) {
      run.state.undoTo(column.values[at]);
      // A cell between two groups is not tight: its last proposer has no partner, and so frees no seat.
      mirror.proposerCount = column.values[at + 1];
      // No entry is lower in the mirror, and 32 bits hold any difference. So equal sums mean equal matchings.
      if (lattice.moving.size > 0 || run.state.entrySum !== mirror.state.entrySum) {
        lattice.review(ours.values, 0, ours.length);
        lattice.review(theirs.values, 0, theirs.length);
        visitor.up(column.values[at + 2], lattice);
      }
      ours.length = theirs.length = 0;
      mirror.dismissProposer();
    }
    column.length = 0;
  };
  visitFull(run, least, most, onGroup, onFoot);
}
