import type { CodedLists, DraftSide, Lister } from '../draft.js';
import type { Lists } from '../roster.js';

/** Lines enough to tell a capacity from a first choice. */
export const SAMPLE_LINES = 50;

/** Lists that are places in `otherIds`. `isTied` is 1 where a choice ties with the one before. */
export function listerOf(
  { start, choices }: Lists,
  otherIds: readonly string[],
  isTied?: Uint8Array,
): Lister {
  const list: Lister = (person, take) => {
    for (let k = start[person], level = 0; k < start[person + 1]; k++)
      take(otherIds[choices[k]], isTied?.[k] ? level : ++level, k - start[person]);
  };
  const write: CodedLists['write'] = (person, { codes, levels }) => {
    const from = start[person];
    for (let k = from, level = 0; k < start[person + 1]; k++) {
      codes[k - from] = choices[k];
      levels[k - from] = isTied?.[k] ? level : ++level;
    }
    return start[person + 1] - from;
  };
  return Object.assign(list, {
    coded: { longest: longestOf(start), idOf: (code: number) => otherIds[code], write },
  });
}

/** The most that lies between one start and the next. */
export function longestOf(start: Int32Array): number {
  let longest = 0;
  for (let k = 1; k < start.length; k++) longest = Math.max(longest, start[k] - start[k - 1]);
  return longest;
}

/** The part of a draft's side that a fast reader has: strict lists without repeats, as places in `otherIds`. */
export function numberedSide(
  ids: readonly string[],
  lists: Lists,
  otherIds: readonly string[],
  areIdsSound: boolean,
): Pick<DraftSide, 'ids' | 'soundIds' | 'numbered' | 'list'> {
  return { ids, soundIds: areIdsSound ? ids : undefined, numbered: lists, list: listerOf(lists, otherIds) };
}
