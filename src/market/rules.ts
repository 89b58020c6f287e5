/** Applies the rules of who can be paired, once, so that no algorithm has to know them. */
import type { AgentLists } from './link.js';
import { NONE } from './market.js';
import { type Lists, otherSide, type Preferences, type RosterSide, type SideName, SIDES } from './roster.js';

/** The same number for the same two people, from whichever side they are named. */
export function pairKey({ right }: Preferences, side: SideName, person: number, other: number): number {
  return side === 'left' ? person * right.ids.length + other : other * right.ids.length + person;
}

/** The keys of the pairs that are acceptable under no rule: the refused, the forbidden and the fixed. */
export function barredPairs(preferences: Preferences): Set<number> {
  const barred = new Set<number>();
  for (const [p, q] of [...preferences.forbidden, ...preferences.fixed])
    barred.add(pairKey(preferences, 'left', p, q));
  for (const side of SIDES) {
    const { ids, refuses } = preferences[side];
    for (let p = 0; refuses && p < ids.length; p++) {
      for (let k = refuses.start[p]; k < refuses.start[p + 1]; k++) {
        barred.add(pairKey(preferences, side, p, refuses.choices[k]));
      }
    }
  }
  return barred;
}

/** Each person's seats after the fixed pairs. The ineligible have none. */
export function openSeats(preferences: Preferences, side: SideName): Int32Array {
  const { capacity, eligible } = preferences[side];
  const seats = capacity.map((count, p) => count * eligible[p]);
  for (const pair of preferences.fixed) seats[pair[side === 'left' ? 0 : 1]]--;
  return seats;
}

/** The people in the order in which they win ties. */
function inTieOrder({ ids, draw }: RosterSide): Int32Array {
  const order = new Int32Array(ids.length);
  for (let p = 0; p < ids.length; p++) order[draw ? draw[p] : p] = p;
  return order;
}

/** For each of `count` people, those on `side` who listed them, in the order in which those win ties. */
function listersOn(side: RosterSide, count: number): Lists {
  const next = new Int32Array(count + 2);
  for (const choice of side.choices) next[choice + 2]++;
  for (let p = 0; p < count; p++) next[p + 2] += next[p + 1];
  const choices = new Int32Array(side.choices.length);
  for (const lister of inTieOrder(side)) {
    for (let k = side.start[lister]; k < side.start[lister + 1]; k++)
      choices[next[side.choices[k] + 1]++] = lister;
  }
  return { start: next, choices };
}

/** Visits those whom each person would take, best first: their list, and then the unlisted whom the rule adds. */
function eachChoice(
  preferences: Preferences,
  side: SideName,
  visit: (person: number, choice: number, place: number) => void,
): void {
  const { acceptable } = preferences;
  const { ids, start, choices, tied } = preferences[side];
  const other = preferences[otherSide(side)];
  const [seats, otherSeats] = [openSeats(preferences, side), openSeats(preferences, otherSide(side))];
  const barred = barredPairs(preferences);
  const isOpen = (p: number, q: number): boolean =>
    otherSeats[q] > 0 && (barred.size === 0 || !barred.has(pairKey(preferences, side, p, q)));
  const everybody = acceptable === 'any' ? inTieOrder(other).filter((q) => otherSeats[q] > 0) : null;
  const listers =
    acceptable === 'either' || acceptable === otherSide(side) ? listersOn(other, ids.length) : null;
  const latestChooser = new Int32Array(other.ids.length).fill(NONE);

  for (let p = 0; p < ids.length; p++) {
    if (seats[p] === 0) continue;
    for (let k = start[p], place = 0; k < start[p + 1]; k++) {
      if (!tied?.[k]) place = k - start[p] + 1;
      latestChooser[choices[k]] = p;
      if (isOpen(p, choices[k])) visit(p, choices[k], place);
    }
    const unlisted = everybody ?? listers?.choices.subarray(listers.start[p], listers.start[p + 1]);
    if (!unlisted) continue;
    for (const q of unlisted)
      if (latestChooser[q] !== p && isOpen(p, q)) visit(p, q, start[p + 1] - start[p] + 1);
  }
}

/** The choices that a side would have. Under any rule but `mutual`, `countPairs` gives the acceptable pairs. */
function countChoices(preferences: Preferences, side: SideName): number {
  let count = 0;
  eachChoice(preferences, side, () => count++);
  return count;
}

/** How many acceptable pairs a rule other than `mutual` makes, without making them. */
export function countPairs(preferences: Preferences): number {
  if (preferences.acceptable !== 'any') {
    return countChoices(preferences, preferences.acceptable === 'right' ? 'right' : 'left');
  }
  const [left, right] = SIDES.map((side) => openSeats(preferences, side));
  const seated = (seats: Int32Array): number => seats.reduce((count, each) => count + Math.sign(each), 0);
  let pairs = seated(left) * seated(right);
  for (const key of barredPairs(preferences)) {
    if (left[Math.floor(key / right.length)] > 0 && right[key % right.length] > 0) pairs--;
  }
  return pairs;
}

/** Each person's agent, which is their merit rank less one, or NONE for the ineligible. */
export function agentsOf({ eligible }: RosterSide): Int32Array {
  const agents = new Int32Array(eligible.length);
  for (let p = 0, next = 0; p < eligible.length; p++) agents[p] = eligible[p] ? next++ : NONE;
  return agents;
}

/** Whether the lists need no change at all, as in most large markets. */
function isPlain(preferences: Preferences): boolean {
  const { acceptable, fixed, forbidden } = preferences;
  const isPlainSide = ({ tied, refuses, eligible, capacity }: RosterSide): boolean =>
    !tied && !refuses && !eligible.includes(0) && !capacity.includes(0);
  const hasRules = acceptable !== 'mutual' || fixed.length > 0 || forbidden.length > 0;
  return !hasRules && isPlainSide(preferences.left) && isPlainSide(preferences.right);
}

/** One side's lists over agents. Two agents are an acceptable pair exactly if each is in the other's. */
export function agentLists(preferences: Preferences, side: SideName): AgentLists {
  const own = preferences[side];
  const [agents, otherAgents] = [agentsOf(own), agentsOf(preferences[otherSide(side)])];
  if (isPlain(preferences)) {
    return { start: own.start, choices: own.choices, places: null, person: agents, capacity: own.capacity };
  }

  const person = agents.map((_, p) => p).filter((p) => own.eligible[p]);
  const seats = openSeats(preferences, side);
  const most = preferences.acceptable === 'mutual' ? own.choices.length : countChoices(preferences, side);
  const [start, choices, places] = [person.length + 1, most, most].map((length) => new Int32Array(length));
  let end = 0;
  eachChoice(preferences, side, (p, choice, place) => {
    choices[end] = otherAgents[choice];
    places[end++] = place;
    start[agents[p] + 1] = end;
  });
  for (let a = 0; a < person.length; a++) start[a + 1] = Math.max(start[a], start[a + 1]);
  return { start, choices: choices.subarray(0, end), places, person, capacity: person.map((p) => seats[p]) };
}
