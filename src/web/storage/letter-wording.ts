import { readStored, removeStored, writeStored } from './stored-value.js';

const nameFor = (roundId: string): string => `letterWording.${roundId}`;

/** A coordinator's own wording for a round's letters. Null if they have not changed it. */
export function readLetterWording(roundId: string): string | null {
  return readStored('browser', nameFor(roundId));
}

export function writeLetterWording(roundId: string, wording: string | null): void {
  writeStored('browser', nameFor(roundId), wording);
}

/** That of one round, or of all. It is free text, so it may name somebody. */
export function forgetLetterWording(roundId = ''): void {
  removeStored('browser', nameFor(roundId));
}
