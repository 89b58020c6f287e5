import { ListIndex } from './list-index.js';
import { NONE, type Side } from './market.js';
import type { Lists } from './roster.js';

/** One side's lists over agents, with the one-sided entries still in. */
export interface AgentLists extends Lists, Pick<Side, 'person' | 'capacity'> {
  /** Each choice's place. Null where that is its position in the list. */
  readonly places: Int32Array | null;
}

const MOST_IN_16_BITS = 0xffff;
/** Agents whose column of a table is read together: one cache line of each row. */
const BLOCK = 32;

/** For each left choice, the right choice that returns it, or NONE; and the same the other way round. */
function returnedChoices(left: Lists, right: Lists): [Int32Array, Int32Array] {
  const [n, m] = [left.start.length - 1, right.start.length - 1];
  const isDense = Math.min(left.choices.length, right.choices.length) > (n * m) / 4;
  if (!isDense || Math.max(n, m) >= MOST_IN_16_BITS) return returnedBySorting(left, right);
  const table = new Uint16Array(n * m);
  return [returnedByTable(left, right, table), returnedByTable(right, left, table.fill(0))];
}

function returnedBySorting(left: Lists, right: Lists): [Int32Array, Int32Array] {
  const { start, choices } = left;
  const { start: theirStart, choices: theirs } = right;
  const [n, m] = [start.length - 1, theirStart.length - 1];
  // Bucket the right side's choices by the left agent that they name.
  const bucket = new Int32Array(n + 2);
  for (let k = 0; k < theirs.length; k++) bucket[theirs[k] + 2]++;
  for (let d = 0; d < n; d++) bucket[d + 2] += bucket[d + 1];
  const inbox = new Int32Array(2 * theirs.length);
  for (let e = 0; e < m; e++) {
    for (let k = theirStart[e], end = theirStart[e + 1]; k < end; k++) {
      const slot = 2 * bucket[theirs[k] + 1]++;
      inbox[slot] = e;
      inbox[slot + 1] = k;
    }
  }

  const ofLeft = new Int32Array(choices.length).fill(NONE);
  const ofRight = new Int32Array(theirs.length).fill(NONE);
  const list = new ListIndex(m);
  for (let d = 0; d < n; d++) {
    list.take(choices, start[d], start[d + 1]);
    for (let slot = 2 * bucket[d], end = 2 * bucket[d + 1]; slot < end; slot += 2) {
      const k = list.find(inbox[slot]);
      if (k === NONE) continue;
      ofLeft[k] = inbox[slot + 1];
      ofRight[inbox[slot + 1]] = k;
    }
  }
  return [ofLeft, ofRight];
}

/**
 * Where lists are nearly complete, a table of positions is smaller than the lists, and is read with far fewer cache
 * misses than a sort would make. `table` is all zeros.
 */
function returnedByTable({ start, choices }: Lists, other: Lists, table: Uint16Array): Int32Array {
  const { start: theirStart, choices: theirs } = other;
  const [n, m] = [start.length - 1, theirStart.length - 1];
  for (let e = 0; e < m; e++) {
    const [row, before, end] = [e * n, theirStart[e] - 1, theirStart[e + 1]];
    for (let k = before + 1; k < end; k++) table[row + theirs[k]] = k - before;
  }
  const returned = new Int32Array(choices.length);
  const block = new Uint16Array(BLOCK * m);
  for (let first = 0; first < n; first += BLOCK) {
    const width = Math.min(BLOCK, n - first);
    for (let e = 0; e < m; e++) {
      for (let i = 0, from = e * n + first, to = e; i < width; i++, to += m) block[to] = table[from + i];
    }
    for (let i = 0; i < width; i++) {
      for (let k = start[first + i], end = start[first + i + 1], row = i * m; k < end; k++) {
        const e = choices[k];
        const position = block[row + e];
        returned[k] = position === 0 ? NONE : theirStart[e] + position - 1;
      }
    }
  }
  return returned;
}

/** The entry that each returned choice becomes once the one-sided ones are dropped, and their number last. */
function entryNumbers(returned: Int32Array): Int32Array {
  const entry = new Int32Array(returned.length + 1);
  for (let k = 0; k < returned.length; k++) entry[k + 1] = entry[k] + (returned[k] === NONE ? 0 : 1);
  return entry;
}

/** Each choice's position in its list, from 1. */
function positionsOf({ start, choices }: Lists): Side['place'] {
  let longest = 0;
  for (let a = 1; a < start.length; a++) longest = Math.max(longest, start[a] - start[a - 1]);
  const positions = new (longest <= MOST_IN_16_BITS ? Uint16Array : Int32Array)(choices.length);
  for (let a = 1; a < start.length; a++) {
    for (let k = start[a - 1], end = start[a], position = 1; k < end; k++) positions[k] = position++;
  }
  return positions;
}

/** `ownEntry` and `otherEntry` are null for a side whose choices are all returned, which then needs no copy. */
function acceptableSide(
  lists: AgentLists,
  returned: Int32Array,
  ownEntry: Int32Array | null,
  otherEntry: Int32Array | null,
): Side {
  const { person, capacity, start, choices } = lists;
  const places = lists.places?.subarray(0, choices.length) ?? positionsOf(lists);
  const side = {
    size: person.length,
    person,
    capacity,
    start,
    partner: choices,
    twin: returned,
    place: places,
  };
  if (otherEntry) {
    for (let k = 0; k < returned.length; k++) if (returned[k] !== NONE) returned[k] = otherEntry[returned[k]];
  }
  if (!ownEntry) return side;
  const [partner, twin, place] = [0, 0, 0].map(() => new Int32Array(ownEntry[returned.length]));
  for (let k = 0; k < returned.length; k++) {
    if (returned[k] === NONE) continue;
    partner[ownEntry[k]] = choices[k];
    twin[ownEntry[k]] = returned[k];
    place[ownEntry[k]] = places[k];
  }
  return { ...side, start: start.map((k) => ownEntry[k]), partner, twin, place };
}

/** Keeps the choices that are returned, and points each at its twin. Linear time. */
export function linkSides(left: AgentLists, right: AgentLists): { left: Side; right: Side } {
  const [ofLeft, ofRight] = returnedChoices(left, right);
  const [leftEntry, rightEntry] = [ofLeft, ofRight].map((each) =>
    each.includes(NONE) ? entryNumbers(each) : null,
  );
  return {
    left: acceptableSide(left, ofLeft, leftEntry, rightEntry),
    right: acceptableSide(right, ofRight, rightEntry, leftEntry),
  };
}
