import { Directory } from './directory.js';
import { type Market, NONE, type Side } from './market.js';
import type { NamedPair } from './names.js';
import { Notes } from './notes.js';
import { refuse } from './problems.js';
import type { Matching } from './result.js';
import type { PersonPair, RosterSide, SideName } from './roster.js';
import { counted, quote } from './wording.js';

/** Pairs that were read from a file know where they stood in it. */
export type PlacedPairs = readonly NamedPair[] & { placeOf?: (pair: number, side: SideName) => string };

/** Marks pairs with their places. The mark does not show in a comparison, a copy or JSON. */
export function placed(pairs: NamedPair[], placeOf: PlacedPairs['placeOf']): NamedPair[] {
  return Object.defineProperty(pairs, 'placeOf', { value: placeOf });
}

const directories = new WeakMap<RosterSide, Directory>();

function directoryOf(side: RosterSide): Directory {
  let directory = directories.get(side);
  if (!directory) directories.set(side, (directory = new Directory(side.ids)));
  return directory;
}

function whyUnknown({ roster }: Market, side: SideName, id: string): string {
  const other = directoryOf(roster[side === 'left' ? 'right' : 'left']);
  return directoryOf(roster[side]).whyNot(id, roster.reading.sides[side], other);
}

/** A person's index in the roster. */
export function findPerson(market: Market, side: SideName, id: string, place: string): number {
  const person = directoryOf(market.roster[side]).find(id);
  return person === NONE ? refuse(place, whyUnknown(market, side, id)) : person;
}

/** An eligible person's first seat. */
function firstSeat({ person }: Side, wanted: number): number {
  let low = 0;
  for (let high = person.length; low < high;) {
    const middle = (low + high) >> 1;
    if (person[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** For each pair, the seat that it takes on one side. Partners whom a person did not list come last. */
function seatsTaken(market: Market, side: SideName, own: number[], partners: number[]): Int32Array {
  const { start, choices, capacity } = market.roster[side];
  const seats = Int32Array.from(own, (person) => firstSeat(market[side], person));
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

export type { PersonPair };

/** Somebody's matching. The ineligible have no merit rank, so the pairs that hold one are kept apart. */
export interface GivenMatching {
  readonly matching: Matching;
  readonly barred: readonly PersonPair[];
}

function resolve(market: Market, pairs: PlacedPairs, place: string, takesIneligible: boolean): GivenMatching {
  const notes = new Notes();
  const placeOf = pairs.placeOf ?? ((pair, side) => `${place}[${pair}][${side === 'left' ? 0 : 1}]`);
  const isBarred = new Uint8Array(pairs.length);

  const people = (side: SideName): number[] => {
    const { ids, eligible, capacity } = market.roster[side];
    const directory = directoryOf(market.roster[side]);
    const taken = new Int32Array(ids.length);
    const firstPair = new Int32Array(ids.length);
    return pairs.map((names, pair) => {
      const id = names[side === 'left' ? 0 : 1];
      const person = directory.find(id);
      if (person === NONE) notes.problem(placeOf(pair, side), whyUnknown(market, side, id));
      else if (!eligible[person] && !takesIneligible)
        notes.problem(placeOf(pair, side), `${quote(id)} is not eligible.`);
      else if (++taken[person] === 1) firstPair[person] = pair;
      else if (taken[person] > capacity[person]) {
        const fault =
          capacity[person] === 1
            ? `is in two pairs: here and at ${placeOf(firstPair[person], side)}`
            : `is in more pairs than its ${counted(capacity[person], 'seat')}`;
        notes.problem(placeOf(pair, side), `${quote(id)} ${fault}.`);
      }
      if (!eligible[person]) isBarred[pair] = 1;
      return person;
    });
  };
  const named = [people('left'), people('right')];
  notes.stopIfProblems();

  const barred: PersonPair[] = [];
  isBarred.forEach((flag, pair) => flag && barred.push([named[0][pair], named[1][pair]]));
  const [lefts, rights] = named.map((side) => side.filter((_, pair) => !isBarred[pair]));
  const rightSeats = seatsTaken(market, 'right', rights, lefts);
  const matching = new Int32Array(market.left.size).fill(NONE);
  seatsTaken(market, 'left', lefts, rights).forEach((seat, pair) => (matching[seat] = rightSeats[pair]));
  return { matching, barred };
}

/**
 * A matching from named pairs. A person's partners take its seats in the order of its own list. Pairs that are
 * not acceptable pass, for a stability check to judge; the unknown, the ineligible and the overbooked do not.
 */
export function matchingOf(market: Market, pairs: PlacedPairs, place: string): Matching {
  return resolve(market, pairs, place, false).matching;
}

/** As `matchingOf`, but the ineligible pass too: a committee may have picked one, or one may be in post. */
export function givenMatchingOf(market: Market, pairs: PlacedPairs, place: string): GivenMatching {
  return resolve(market, pairs, place, true);
}
