/**
 * From the lists as written to the acceptable pairs, in the order in which each person prefers them. The solver has
 * an index of its own, and this one shares no code with it.
 */
import { LIMITS } from '../../market/limits.js';
import type { Side } from '../../market/market.js';
import { refuse } from '../../market/problems.js';
import type { Preferences, RosterSide, SideName } from '../../market/roster.js';

/** Stands for no agent and for no entry. */
export const NONE = -1;

/** The market as the checker sees it: its left is the side on which nobody has more than one seat. */
export interface Index {
  readonly written: Preferences;
  readonly left: Side;
  readonly right: Side;
  /** Whether that left is the written market's right. */
  readonly isSwapped: boolean;
}

/** Turns a left and a right thing of the checker's into the written market's, or the other way round. */
export function oriented<T>({ isSwapped }: Pick<Index, 'isSwapped'>, left: T, right: T): [T, T] {
  return isSwapped ? [right, left] : [left, right];
}

/** The ids of a left agent and a right agent, in the written market's order. */
export function idsOf(index: Index, d: number, e: number): [string, string] {
  const [p, q] = oriented(index, index.left.person[d], index.right.person[e]);
  return [index.written.left.ids[p], index.written.right.ids[q]];
}

interface People {
  readonly person: Int32Array;
  readonly capacity: Int32Array;
  /** By person: their agent, or NONE if they are not eligible or have no seat left. */
  readonly open: Int32Array;
}

function peopleOf({ eligible, capacity }: RosterSide, fixed: readonly number[]): People {
  const seats = capacity.slice();
  for (const p of fixed) seats[p]--;
  const [person, open] = [new Int32Array(seats.length), new Int32Array(seats.length).fill(NONE)];
  let agents = 0;
  for (let p = 0; p < seats.length; p++) {
    if (!eligible[p]) continue;
    if (seats[p] > 0) open[p] = agents;
    seats[agents] = seats[p];
    person[agents++] = p;
  }
  return { person: person.subarray(0, agents), capacity: seats.subarray(0, agents), open };
}

/** For each person of `side`, those whom they did not have to list, in the order in which those win ties. */
function unlistedOf(
  written: Preferences,
  side: SideName,
  { open }: People,
): (p: number) => readonly number[] {
  const { ids, draw, start, choices } = written[side === 'left' ? 'right' : 'left'];
  if (written.acceptable === 'mutual' || written.acceptable === side) return () => [];
  const others = [...ids.keys()]
    .filter((q) => open[q] !== NONE)
    .sort((p, q) => (draw ? draw[p] - draw[q] : p - q));
  if (written.acceptable === 'any') return () => others;
  const listers = written[side].ids.map((): number[] => []);
  for (const q of others) for (let k = start[q]; k < start[q + 1]; k++) listers[choices[k]].push(q);
  return (p) => listers[p];
}

type Lists = Record<'start' | 'partner' | 'place', Int32Array>;

/** Whom each agent of a side would take, whether or not they would be taken in return. */
function willing(written: Preferences, side: SideName, own: People, other: People): Lists {
  const { start, choices, tied, refuses } = written[side];
  const unlisted = unlistedOf(written, side, other);
  // A pair needs both lists, so it is enough to keep a fixed or a forbidden one off the left's.
  const barred = new Map<number, number[]>();
  for (const [p, q] of side === 'left' ? [...written.fixed, ...written.forbidden] : []) {
    if (barred.get(p)?.push(q) === undefined) barred.set(p, [q]);
  }
  const most = own.person.reduce(
    (sum, p) => sum + (own.open[p] === NONE ? 0 : unlisted(p).length),
    choices.length,
  );
  if (most > 4 * LIMITS.entries) refuse('market.acceptable', 'The rule makes too many pairs.');
  const lists = {
    start: new Int32Array(own.person.length + 1),
    partner: new Int32Array(most),
    place: new Int32Array(most),
  };
  /** By the other side's person: the latest of this side who may not take them, or may not take them again. */
  const closedTo = new Int32Array(other.open.length).fill(NONE);
  let end = 0;
  const add = (p: number, q: number, place: number): void => {
    if (other.open[q] === NONE || closedTo[q] === p) return;
    closedTo[q] = p;
    lists.partner[end] = other.open[q];
    lists.place[end++] = place;
  };
  own.person.forEach((p, agent) => {
    if (own.open[p] !== NONE) {
      if (barred.size > 0) for (const q of barred.get(p) ?? []) closedTo[q] = p;
      if (refuses)
        for (let k = refuses.start[p]; k < refuses.start[p + 1]; k++) closedTo[refuses.choices[k]] = p;
      for (let k = start[p], place = 0; k < start[p + 1]; k++) {
        if (!tied?.[k]) place = k - start[p] + 1;
        add(p, choices[k], place);
      }
      for (const q of unlisted(p)) add(p, q, start[p + 1] - start[p] + 1);
    }
    lists.start[agent + 1] = end;
  });
  return lists;
}

