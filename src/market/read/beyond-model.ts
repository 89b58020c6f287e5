/** What programmes ask for and the model cannot express. Each message says what it looks like and what to do. */

import type { Notes } from '../notes.js';

export const SHARED_LIMITS =
  'The model has a capacity for each place, but no limit that a supervisor shares between several. ' +
  "Share each supervisor's limit out among their places, or let people choose the supervisors themselves.";

export const ONE_POOL =
  'This looks like one pool of people who choose each other, as roommates do. The model needs two sides, and a ' +
  'single pool may have no stable matching at all. Divide the people into two sides with a column headed "side", ' +
  'or use a tool for the stable roommates problem.';

export const FRACTIONS =
  'The model has no fractions of a seat: a capacity counts whole partners. Round it up or down.';

export function noteMinimum(example: string, notes: Notes, remedies?: Parameters<Notes['warn']>[3]): void {
  const summary = (): string =>
    'This looks like a minimum for each place. The model has only maximums, so a place may get fewer. ' +
    'To close one that does, set its capacity to 0 and solve again';
  notes.warn('MINIMUM_NOT_KEPT', summary, () => example, remedies);
}

export function noteSharedLimit(
  example: string,
  notes: Notes,
  remedies?: Parameters<Notes['warn']>[3],
): void {
  const summary = (): string =>
    `This looks like a supervisor's limit, which may be passed. ${SHARED_LIMITS.slice(0, -1)}`;
  notes.warn('SHARED_LIMIT_NOT_KEPT', summary, () => example, remedies);
}
