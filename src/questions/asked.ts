import type { StableSet } from '../market/result.js';

/** A certificate is about the quota that a stable set states, so that must be the quota that was asked for. */
export function checkAnswered(asked: number | null, { quota }: StableSet): void {
  // The library lets a quota be given as digits.
  if (quota !== (asked === null ? null : Number(asked)))
    throw new Error(
      `The solver was asked for the quota ${asked ?? 'none'}, and answered for ${quota ?? 'none'}.`,
    );
}
