import { refuse } from '../market/problems.js';

/**
 * The most numbers in each part of a witness: either side's offers, and the rotations and edges of all groups.
 * A random market of a million a side needs a tenth of it. A JavaScript array ends at about twice as many.
 */
export const MAX_WITNESS = 50_000_000;

export function refuseWitness(): never {
  const limit = MAX_WITNESS.toLocaleString('en');
  refuse(
    'market',
    `The proof would take more than ${limit} steps, which is the limit. The market can still be solved without one (--no-certify).`,
  );
}
