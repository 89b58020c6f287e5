/** Takes a person's name and details out of a market. Ranks, lists and draws stay, so every answer does. */
import { fold } from './ids.js';
import { otherSide, type Roster, type RosterSide, type SideName } from './roster.js';
import { quote } from './wording.js';

export interface Erasure {
  readonly side: SideName;
  /** Their id as the market spells it. */
  readonly id: string;
  readonly pseudonym: string;
}

/** A name that nobody in these markets has. It is a count, so that it tells nothing of the person. */
export function freshPseudonym(rosters: readonly Roster[]): string {
  const taken = new Set(
    rosters.flatMap(({ left, right }) =>
      [...left.ids, ...right.ids].filter((id) => /^erased/i.test(id)).map(fold),
    ),
  );
  let number = 1;
  while (taken.has(`erased person ${number}`)) number++;
  return `Erased person ${number}`;
}

/** Free text with each mention of the name replaced, whatever its letter case. */
export function withoutName(text: string, { id, pseudonym }: Erasure): string {
  const spellings = [...new Set([id, quote(id).slice(1, -1)])].map((each) =>
    each.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'),
  );
  return text.replace(
    new RegExp(`(?<![\\p{L}\\p{N}])(?:${spellings.join('|')})(?![\\p{L}\\p{N}])`, 'giu'),
    () => pseudonym,
  );
}

/** Somebody else's details can name them too, as last year's partner, say. A bare number there is no name. */
function withoutMentions(side: RosterSide, erasure: Erasure, own: number): RosterSide {
  if (!side.details) return side;
  const isName = /\p{L}/u.test(erasure.id);
  const rows = side.details.rows.map((row, p) =>
    row.map((cell) => (p === own || cell === null ? null : isName ? withoutName(cell, erasure) : cell)),
  );
  return { ...side, details: { ...side.details, rows } };
}

const REMOVED = 'The text of this warning was removed, because it named somebody who has been erased.';

/** The market without that person's name and details. One that does not have them comes back as it is. */
export function eraseFromRoster(roster: Roster, erasure: Erasure): Roster {
  const { side, id, pseudonym } = erasure;
  const person = roster[side].ids.indexOf(id);
  if (person < 0) return roster;
  const own: RosterSide = {
    ...withoutMentions(roster[side], erasure, person),
    ids: roster[side].ids.with(person, pseudonym),
    erased: [...new Set([...roster[side].erased, person])].sort((a, b) => a - b),
  };
  // A warning can hold a misspelling of the name beside the name, so none of its text is kept.
  const traces = [id, ...(roster[side].details?.rows[person] ?? [])].flatMap((text) =>
    text ? fold(quote(text)) : [],
  );
  const names = (text: string): boolean => traces.some((trace) => fold(text).includes(trace));
  return {
    ...roster,
    name: roster.name && /\p{L}/u.test(id) ? withoutName(roster.name, erasure) : roster.name,
    [side]: own,
    [otherSide(side)]: withoutMentions(roster[otherSide(side)], erasure, -1),
    warnings: roster.warnings.map((warning) =>
      names(warning.message) ? { code: warning.code, message: REMOVED } : warning,
    ),
  };
}
