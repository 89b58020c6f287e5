import type { DraftSide } from '../draft.js';
import type { Lists } from '../roster.js';

/** Lines enough to tell a capacity from a first choice. */
export const SAMPLE_LINES = 50;

/** The part of a draft's side that a fast reader has: strict lists without repeats, as places in `otherIds`. */
export function numberedSide(
  ids: readonly string[],
  lists: Lists,
  otherIds: readonly string[],
  areIdsSound: boolean,
): Pick<DraftSide, 'ids' | 'soundIds' | 'numbered' | 'list'> {
  return {
    ids,
    soundIds: areIdsSound ? ids : undefined,
    numbered: lists,
    list: (person, take) =>
      lists.choices
        .subarray(lists.start[person], lists.start[person + 1])
        .forEach((choice, at) => take(otherIds[choice], at, at, choice)),
  };
}
