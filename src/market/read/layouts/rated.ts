import { Directory } from '../../directory.js';
import type { CodedList, CodedLists, Draft, DraftSide, Lister, Merit } from '../../draft.js';
import { tidyId } from '../../ids.js';
import { NONE } from '../../market.js';
import type { Notes } from '../../notes.js';
import { type ReadRemedy, refuse } from '../../problems.js';
import { renamer, withAbsent } from '../../settle.js';
import { counted, quote } from '../../wording.js';
import type { ReadOptions } from '../flags.js';

/** The number that one person gave another. */
export interface Rating {
  readonly id: string;
  readonly value: number;
  /** For `placeOfChoice`. */
  readonly at: number;
  /** Turned down whatever the number. */
  readonly isRefused?: boolean;
}

/** A side whose lists are still numbers: what ratings, matrices and forms have in common. */
export interface RatedSide extends Omit<DraftSide, 'list'> {
  readonly values: 'scores' | 'ranks';
  /** May be asked for more than once. */
  readonly ratings: (person: number) => Rating[];
  /** The ratings that turn nobody down outright, in any order, with their numbers as levels. */
  readonly coded?: CodedLists;
  /** Visits the first rating that names each id, where that is quicker than to visit all. */
  readonly eachFirst?: (visit: (id: string, person: number, at: number) => void) => void;
}

export type AnySide = RatedSide | DraftSide;

const isRated = (side: AnySide): side is RatedSide => 'ratings' in side;

const accepts = ({ value, isRefused }: Rating, { zero }: ReadOptions): boolean =>
  !isRefused && (value > 0 || zero === 'acceptable');

/** Up to this length, a list is sorted by moving each choice up to its place. */
const SHORT_LIST = 64;

/** Puts the first entries of a list in the order of their levels. */
function sortByLevel({ codes, levels }: CodedList, length: number): void {
  if (length > SHORT_LIST) {
    const [earlierCodes, earlier] = [codes.slice(0, length), levels.slice(0, length)];
    const order = Array.from(earlier.keys()).sort((a, b) => earlier[a] - earlier[b]);
    order.forEach((from, k) => {
      codes[k] = earlierCodes[from];
      levels[k] = earlier[from];
    });
    return;
  }
  for (let k = 1; k < length; k++) {
    const code = codes[k];
    const level = levels[k];
    let at = k;
    for (; at > 0 && levels[at - 1] > level; at--) {
      codes[at] = codes[at - 1];
      levels[at] = levels[at - 1];
    }
    codes[at] = code;
    levels[at] = level;
  }
}

/** As `listsOf`, for coded ratings. */
function codedListsOf(ratings: CodedLists, sign: number, { zero }: ReadOptions): CodedLists {
  const write: CodedLists['write'] = (person, list) => {
    const { codes, levels } = list;
    const length = ratings.write(person, list);
    if (length === null) return null;
    let kept = 0;
    for (let k = 0; k < length; k++) {
      if (levels[k] < 0 && zero === undefined) return null;
      if (levels[k] <= 0 && zero !== 'acceptable') continue;
      codes[kept] = codes[k];
      levels[kept++] = sign * levels[k];
    }
    sortByLevel(list, kept);
    return kept;
  };
  return { ...ratings, write };
}

function listsOf(
  { values, ratings, coded, placeOfChoice }: RatedSide,
  options: ReadOptions,
  notes: Notes,
): Lister {
  const sign = values === 'scores' ? -1 : 1;
  const list: Lister = (person, take) => {
    const all = ratings(person);
    const negative = options.zero === undefined ? all.find(({ value }) => value < 0) : undefined;
    if (negative) {
      notes.stop(
        placeOfChoice(person, negative.at),
        'With numbers below 0, it is not clear whether 0 turns a partner down. Use --zero unacceptable ' +
          'if 0 and below do, or --zero acceptable if only a blank does.',
        [
          { label: '0 and below turn a partner down', options: { zero: 'unacceptable' } },
          { label: 'Only a blank does', options: { zero: 'acceptable' } },
        ],
      );
    }
    const acceptable = all.filter((rating) => accepts(rating, options));
    acceptable.sort((a, b) => sign * (a.value - b.value));
    for (const { id, value, at } of acceptable) take(id, value, at);
  };
  return Object.assign(list, { coded: coded && codedListsOf(coded, sign, options) });
}

