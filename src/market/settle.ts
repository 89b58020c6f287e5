/** Settles what people's files leave open, in any layout: misspelt names, repeated answers, absentees and seats. */
import { Directory } from './directory.js';
import type { Draft, DraftPair, DraftSide, Lister, TakeChoice } from './draft.js';
import { faultOfId, fold, tidy, tidyId } from './ids.js';
import { NONE } from './market.js';
import type { Notes } from './notes.js';
import { type ReadRemedy, refuse } from './problems.js';
import { otherSide, type SideName, SIDES } from './roster.js';
import { counted, quote } from './wording.js';

export interface SettleOptions {
  readonly rename?: readonly string[];
  readonly duplicates?: 'refuse' | 'first' | 'last';
  readonly unknown?: 'refuse' | 'drop' | 'add';
  readonly capacity?: number;
}

export const DUPLICATE_ADVICE = 'Keep one answer with --duplicates first or --duplicates last.';
export const DUPLICATE_REMEDIES: readonly ReadRemedy[] = [
  { label: 'Use the later answer', options: { duplicates: 'last' } },
  { label: 'Use the earlier answer', options: { duplicates: 'first' } },
];

export const ABSENTEE_REMEDIES: readonly ReadRemedy[] = [
  { label: 'Leave them out', options: { unknown: 'drop' } },
  { label: 'Add them with an empty list', options: { unknown: 'add' } },
];

/** Reports a name that has no row, with each way on. `own` is the directory of the side that named it. */
export function noteUnknown(
  id: string,
  place: string,
  side: string,
  directory: Directory,
  notes: Notes,
  own?: Directory,
): void {
  if (notes.mentionsOf(`${side}\n${id}`) > MOST_MENTIONS) return;
  const why = directory.whyNot(id, side, own);
  const fits = directory.fits(id);
  if (fits.length > 1 || faultOfId(id) || !notes.offersOptions) return notes.problem(place, why);
  const nearest = own?.exact.has(id) ? null : directory.nearest(id);
  const rename = nearest === null ? 'OLD=NEW' : quote(`${id}=${nearest}`);
  const message = `${why} Correct it with --rename ${rename}. If they did not answer, use --unknown drop or --unknown add.`;
  if (!notes.unknownNames.some((each) => each.message === message))
    notes.unknownNames.push({ name: id, message, candidates: directory.ids });
  notes.problem(place, message, [
    ...(nearest === null
      ? []
      : [{ label: `Did you mean ${nearest}?`, options: { rename: [`${id}=${nearest}`] } }]),
    ...ABSENTEE_REMEDIES,
  ]);
}

/** Of one unknown name. More would crowd out the other names, and one remedy settles them all. */
const MOST_MENTIONS = 5;

const renamed = (count: number): string =>
  `${counted(count, 'name was', 'names were')} corrected, as --rename asked`;
const idle = (count: number): string =>
  `${counted(count, 'name')} given to --rename ${count === 1 ? 'is' : 'are'} not in the files`;

/** Each correction by its folded old name. */
function correctionsOf({ rename = [] }: SettleOptions): Map<string, [old: string, corrected: string]> {
  const corrections = new Map<string, [string, string]>();
  for (const text of rename) {
    const at = text.indexOf('=', 1);
    const [old, corrected] = [tidy(text.slice(0, at)), tidy(text.slice(at + 1))];
    if (at < 0 || faultOfId(old) || faultOfId(corrected))
      refuse('--rename', `${quote(text)} must be a name and its correction, such as Ravii=Ravi.`);
    if ((corrections.get(fold(old))?.[1] ?? corrected) !== corrected)
      refuse('--rename', `${quote(old)} has two corrections.`);
    corrections.set(fold(old), [old, corrected]);
  }
  for (const [key, [, corrected]] of corrections) {
    if (fold(corrected) !== key && corrections.has(fold(corrected)))
      refuse(
        '--rename',
        `${quote(corrected)} is both a correction and corrected. Give each name its final spelling.`,
      );
  }
  return corrections;
}

