import { type Market, NONE } from '../market/market.js';
import type { Lattice } from '../market/witness.js';
import { lightestClosedSet } from './min-cut.js';
import { rankWeight } from './optimum.js';
import { type Poset, rotationWeights } from './rotations.js';
import type { Stop, Tour } from './tour.js';
import { cellAt } from './walk.js';
import { MAX_WITNESS, refuseWitness } from './witness-limit.js';

const NOTHING: readonly never[] = [];

export type LatticeWriter = (
  tour: Tour,
  index: number,
  stop: Stop,
  pivots: readonly number[],
  isRival: boolean,
) => Lattice;

/** Spells out one group after another for the witness, each base as its difference from the one before. */
export function latticeWriter(market: Market): LatticeWriter {
  const proposers = market[market.single];
  const base = new Int32Array(proposers.size).fill(NONE);
  let written = 0;
  let latest: { poset: Poset; rotations: Lattice['rotations'] } | undefined;

  return (tour, index, stop, pivots, isRival) => {
    const { trace } = tour;
    // A tour's trace starts from the empty matching, and not from the previous tour's last.
    const touched =
      index === 0 ? base.keys() : trace.agent.slice(trace.start[index], trace.start[index + 1]).sort();
    const changes: number[] = [];
    for (const d of touched) {
      if (base[d] === stop.top[d]) continue;
      base[d] = stop.top[d];
      changes.push(d, base[d] === NONE ? NONE : proposers.partner[base[d]]);
    }

    const poset = stop.poset();
    if (latest?.poset !== poset) latest = { poset, rotations: poset.rotations.map(({ agents }) => agents) };
    written += poset.rotations.reduce((sum, { agents }) => sum + agents.length, 2 * poset.precedes.length);
    if (written > MAX_WITNESS) refuseWitness();
    const cut = isRival ? lightestClosedSet(poset, rotationWeights(poset, rankWeight(market))) : null;
    return {
      cutoffs: cellAt(tour, index),
      changes,
      rotations: latest.rotations,
      precedes: poset.precedes,
      pivots,
      cheapest: cut ? [...cut.chosen.keys()].filter((r) => cut.chosen[r]) : NOTHING,
      flow: cut ? cut.flow : NOTHING,
    };
  };
}
