/**
 * Visits the full groups of many quotas without keeping any, for there can be tens of millions. The walk and its
 * mirror take each column together:
 *
 *     the walk   |  ^                It goes down, and leaves a mark at each group. Then it undoes them one by one,
 *                |  |  ^  the mirror    while the mirror, which waited at the foot, dismisses the same proposers.
 *                v  |  |             So on the way up, both hold the same cell.
 *
 * The mirror can only move towards more receivers, and the walk goes towards fewer. So the mirror first passes the
 * foot of every column, and undoes that as the walk goes on.
 */
import type { Market } from '../market/market.js';
import { DeferredAcceptance } from './deferred-acceptance.js';
import { Lattice } from './lattice.js';
import { Mirror } from './mirror.js';
import { rolesOf } from './roles.js';
import { visitFull } from './walk.js';

/** Each group is shown to both. */
export interface BandVisitor {
  /** In walk order, with the run at the group's cell. */
  down(run: DeferredAcceptance): void;
  /** After the rest of its column, from the foot upwards. */
  up(size: number, lattice: Lattice): void;
}

/** The tight cells with a size from `least`, at least 1, to `most`. */
export function visitBand(market: Market, least: number, most: number, visitor: BandVisitor): void {
  const roles = rolesOf(market);
  const [run, mirror] = [new DeferredAcceptance(roles), new Mirror(roles)];
  const lattice = new Lattice(market, run.entry, mirror.entry);
  while (mirror.receiverCount < roles.receivers.size) {
    mirror.mark();
    mirror.admitReceiver();
    while (mirror.size > most) mirror.dismissProposer();
  }

  let groups = 0;
  const onGroup = (): void => {
    visitor.down(run);
    run.mark();
    groups++;
  };
  const onFoot = (): void => {
    if (groups === 0) return;
    while (mirror.receiverCount > run.receiverCount) mirror.undo();
    mirror.mark();
    for (; groups > 0; groups--) {
      run.undo();
      // A cell between two groups is not tight: its last proposer has no partner, and so frees no seat.
      mirror.proposerCount = run.proposerCount;
      lattice.reviewTouched(run.touched);
      lattice.reviewTouched(mirror.touched);
      visitor.up(run.size, lattice);
      mirror.dismissProposer();
    }
    mirror.undo();
  };
  visitFull(run, least, most, onGroup, onFoot);
}