/** Applies `--rename` to one name at a time, and reports each correction once. */
export function renamer(options: SettleOptions, notes: Notes): (name: string) => string {
  const corrections = correctionsOf(options);
  if (corrections.size === 0) return (name) => name;
  return (name) => {
    const [old, corrected = name] = corrections.get(fold(name)) ?? [];
    if (old !== undefined && notes.mentionsOf(`--rename ${old}`) === 1)
      notes.settled('RENAMED', renamed, () => `${quote(old)} is read as ${quote(corrected)}`);
    return corrected;
  };
}

/** The draft with every mention of a name changed, or struck where `change` gives null. */
function withMentions(
  draft: Draft,
  change: (id: string, side: SideName, place: () => string) => string | null,
): Draft {
  const [left, right] = SIDES.map((side): DraftSide => {
    const own = draft[side];
    const through =
      (list: Lister, placeOf: DraftSide['placeOfChoice']): Lister =>
      (person, take) =>
        list(person, (id, level, at) => {
          const changed = change(id, otherSide(side), () => placeOf(person, at));
          if (changed !== null) take(changed, level, at);
        });
    return {
      ...own,
      numbered: undefined,
      list: through(own.list, own.placeOfChoice),
      refuses: own.refuses && through(own.refuses, own.placeOfRefusal ?? own.placeOf),
    };
  });
  const pairs = (given: readonly DraftPair[] | undefined): DraftPair[] | undefined =>
    given?.flatMap((pair) => {
      const [d, e] = SIDES.map((side) => change(pair[side], side, () => pair.place));
      return d === null || e === null ? [] : [{ ...pair, left: d, right: e }];
    });
  return { ...draft, left, right, fixed: pairs(draft.fixed), forbidden: pairs(draft.forbidden) };
}

/** Reads every list once, for what reading it does. */
function visitLists(draft: Draft): void {
  const ignore: TakeChoice = () => undefined;
  for (const { ids, list, refuses } of [draft.left, draft.right]) {
    ids.forEach((_, person) => {
      list(person, ignore);
      refuses?.(person, ignore);
    });
  }
}

function withRenames(draft: Draft, options: SettleOptions, notes: Notes): Draft {
  if (!options.rename?.length) return draft;
  const rename = renamer(options, notes);
  const corrected = withMentions(draft, rename);
  const [left, right] = SIDES.map((side) => ({ ...corrected[side], ids: draft[side].ids.map(rename) }));
  visitLists(corrected);
  for (const [old] of correctionsOf(options).values())
    if (notes.mentionsOf(`--rename ${old}`) === 1) notes.settled('NOT_RENAMED', idle, () => quote(old));
  return { ...corrected, left, right };
}

export function noteRepeatSettled(
  name: string,
  count: number,
  place: string,
  which: 'first' | 'last',
  notes: Notes,
): void {
  const summary = (people: number): string =>
    `${counted(people, 'answer was', 'answers were')} given more than once, and the ${which} counts`;
  notes.settled('DUPLICATE_SETTLED', summary, () => `${quote(name)} (${count} times; kept ${place})`);
}

/** A side with only some of its people. */
function withOnly(side: DraftSide, people: readonly number[]): DraftSide {
  const { merit, eligible, capacity, details, refuses, placeOfRefusal } = side;
  const pick = <Value>(values: readonly Value[]): Value[] => people.map((person) => values[person]);
  return {
    name: side.name,
    ids: pick(side.ids),
    merit: merit && { source: merit.source, keys: pick(merit.keys) },
    eligible: eligible && pick(eligible),
    capacity: capacity && pick(capacity),
    details: details && { columns: details.columns, rows: pick(details.rows) },
    list: (person, take) => side.list(people[person], take),
    refuses: refuses && ((person, take) => refuses(people[person], take)),
    placeOf: (person) => side.placeOf(people[person]),
    placeOfChoice: (person, at) => side.placeOfChoice(people[person], at),
    placeOfRefusal: placeOfRefusal && ((person, at) => placeOfRefusal(people[person], at)),
  };
}

