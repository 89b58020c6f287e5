import { type Market, NONE } from '../../market/market.js';
import type { Cell, Matching } from '../../market/result.js';
import type { Lattice, Witness } from '../../market/witness.js';
import { Offers } from './offers.js';
import { rotationChecker } from './rotations.js';
import { backThrough, fullGroups, underFilledGroups } from './routes.js';
import { demand, isIndex } from './rules.js';

/** A group that the witness has proved to be one. The sums are those of its base. */
export interface Derived {
  readonly lattice: Lattice;
  readonly size: number;
  readonly meritSum: number;
  readonly rankSum: number;
  /** What each rotation adds to rankSum. */
  readonly weights: readonly number[];
}

export interface Derivation {
  /** All groups of the stable set, in the order of the witness. */
  readonly groups: readonly Derived[];
  /** How many of them hire each agent. */
  readonly hired: { readonly left: Int32Array; readonly right: Int32Array };
}

/**
 * Confirms that the witness's lattices are exactly the stable set. `onGroup` hears of each group as soon as the
 * offers prove it, before its lattice is read.
 */
export function derive(
  market: Market,
  quota: number,
  { lattices, leftOffers, rightOffers }: Witness,
  onGroup: (cutoffs: Cell, member: () => Matching) => void,
): Derivation {
  const { left, right } = market;
  const groups: Derived[] = [];
  const hired = { left: new Int32Array(left.size), right: new Int32Array(right.size) };
  const base = new Int32Array(left.size).fill(NONE);
  let [meritSum, rankSum] = [0, 0];
  const descend = rotationChecker(market);

  /** Adds a pair to the base, or takes it out, for this group and all that follow. */
  function book(d: number, sign: 1 | -1): void {
    if (base[d] === NONE) return;
    const e = left.partner[base[d]];
    hired.left[d] += sign * (lattices.length - groups.length);
    hired.right[e] += sign * (lattices.length - groups.length);
    meritSum += sign * (d + 1 + e + 1);
    rankSum += sign * (left.place[base[d]] + right.place[left.twin[base[d]]]);
  }

  const offers = { left: leftOffers.values(), right: rightOffers.values() };
  for (const route of [fullGroups, underFilledGroups]) {
    const walk = new Offers(left, right, offers.left);
    const partnerOf = (d: number): number => (walk.given[d] === NONE ? NONE : left.partner[walk.given[d]]);
    const cells: Cell[] = [];
    const bottomSums: number[] = [];

    route(market, quota, walk, () => {
      const cell: Cell = [walk.now.proposers, walk.now.receivers];
      onGroup(cell, () => base.map((_, d) => partnerOf(d)));
      const lattice = lattices.at(groups.length);
      demand(lattice?.cutoffs[0] === cell[0] && lattice.cutoffs[1] === cell[1], 'lattice-order');

      const { changes } = lattice;
      for (let i = 0; i < changes.length; i += 2) {
        const d = changes[i];
        demand(isIndex(d, left.size) && changes[i + 1] === partnerOf(d), 'lattice-base');
        book(d, -1);
        base[d] = walk.given[d];
        book(d, 1);
      }
      // The first base of a route follows another run's, so any agent may differ.
      for (const d of cells.length === 0 ? base.keys() : walk.moved)
        demand(base[d] === walk.given[d], 'lattice-base');

      const { weights, bottomSum } = descend(walk, lattice);
      walk.moved.length = 0;
      cells.push(cell);
      bottomSums.push(bottomSum);
      groups.push({ lattice, size: walk.now.size, meritSum, rankSum, weights });
    });

    // No stable matching is worse for any left agent than the right side's best, so equal sums mean that the
    // rotations end there. A chain of rotations from one extreme to the other holds every rotation.
    const mirror = new Offers(right, left, offers.right);
    backThrough(cells, mirror, (i) => demand(mirror.now.receiverSum === bottomSums[i], 'rotations-complete'));
  }
  const isSpent = offers.left.next().done === true && offers.right.next().done === true;
  demand(isSpent && groups.length === lattices.length, 'nothing-left-over');
  return { groups, hired };
}

/** The matching that some rotations, in ascending order, make of the base of lattice `index`. */
export function memberOf(
  market: Market,
  lattices: readonly Lattice[],
  index: number,
  chosen: readonly number[],
): Matching {
  const matching = new Int32Array(market.left.size).fill(NONE);
  for (const { changes } of lattices.slice(0, index + 1)) {
    for (let i = 0; i < changes.length; i += 2) matching[changes[i]] = changes[i + 1];
  }
  for (const agents of chosen.map((r) => lattices[index].rotations[r])) {
    const partners = agents.map((d) => matching[d]);
    agents.forEach((d, i) => (matching[d] = partners[(i + 1) % agents.length]));
  }
  return matching;
}
