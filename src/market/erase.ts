/** Takes a person's name and details out of a market. Ranks, lists and draws stay, so every answer does. */
import type { LoggedChange } from './changes.js';
import { Directory } from './directory.js';
import { fold } from './ids.js';
import { NONE } from './market.js';
import { type Problem, refuse, type Warning } from './problems.js';
import { otherSide, type Roster, type RosterSide, type SideName, SIDES } from './roster.js';
import { quote } from './wording.js';

export interface Erasure {
  readonly side: SideName;
  /** Their id as the market spells it. */
  readonly id: string;
  readonly pseudonym: string;
  /** The email addresses among their details, which go wherever they stand. */
  readonly addresses?: readonly string[];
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

/** Finds the person, and gives them a pseudonym. */
export function erasureOf(roster: Roster, side: SideName, id: string, place: string): Erasure {
  const { ids, erased, details } = roster[side];
  const directory = new Directory(ids);
  const person = directory.find(id);
  if (person === NONE)
    refuse(
      place,
      directory.whyNot(id, roster.reading.sides[side], new Directory(roster[otherSide(side)].ids)),
    );
  if (erased.includes(person))
    refuse(place, `${quote(ids[person])} is a pseudonym: they have been erased already.`);
  const words = (details?.rows[person] ?? []).flatMap((cell) => cell?.split(/[\s,;:<>()"]+/) ?? []);
  const addresses = words.filter((word) => /[^@]@[^@]/.test(word));
  return { side, id: ids[person], pseudonym: freshPseudonym([roster]), addresses };
}

/** A bare number in free text is no name. */
export const isWord = (id: string): boolean => /\p{L}/u.test(id);

/** Finds any of the texts, whatever their letter case, but not inside a longer word. */
function patternOf(texts: readonly string[]): RegExp {
  // An address comes before the name that it starts with.
  const spellings = [...new Set(texts.flatMap((text) => [text, quote(text).slice(1, -1)]))]
    .sort((a, b) => b.length - a.length)
    .map((each) => each.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  return new RegExp(`(?<![\\p{L}\\p{N}])(?:${spellings.join('|') || '(?!)'})(?![\\p{L}\\p{N}])`, 'giu');
}

const patterns = new WeakMap<Erasure, RegExp>();

/** Somebody's own text, with the pseudonym for each mention of the name or an address. */
export function withoutName(text: string, erasure: Erasure): string {
  const { id, pseudonym, addresses = [] } = erasure;
  if (!patterns.has(erasure)) patterns.set(erasure, patternOf([id, ...addresses].filter(isWord)));
  return text.replace(patterns.get(erasure)!, () => pseudonym);
}

const REMOVED = 'This text was removed, because it named somebody who has been erased.';

/** One of the product's sentences. To swap the name could make it false: a namesake or a number may be meant. */
export function unlessNaming(text: string, { id, addresses = [] }: Erasure): string {
  return patternOf([id, ...addresses]).test(text) ? REMOVED : text;
}

/** A note on reading can hold a misspelling beside the name, so none of its text is kept, and no remedy. */
function isAbout(
  note: Warning | Problem,
  erasure: Erasure,
  details: readonly (string | null)[] = [],
): boolean {
  const texts = [note.message, 'place' in note ? note.place : '', JSON.stringify(note.remedies ?? [])];
  const quoted = [erasure.id, ...details].flatMap((text) => (text ? fold(quote(text)) : []));
  return texts.some(
    (text) => withoutName(text, erasure) !== text || quoted.some((each) => fold(text).includes(each)),
  );
}

export function eraseFromProblem(problem: Problem, erasure: Erasure): Problem {
  return isAbout(problem, erasure)
    ? { place: withoutName(problem.place, erasure), message: REMOVED }
    : problem;
}

export function eraseFromChange(change: LoggedChange, { side, id, pseudonym }: Erasure): LoggedChange {
  if ('side' in change)
    return change.side === side && change.id === id ? { ...change, id: pseudonym } : change;
  return 'left' in change && change[side] === id ? { ...change, [side]: pseudonym } : change;
}

/** Somebody else's details can name them too, as last year's partner, say. */
function eraseFromSide(side: RosterSide, erasure: Erasure, person: number): RosterSide {
  const details = side.details && {
    columns: side.details.columns.map((column) => withoutName(column, erasure)),
    rows: side.details.rows.map((row, p) =>
      row.map((cell) => (p === person || cell === null ? null : withoutName(cell, erasure))),
    ),
  };
  if (person === NONE) return { ...side, details };
  const erased = [...new Set([...side.erased, person])].sort((a, b) => a - b);
  return { ...side, details, ids: side.ids.with(person, erasure.pseudonym), erased };
}

/** The market without that person's name and details. One from before they joined may still mention them. */
export function eraseFromRoster(roster: Roster, erasure: Erasure): Roster {
  const { name, reading, warnings } = roster;
  const own = roster[erasure.side];
  const person = own.ids.indexOf(erasure.id);
  const [left, right] = SIDES.map((side) =>
    eraseFromSide(roster[side], erasure, side === erasure.side ? person : NONE),
  );
  const columns = reading.columns?.map((column) => ({
    ...column,
    file: withoutName(column.file, erasure),
    sheet: column.sheet && withoutName(column.sheet, erasure),
    header: column.header && withoutName(column.header, erasure),
  }));
  return {
    ...roster,
    name: name && withoutName(name, erasure),
    left,
    right,
    reading: columns ? { ...reading, columns } : reading,
    warnings: warnings.map((warning) =>
      isAbout(warning, erasure, own.details?.rows[person])
        ? { code: warning.code, message: REMOVED }
        : warning,
    ),
  };
}

/** What is left in the market itself that could point to them. It names nobody. */
export function tracesLeft(roster: Roster, { side, id }: Erasure): string[] {
  const other = otherSide(side);
  const isDrawn = roster.seed !== null || roster.reading.meritLottery?.sides.includes(side);
  return [
    'Their list, their merit rank, their partners and their place in other lists stay under the pseudonym. Somebody who knows those can tell who it was.',
    "A mention in other words stays, such as a nickname or a misspelling in somebody else's details.",
    isDrawn &&
      "The lottery's seed and their place in its draw stay, so a guess at their name can be tested against those.",
    new Directory(roster[other].ids).fits(id).length > 0 &&
      `Somebody on the ${roster.reading.sides[other]} side has the same name, and keeps it. If that is the same person, erase them there too.`,
  ].filter((sentence) => typeof sentence === 'string');
}