/** Tables settle their repeats by their timestamps. What is left here goes by the order in the file. */
function withoutRepeats(draft: Draft, { duplicates }: SettleOptions, notes: Notes): Draft {
  if (duplicates !== 'first' && duplicates !== 'last') return draft;
  const [left, right] = SIDES.map((side) => {
    const own = draft[side];
    const groups = new Map<string, number[]>();
    own.ids.forEach((id, person) => groups.get(id)?.push(person) ?? groups.set(id, [person]));
    if (groups.size === own.ids.length) return { ...own, numbered: undefined };
    const kept = Array.from(groups, ([id, people]) => {
      const person = people[duplicates === 'first' ? 0 : people.length - 1];
      if (people.length > 1) noteRepeatSettled(id, people.length, own.placeOf(person), duplicates, notes);
      return person;
    });
    return withOnly(
      own,
      kept.sort((a, b) => a - b),
    );
  });
  return { ...draft, left, right };
}

const absent = (count: number): string =>
  `${counted(count, 'person is', 'people are')} named by others but gave no answers, and so come last with an empty list`;

/** A side with more people at its end, who list nobody. `absentees` gives the place where each is named. */
export function withAbsent(side: DraftSide, absentees: ReadonlyMap<string, string>, notes: Notes): DraftSide {
  if (absentees.size === 0) return side;
  for (const [id, place] of absentees) notes.settled('NO_ANSWERS', absent, () => `${quote(id)} (${place})`);
  const { ids, merit, list, refuses } = side;
  const places = [...absentees.values()];
  return {
    ...side,
    ids: [...ids, ...absentees.keys()],
    merit: merit && { source: merit.source, keys: [...merit.keys, ...places.map(() => Infinity)] },
    numbered: undefined,
    list: (person, take) => (person < ids.length ? list(person, take) : undefined),
    refuses: refuses && ((person, take) => (person < ids.length ? refuses(person, take) : undefined)),
    placeOf: (person) => (person < ids.length ? side.placeOf(person) : places[person - ids.length]),
  };
}

const dropped = (count: number): string =>
  `${counted(count, 'name has no row and was', 'names have no row and were')} left out, as --unknown drop asked`;

export function noteDropped(id: string, place: () => string, notes: Notes): void {
  if (notes.mentionsOf(`--unknown ${fold(id)}`) === 1)
    notes.settled('UNKNOWN_DROPPED', dropped, () => `${quote(id)} (${place()})`);
}

function withoutUnknown(draft: Draft, { unknown }: SettleOptions, notes: Notes): Draft {
  if (unknown !== 'drop' && unknown !== 'add') return draft;
  const directories = { left: new Directory(draft.left.ids), right: new Directory(draft.right.ids) };
  const isKnown = (id: string, side: SideName): boolean =>
    directories[side].find(id) !== NONE || directories[side].fits(id).length > 0;
  if (unknown === 'drop') {
    return withMentions(draft, (id, side, place) => {
      if (isKnown(id, side)) return id;
      noteDropped(id, place, notes);
      return null;
    });
  }
  const found = { left: new Map<string, [string, string]>(), right: new Map<string, [string, string]>() };
  visitLists(
    withMentions(draft, (id, side, place) => {
      if (!isKnown(id, side) && !found[side].has(fold(id))) found[side].set(fold(id), [tidyId(id), place()]);
      return id;
    }),
  );
  const [left, right] = SIDES.map((side) => withAbsent(draft[side], new Map(found[side].values()), notes));
  return { ...draft, left, right };
}

/** A side whose merit depends on the other's seats, counted again for these. */
export const withMeritForSeats = (own: DraftSide, { capacity }: DraftSide): DraftSide =>
  capacity && own.merit?.withSeats ? { ...own, merit: own.merit.withSeats(capacity) } : own;

function withCapacity(draft: Draft, { capacity: seats }: SettleOptions, notes: Notes): Draft {
  if (seats === undefined) return draft;
  const { ids, capacity } = draft.right;
  if (ids.length > 0 && ids.every((_, person) => capacity?.[person] !== undefined)) {
    const summary = (): string =>
      'Everybody on the right has a capacity of their own, so --capacity changes nothing';
    notes.warn('CAPACITY_UNUSED', summary, () => `the right side is ${quote(draft.right.name)}`);
  }
  const right = { ...draft.right, capacity: ids.map((_, person) => capacity?.[person] ?? seats) };
  return { ...draft, left: withMeritForSeats(draft.left, right), right };
}

export const settled = (draft: Draft, options: SettleOptions, notes: Notes): Draft =>
  [withRenames, withoutRepeats, withoutUnknown, withCapacity].reduce(
    (sofar, step) => step(sofar, options, notes),
    draft,
  );
