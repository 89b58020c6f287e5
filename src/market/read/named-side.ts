/** The side that has no table or list of its own, and so consists of whatever the other side named. */

import { Directory } from '../directory.js';
import type { DraftSide } from '../draft.js';
import { fold, tidyId } from '../ids.js';
import type { Notes } from '../notes.js';
import { renamer } from '../settle.js';
import { counted, quote, someOf } from '../wording.js';
import type { ReadOptions } from './flags.js';

/** A name as it was first typed, how often it was given, and where first. */
export interface Mention {
  readonly name: string;
  readonly place: string;
  count: number;
}

/** The different names that `visit` meets, in the order met. */
export function gatherMentions(
  visit: (meet: (name: string, place: () => string) => void) => void,
  options: ReadOptions,
  notes: Notes,
): Mention[] {
  const rename = renamer(options, notes);
  const [byText, byKey] = [new Map<string, Mention>(), new Map<string, Mention>()];
  visit((text, place) => {
    let mention = byText.get(text);
    if (!mention) {
      const name = tidyId(rename(text));
      mention = byKey.get(fold(name)) ?? { name, place: place(), count: 0 };
      byKey.set(fold(name), mention);
      byText.set(text, mention);
    }
    mention.count++;
  });
  return [...byKey.values()];
}

const alike = (count: number): string =>
  `${counted(count, 'name is', 'names are')} nearly another's, but read as a different one (--rename joins them)`;

/** Comparing every name with every other is for as many as people could have typed. */
const MOST_COMPARED = 500;

function noteNearNames(mentions: readonly Mention[], notes: Notes): void {
  const letters = (id: string): string => fold(id).replace(/[^\p{L}\p{N}]/gu, '');
  // "Room 12" is no slip for "Room 2", nor "Lab A" for "Lab B".
  const series = (id: string): string =>
    fold(id)
      .match(/\d+|\b\p{L}$|\b[ivx]+$/gu)
      ?.join() ?? '';
  const groups = new Map<string, string[]>();
  for (const { name } of mentions.slice(0, MOST_COMPARED).sort((a, b) => b.count - a.count)) {
    const commoner = groups.get(series(name)) ?? [];
    const meant =
      commoner.find((each) => letters(each) === letters(name)) ??
      (name.length > 2 ? new Directory(commoner).nearest(name) : null);
    if (meant === null) groups.set(series(name), [...commoner, name]);
    else {
      notes.warn(
        'NEAR_NAME',
        alike,
        () => `${quote(name)} and ${quote(meant)}`,
        () => [{ label: `Read ${name} as ${meant}`, options: { rename: [`${name}=${meant}`] } }],
      );
    }
  }
}

export function namedSide(
  name: string,
  mentions: readonly Mention[],
  options: ReadOptions,
  notes: Notes,
): DraftSide {
  const ids = mentions.map((mention) => mention.name);
  const each =
    options.capacity === undefined ? 'one seat (--capacity gives more)' : counted(options.capacity, 'seat');
  const summary = (): string =>
    `If the other side has a file, add it. Without one, that side is the ${counted(ids.length, 'name')} that people gave, each with ${each}`;
  notes.warn('SIDE_FROM_CHOICES', summary, () => someOf(ids.slice(0, 5).map(quote), ids.length));
  noteNearNames(mentions, notes);
  const placeOf = (person: number): string => mentions[person].place;
  return { name, ids, list: () => undefined, placeOf, placeOfChoice: placeOf };
}
