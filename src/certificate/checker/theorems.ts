import type { SolveClaimName } from '../claim.js';

const OFFERS =
  'Deferred acceptance, continued after a proposer is added or a receiver removed, ends in the best stable matching for the proposers.';
const SAME_HIRED = 'All stable matchings of a cell hire the same agents.';
const SIZE = 'The size of a cell never falls when an agent is added, and rises by at most one.';
const ROTATIONS =
  "A cell's stable matchings correspond one to one to the closed sets of its rotations, and every chain from one side's best to the other's applies them all.";
const PAIRWISE = 'Every cutoff-stable matching is pairwise-stable.';

/** What the checker takes on trust for each claim. */
export const LEANS_ON: Readonly<Record<SolveClaimName, readonly string[]>> = {
  'cutoff-stable': [OFFERS, SAME_HIRED, ROTATIONS],
  'pairwise-stable': [OFFERS, SAME_HIRED, ROTATIONS, PAIRWISE],
  'no-group-missing': [OFFERS, SAME_HIRED, SIZE],
  'no-matching-missing': [OFFERS, SAME_HIRED, ROTATIONS],
  count: [OFFERS, SAME_HIRED, SIZE, ROTATIONS],
  'hiring-outlook': [OFFERS, SAME_HIRED, SIZE],
  'maximal-pairs': [],
  recommended: [OFFERS, SAME_HIRED, SIZE, ROTATIONS],
};
