/**
 * How qstable 0.1 saw a market: every seat an agent, and places counted over seats, after ties were broken and
 * the ineligible taken out. Its stored runs, cursors and bundles are about that index. Nothing else uses it.
 */
import { type AgentLists, linkSides } from './link.js';
import { agentOf, type Market } from './market.js';
import type { Lists, Roster, RosterSide, SideName } from './roster.js';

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

/** Copies each person's list to their seats, and names every seat of each choice, first seat first. */
function seatLists(side: RosterSide, person: Int32Array, otherFirst: Int32Array): Lists {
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

/** A one-to-one market of seats. A person's seats are consecutive agents with the same `person`. */
export function releasedIndex(roster: Roster): Market {
  const [leftFirst, rightFirst] = [firstAgents(roster.left), firstAgents(roster.right)];
  const lists = (side: RosterSide, first: Int32Array, otherFirst: Int32Array): AgentLists => {
    const person = persons(first);
    return { ...seatLists(side, person, otherFirst), person, capacity: person.map(() => 1), places: null };
  };
  const sides = linkSides(
    lists(roster.left, leftFirst, rightFirst),
    lists(roster.right, rightFirst, leftFirst),
  );
  return { roster, ...sides, single: 'left', fixed: [], isReleased: true };
}

/** For each pair, the seat that it takes on one side. Partners whom a person did not list come last. */
export function seatsTaken(market: Market, side: SideName, own: number[], partners: number[]): Int32Array {
  const { start, choices, capacity } = market.roster[side];
  const seats = Int32Array.from(own, (person) => agentOf(market[side], person));
  const shared = new Map<number, number[]>();
  own.forEach((person, pair) => {
    if (capacity[person] === 1) return;
    if (!shared.has(person)) shared.set(person, []);
    shared.get(person)?.push(pair);
  });
  for (const [person, pairs] of shared) {
    const list = choices.subarray(start[person], start[person + 1]);
    const position = new Map(Array.from(list, (choice, k) => [choice, k]));
    const rank = (pair: number): number => position.get(partners[pair]) ?? list.length + partners[pair];
    pairs.sort((a, b) => rank(a) - rank(b)).forEach((pair, seat) => (seats[pair] += seat));
  }
  return seats;
}
