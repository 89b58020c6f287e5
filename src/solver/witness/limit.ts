import { refuse } from '../../market/problems.js';

/** The most numbers in a route, or in the rotations of all groups. A JavaScript array ends at about twice as many. */
const MAX_WITNESS = 50_000_000;

export function checkWitnessLength(length: number): void {
  if (length <= MAX_WITNESS) return;
  const limit = MAX_WITNESS.toLocaleString('en');
  refuse(
    'market',
    `The proof would take more than ${limit} steps, which is the limit. The market can still be solved without one (--no-certify).`,
  );
}
