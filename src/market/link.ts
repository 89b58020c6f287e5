import { NONE, type Side } from './market.js';
import type { Lists } from './roster.js';

/** One side's lists over agents, with the one-sided entries still in. */
export interface AgentLists extends Lists, Pick<Side, 'person' | 'capacity'> {
  /** Each choice's place. Null where that is its position in the list. */
  readonly places: Int32Array | null;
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

function acceptableSide(lists: AgentLists, returned: Int32Array, theirs: Int32Array): Side {
  const { person, capacity, places } = lists;
  const otherEntry = theirs.includes(NONE) ? entryNumbers(theirs) : null;
  const pairs = otherEntry ? otherEntry[theirs.length] : theirs.length;
  const start = new Int32Array(person.length + 1);
  const partner = new Int32Array(pairs);
  const twin = new Int32Array(pairs);
  const place = new Int32Array(pairs);
  let entry = 0;
  for (let agent = 0; agent < person.length; agent++) {
    for (let k = lists.start[agent]; k < lists.start[agent + 1]; k++) {
      if (returned[k] === NONE) continue;
      partner[entry] = lists.choices[k];
      twin[entry] = otherEntry ? otherEntry[returned[k]] : returned[k];
      place[entry++] = places ? places[k] : k - lists.start[agent] + 1;
    }
    start[agent + 1] = entry;
  }
  return { size: person.length, person, capacity, start, partner, twin, place };
}

/** Keeps the choices that are returned, and points each at its twin. Linear time. */
export function linkSides(left: AgentLists, right: AgentLists): { left: Side; right: Side } {
  const [ofLeft, ofRight] = returnedChoices(left, right);
  return { left: acceptableSide(left, ofLeft, ofRight), right: acceptableSide(right, ofRight, ofLeft) };
}
