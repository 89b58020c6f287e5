import type { Roster, RosterSide, SideName } from './roster.js';

/**
 * One side, as the algorithms see it. An *agent* is a merit rank less one: an eligible person, or one seat of
 * such a person. An *entry* is one acceptable pair in an agent's list, so a lower entry is a better partner.
 */
export interface Side {
  readonly size: number;
  /** Each agent's index in the roster. A person's seats are consecutive. */
  readonly person: Int32Array;
  /** Agent a's entries are `start[a]` up to, not including, `start[a + 1]`. */
  readonly start: Int32Array;
  /** The agent of the other side that each entry names. */
  readonly partner: Int32Array;
  /** The same pair's entry on the other side. */
  readonly twin: Int32Array;
  /** Each entry's place in the agent's own list, from 1, counting one-sided entries. `rankSum` adds these. */
  readonly position: Int32Array;
}

export interface Market {
  readonly roster: Roster;
  readonly left: Side;
  readonly right: Side;
}

/** Stands for no agent and for no entry. */
export const NONE = -1;

/** Lists over agents, one-sided entries still in. */
interface Lists {
  readonly start: Int32Array;
  readonly choices: Int32Array;
}

/** Person p has the agents from `first[p]` up to `first[p + 1]`: none if ineligible. */
function firstAgents({ ids, eligible, capacity }: RosterSide): Int32Array {
  const first = new Int32Array(ids.length + 1);
  for (let p = 0; p < ids.length; p++) first[p + 1] = first[p] + eligible[p] * capacity[p];
  return first;
}

function persons(first: Int32Array): Int32Array {
  const person = new Int32Array(first[first.length - 1]);
  for (let p = 0; p + 1 < first.length; p++) for (let a = first[p]; a < first[p + 1]; a++) person[a] = p;
  return person;
}

/** Copies each person's list to its seats, and names every seat of each choice, first seat first. */
function seatLists(side: RosterSide, person: Int32Array, otherFirst: Int32Array): Lists {
  const unchanged = person.length === side.ids.length && person.every((p, agent) => p === agent);
  if (unchanged && otherFirst.every((agent, p) => agent === p)) return side;

  const start = new Int32Array(person.length + 1);
  person.forEach((p, agent) => {
    let end = start[agent];
    for (let k = side.start[p]; k < side.start[p + 1]; k++) {
      end += otherFirst[side.choices[k] + 1] - otherFirst[side.choices[k]];
    }
    start[agent + 1] = end;
  });
  const choices = new Int32Array(start[person.length]);
  let end = 0;
  for (const p of person) {
    for (let k = side.start[p]; k < side.start[p + 1]; k++) {
      const choice = side.choices[k];
      for (let seat = otherFirst[choice]; seat < otherFirst[choice + 1]; seat++) choices[end++] = seat;
    }
  }
  return { start, choices };
}

/** For each left choice, the right choice that returns it, or NONE; and the same the other way round. */
function returnedChoices(left: Lists, right: Lists): [Int32Array, Int32Array] {
  const n = left.start.length - 1;
  const m = right.start.length - 1;
  // Bucket the right side's choices by the left agent that they name.
  const bucket = new Int32Array(n + 2);
  for (let k = 0; k < right.choices.length; k++) bucket[right.choices[k] + 2]++;
  for (let d = 0; d < n; d++) bucket[d + 2] += bucket[d + 1];
  const inbox = new Int32Array(2 * right.choices.length);
  for (let e = 0; e < m; e++) {
    for (let k = right.start[e]; k < right.start[e + 1]; k++) {
      const slot = 2 * bucket[right.choices[k] + 1]++;
      inbox[slot] = e;
      inbox[slot + 1] = k;
    }
  }

  const ofLeft = new Int32Array(left.choices.length).fill(NONE);
  const ofRight = new Int32Array(right.choices.length).fill(NONE);
  // Choices rise with the agent, so a value below `left.start[d]` is an earlier agent's.
  const latestChoice = new Int32Array(m).fill(NONE);
  for (let d = 0; d < n; d++) {
    for (let k = left.start[d]; k < left.start[d + 1]; k++) latestChoice[left.choices[k]] = k;
    for (let slot = 2 * bucket[d]; slot < 2 * bucket[d + 1]; slot += 2) {
      const k = latestChoice[inbox[slot]];
      if (k < left.start[d]) continue;
      ofLeft[k] = inbox[slot + 1];
      ofRight[inbox[slot + 1]] = k;
    }
  }
  return [ofLeft, ofRight];
}

/** The entry that each returned choice becomes once the one-sided ones are dropped, and their number last. */
function entryNumbers(returned: Int32Array): Int32Array {
  const entry = new Int32Array(returned.length + 1);
  for (let k = 0; k < returned.length; k++) entry[k + 1] = entry[k] + (returned[k] === NONE ? 0 : 1);
  return entry;
}

function acceptableSide(person: Int32Array, lists: Lists, returned: Int32Array, theirs: Int32Array): Side {
  const otherEntry = theirs.includes(NONE) ? entryNumbers(theirs) : null;
  const pairs = otherEntry ? otherEntry[theirs.length] : theirs.length;
  const start = new Int32Array(person.length + 1);
  const partner = new Int32Array(pairs);
  const twin = new Int32Array(pairs);
  const position = new Int32Array(pairs);
  let entry = 0;
  for (let agent = 0; agent < person.length; agent++) {
    for (let k = lists.start[agent]; k < lists.start[agent + 1]; k++) {
      if (returned[k] === NONE) continue;
      partner[entry] = lists.choices[k];
      twin[entry] = otherEntry ? otherEntry[returned[k]] : returned[k];
      position[entry++] = k - lists.start[agent] + 1;
    }
    start[agent + 1] = entry;
  }
  return { size: person.length, person, start, partner, twin, position };
}

function indexSides(roster: Roster): Pick<Market, SideName> {
  const leftFirst = firstAgents(roster.left);
  const rightFirst = firstAgents(roster.right);
  const leftPerson = persons(leftFirst);
  const rightPerson = persons(rightFirst);
  const leftLists = seatLists(roster.left, leftPerson, rightFirst);
  const rightLists = seatLists(roster.right, rightPerson, leftFirst);
  const [ofLeft, ofRight] = returnedChoices(leftLists, rightLists);
  return {
    left: acceptableSide(leftPerson, leftLists, ofLeft, ofRight),
    right: acceptableSide(rightPerson, rightLists, ofRight, ofLeft),
  };
}

/** A reader indexes its roster to find the one-sided entries, and its caller should not pay again. */
const indexed = new WeakMap<RosterSide, { against: RosterSide; sides: Pick<Market, SideName> }>();

/** Takes out the ineligible, splits capacities into seats, and keeps the acceptable pairs. Linear time. */
export function indexMarket(roster: Roster): Market {
  const known = indexed.get(roster.left);
  const sides = known?.against === roster.right ? known.sides : indexSides(roster);
  indexed.set(roster.left, { against: roster.right, sides });
  return { roster, ...sides };
}

/** The entry of `agent` that names `partner`, or NONE if the two are no acceptable pair. */
export function entryOf(side: Side, agent: number, partner: number): number {
  for (let entry = side.start[agent]; entry < side.start[agent + 1]; entry++) {
    if (side.partner[entry] === partner) return entry;
  }
  return NONE;
}
