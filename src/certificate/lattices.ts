import type { Market } from '../market/market.js';
import type { Lattice, Witness } from '../market/witness.js';
import { asWritten } from './as-written.js';
import { Rejection } from './checker/demands.js';
import { type Derivation, derive } from './checker/derive.js';
import { type Index, NONE, oriented } from './written/index.js';

function latticesFrom(index: Index, { groups, changes }: Derivation): Lattice[] {
  let c = 0;
  return groups.map(({ t, s, poset, end }) => {
    const moves: number[] = [];
    for (; c < end; c += 3)
      moves.push(changes[c], changes[c + 2] === NONE ? NONE : index.left.partner[changes[c + 2]]);
    return {
      cutoffs: oriented(index, t, s),
      changes: moves,
      rotations: poset.witnessed.rotations,
      precedes: poset.rotations.flatMap(({ needs }, b) => [...needs].map((a) => [a, b] as const)),
    };
  });
}

/** The groups that a witness leads to, as far as it can be followed, spelt out for Z3, which does not trust them. */
export function latticesOf(market: Market, quota: number | null, witness: Witness): Lattice[] {
  const { index } = asWritten(market);
  const derivation: Derivation = { groups: [], changes: [] };
  try {
    derive(index, quota, witness, derivation);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
  }
  return latticesFrom(index, derivation);
}
