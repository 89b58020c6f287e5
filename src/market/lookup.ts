import { Directory } from './directory.js';
import { givenOfPeople } from './in-force.js';
import { agentOf, type Market, NONE } from './market.js';
import { type NamedPair, namePair } from './names.js';
import { Notes } from './notes.js';
import { refuse } from './problems.js';
import { seatsTaken } from './released.js';
import type { Matching, Pair } from './result.js';
import { otherSide, type PersonPair, type RosterSide, type SideName, SIDES } from './roster.js';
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
  const other = directoryOf(roster[otherSide(side)]);
  return directoryOf(roster[side]).whyNot(id, roster.reading.sides[side], other);
}

/** A person's index in the roster. */
export function findPerson(market: Market, side: SideName, id: string, place: string): number {
  const person = directoryOf(market.roster[side]).find(id);
  return person === NONE ? refuse(place, whyUnknown(market, side, id)) : person;
}

/** Somebody's matching. The ineligible have no merit rank, so the pairs that hold one are kept apart. */
export interface GivenMatching {
  readonly matching: Matching;
  /** In a matching in force, also the further pairs of somebody on the single side. */
  readonly barred: readonly PersonPair[];
  /** The market's fixed pairs that it does not hold. */
  readonly lacking: readonly Pair[];
}

const placesOf = (pairs: PlacedPairs, place: string): NonNullable<PlacedPairs['placeOf']> =>
  pairs.placeOf ?? ((pair, side) => `${place}[${pair}][${side === 'left' ? 0 : 1}]`);

function resolve(market: Market, pairs: PlacedPairs, place: string, takesIneligible: boolean): GivenMatching {
  const notes = new Notes();
  const placeOf = placesOf(pairs, place);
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
            : `is in more pairs than their ${counted(capacity[person], 'seat')}`;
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
  const agents = (side: SideName, own: number[], partners: number[]): ArrayLike<number> =>
    market.isReleased ? seatsTaken(market, side, own, partners) : own.map((p) => agentOf(market[side], p));
  const [ds, es] = [agents('left', lefts, rights), agents('right', rights, lefts)];
  const keyOf = (d: number, e: number): number => d * market.right.size + e;
  const lacking = new Map(market.fixed.map((pair) => [keyOf(...pair), pair]));
  const matching = new Int32Array(market[market.single].size).fill(NONE);
  for (let pair = 0; pair < ds.length; pair++) {
    if (lacking.size > 0 && lacking.delete(keyOf(ds[pair], es[pair]))) continue;
    if (market.single === 'left') matching[ds[pair]] = es[pair];
    else matching[es[pair]] = ds[pair];
  }
  return { matching, barred, lacking: [...lacking.values()] };
}

/**
 * A matching from named pairs, which must hold the fixed ones. Pairs that are not acceptable pass, for a stability
 * check to judge; the unknown, the ineligible and the overbooked do not.
 */
export function matchingOf(market: Market, pairs: PlacedPairs, place: string): Matching {
  const { matching, lacking } = resolve(market, pairs, place, false);
  if (lacking.length === 0) return matching;
  const [left, right] = namePair(market, lacking[0]).map(quote);
  refuse(
    place,
    `${left} and ${right} are a fixed pair, which every matching must hold, but this one does not.`,
  );
}

/** One of the solver's own matchings, as if somebody had given it. */
export const asGiven = (matching: Matching): GivenMatching => ({ matching, barred: [], lacking: [] });

/** As `matchingOf`, but it may lack fixed pairs, and the ineligible pass too: a committee may have picked one, or one may be in post. */
export function givenMatchingOf(market: Market, pairs: PlacedPairs, place: string): GivenMatching {
  return resolve(market, pairs, place, true);
}

/** As `givenMatchingOf`, but people may have more partners than seats too: the market may have changed since. */
export function matchingInForce(market: Market, pairs: PlacedPairs, place: string): GivenMatching {
  if (market.isReleased) return givenMatchingOf(market, pairs, place);
  const notes = new Notes();
  const placeOf = placesOf(pairs, place);
  const firstAt = new Map<string, number>();
  const people = pairs.map((names, pair): PersonPair => {
    const [p, q] = SIDES.map((side, k) => {
      const person = directoryOf(market.roster[side]).find(names[k]);
      if (person === NONE) notes.problem(placeOf(pair, side), whyUnknown(market, side, names[k]));
      return person;
    });
    const first = firstAt.get(`${p} ${q}`);
    if (first === undefined) firstAt.set(`${p} ${q}`, pair);
    else if (p !== NONE && q !== NONE)
      notes.problem(
        placeOf(pair, 'left'),
        `This pair is given twice: here and at ${placeOf(first, 'left')}.`,
      );
    return [p, q];
  });
  notes.stopIfProblems();
  return givenOfPeople(market, people);
}
