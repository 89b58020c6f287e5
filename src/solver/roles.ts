import type { Market, Side } from '../market/market.js';
import type { Cell } from '../market/result.js';

/**
 * The solver lets the side without capacities propose, whichever that is. A `Matching` is indexed by proposer, and
 * an acceptable pair is named by the proposer's entry.
 */
export interface Roles {
  readonly proposers: Side;
  readonly receivers: Side;
}

export function rolesOf({ left, right, single }: Market): Roles {
  return single === 'left' ? { proposers: left, receivers: right } : { proposers: right, receivers: left };
}

/** Turns [left, right] into [proposers, receivers], and back. */
export function byRole({ single }: Pick<Market, 'single'>, cell: Cell): Cell {
  return single === 'left' ? cell : [cell[1], cell[0]];
}