/** Merit from the mean of the scores that a person received from those who accept that person, once for each seat. */
function meanScores(own: AnySide, other: RatedSide, options: ReadOptions): Merit {
  if (other.values !== 'scores') refuse('--merit', 'A mean score needs scores, but these are ranks.');
  const directory = new Directory(own.ids);
  const [sums, counts] = [new Float64Array(own.ids.length), new Float64Array(own.ids.length)];
  other.ids.forEach((_, person) => {
    const seats = other.capacity?.[person] ?? 1;
    for (const rating of other.ratings(person)) {
      const rated = accepts(rating, options) ? directory.find(rating.id) : NONE;
      if (rated === NONE) continue;
      sums[rated] += seats * rating.value;
      counts[rated] += seats;
    }
  });
  return {
    // Rounded, so that equal means tie whatever order they were added up in.
    keys: Array.from(sums, (sum, k) =>
      counts[k] > 0 ? -Number((sum / counts[k]).toPrecision(12)) : Infinity,
    ),
    source: 'the mean score received',
    withSeats: (capacity) => meanScores(own, { ...other, capacity }, options),
  };
}

const respelt = (count: number): string =>
  `${counted(count, 'name is', 'names are')} typed in more than one way`;

export function noteRespelt(id: string, first: string, place: string, notes: Notes): void {
  notes.warn('RESPELT_NAME', respelt, () => `${quote(id)} is read as ${quote(first)} (${place})`);
}

export function noteOneMatrix(
  place: string,
  givers: string,
  notes: Notes,
  remedies: readonly ReadRemedy[] = [],
): void {
  const summary = (): string =>
    `There is one matrix, so only its ${givers} rank the other side. If both sides gave numbers, add a second matrix beside this one`;
  notes.warn(
    'ONE_MATRIX',
    summary,
    () => place,
    () => remedies,
  );
}

/** The name that this one may be a slip for. "Mentor 12" is no slip for "Mentor 2". */
export function slipFor(id: string, directory: Directory): string | null {
  const nearest = directory.nearest(id);
  return nearest?.replace(/\d+/g, '') === id.replace(/\d+/g, '') ? null : nearest;
}

/**
 * Adds the people whom the other side rated but who have no row of their own, unless --unknown says otherwise.
 * A name that is nearly somebody's is taken for a slip instead, and left for `assemble` to refuse.
 */
export function withAbsentees(own: AnySide, other: AnySide, options: ReadOptions, notes: Notes): AnySide {
  if (!isRated(other) || (options.unknown ?? 'add') !== 'add') return own;
  const rename = renamer(options, notes);
  const directory = new Directory(options.rename?.length ? own.ids.map(rename) : own.ids);
  let raters: Set<string> | undefined;
  const absentees = new Map<string, string>();
  const isSlip = (id: string): boolean =>
    directory.fits(id).length > 0 ||
    (options.unknown === undefined &&
      (slipFor(id, directory) !== null || ((raters ??= new Set(other.ids)).has(id) && /\D/.test(id))));
  const seen = new Set<string>();
  const visit = (rated: string, person: number, at: number): void => {
    if (directory.find(rename(rated)) !== NONE) return;
    const id = tidyId(rename(rated));
    if (!seen.has(id) && !isSlip(id)) absentees.set(id, other.placeOfChoice(person, at));
    seen.add(id);
  };
  if (other.eachFirst) other.eachFirst(visit);
  else other.ids.forEach((_, person) => other.ratings(person).forEach(({ id, at }) => visit(id, person, at)));
  if (absentees.size === 0) return { ...own, directory };
  if (!isRated(own)) return withAbsent(own, absentees, notes);
  const { coded } = own;
  return {
    ...withAbsent({ ...own, list: () => undefined }, absentees, notes),
    values: own.values,
    ratings: (person) => (person < own.ids.length ? own.ratings(person) : []),
    coded: coded && {
      ...coded,
      write: (person, into) => (person < own.ids.length ? coded.write(person, into) : 0),
    },
  };
}

/** Sorts each person's numbers into a list. Equal numbers tie, and 0 turns a partner down. */
export function ratedDraft(
  layout: string,
  left: AnySide,
  right: AnySide,
  options: ReadOptions,
  notes: Notes,
): Draft {
  const side = (own: AnySide, other: AnySide): DraftSide => ({
    ...own,
    ...(options.merit === 'mean-score' && isRated(other) && { merit: meanScores(own, other, options) }),
    list: isRated(own) ? listsOf(own, options, notes) : own.list,
  });
  return { layout, left: side(left, right), right: side(right, left) };
}