/** For each entry of each side, the other side's entry for the same pair, or NONE. */
function twins(left: Lists, right: Lists): [Int32Array, Int32Array] {
  const [n, m] = [left.start.length - 1, right.start.length - 1];
  const ofLeft = new Int32Array(left.start[n]).fill(NONE);
  const ofRight = new Int32Array(right.start[m]).fill(NONE);
  // The left's entries, each with its owner, sorted by the right agent that they name.
  const next = new Int32Array(m + 1);
  for (let k = 0; k < ofLeft.length; k++) next[left.partner[k] + 1] += 2;
  for (let e = 0; e < m; e++) next[e + 1] += next[e];
  const sorted = new Int32Array(next[m]);
  for (let d = 0; d < n; d++) {
    for (let k = left.start[d]; k < left.start[d + 1]; k++) {
      const at = (next[left.partner[k]] += 2);
      sorted[at - 2] = d;
      sorted[at - 1] = k;
    }
  }
  const latestEntryFor = new Int32Array(n).fill(NONE);
  for (let e = 0, at = 0; e < m; e++) {
    for (let j = right.start[e]; j < right.start[e + 1]; j++) latestEntryFor[right.partner[j]] = j;
    for (; at < next[e]; at += 2) {
      const j = latestEntryFor[sorted[at]];
      if (j < right.start[e]) continue;
      ofRight[j] = sorted[at + 1];
      ofLeft[sorted[at + 1]] = j;
    }
  }
  return [ofLeft, ofRight];
}

/** Drops, in place, the entries that have no twin, and tells each twin where its entry went. */
function acceptable({ person, capacity }: People, lists: Lists, own: Int32Array, theirs: Int32Array): Side {
  const { start, partner, place } = lists;
  let end = 0;
  for (let agent = 0, k = 0; agent < person.length; start[++agent] = end) {
    for (; k < start[agent + 1]; k++) {
      if (own[k] === NONE) continue;
      if (end < k) theirs[own[k]] = end;
      own[end] = own[k];
      partner[end] = partner[k];
      place[end++] = place[k];
    }
  }
  const kept = (values: Int32Array): Int32Array => values.subarray(0, end);
  return {
    size: person.length,
    person,
    capacity,
    start,
    partner: kept(partner),
    place: kept(place),
    twin: kept(own),
  };
}

export function indexWritten(written: Preferences): Index {
  const [lefts, rights] = [written.left, written.right].map((side, i) =>
    peopleOf(
      side,
      written.fixed.map((pair) => pair[i]),
    ),
  );
  const lists = [willing(written, 'left', lefts, rights), willing(written, 'right', rights, lefts)];
  const [ofLeft, ofRight] = twins(lists[0], lists[1]);
  const sides = [acceptable(lefts, lists[0], ofLeft, ofRight), acceptable(rights, lists[1], ofRight, ofLeft)];
  const isSwapped = written.left.capacity.some((seats) => seats > 1);
  const [left, right] = oriented({ isSwapped }, sides[0], sides[1]);
  return { written, left, right, isSwapped };
}
