/** Offers made in rounds, from either side. This only suggests what to ask Z3: see `guide.ts`. */
import type { Side } from '../market/market.js';

/** Told an agent's best entries that are still in play: as many as they have seats, or all if there are fewer. */
export type Report = (agent: number, entries: readonly number[]) => void;

export interface Reports {
  readonly offered?: Report;
  readonly held?: Report;
}

/** A cell and its offers. The cell may gain offerers and lose takers, which leaves every refusal standing. */
export interface Rounds {
  readonly offering: Side;
  readonly taking: Side;
  offerers: number;
  takers: number;
  /** The number of offers held. */
  size: number;
  /** By offerer: the entries before this one have had an offer. */
  readonly reach: Int32Array;
  /** By taker: they refuse this entry and all later ones. */
  readonly refusesFrom: Int32Array;
  /** By agent of each side: the number of their offers that stand. */
  readonly made: Int32Array;
  readonly held: Int32Array;
}

export function noRounds(offering: Side, taking: Side): Rounds {
  const [reach, refusesFrom] = [offering.start.slice(), taking.start.slice(1)];
  const [made, held] = [new Int32Array(offering.size), new Int32Array(taking.size)];
  return { offering, taking, offerers: 0, takers: taking.size, size: 0, reach, refusesFrom, made, held };
}

export function copyOf(rounds: Rounds): Rounds {
  const [reach, refusesFrom] = [rounds.reach.slice(), rounds.refusesFrom.slice()];
  return { ...rounds, reach, refusesFrom, made: rounds.made.slice(), held: rounds.held.slice() };
}

/** Moves to a cell with no fewer offerers and no more takers, and plays rounds until nobody is refused. */
export function play(rounds: Rounds, offerers: number, takers: number, reports: Reports = {}): void {
  const { offering, taking, reach, refusesFrom, made, held } = rounds;
  const [waiting, asked] = [new Set<number>(), new Set<number>()];
  const standing = (taker: number): number[] => {
    const entries: number[] = [];
    for (let entry = taking.start[taker]; entry < refusesFrom[taker]; entry++) {
      if (taking.twin[entry] < reach[taking.partner[entry]]) entries.push(entry);
    }
    return entries;
  };

  while (rounds.offerers < offerers) waiting.add(rounds.offerers++);
  while (rounds.takers > takers) {
    const gone = --rounds.takers;
    for (const entry of standing(gone)) waiting.add(taking.partner[entry]);
    rounds.size -= held[gone];
  }
  while (waiting.size > 0) {
    for (const offerer of waiting) {
      const entries: number[] = [];
      let entry = offering.start[offerer];
      for (; entry < offering.start[offerer + 1] && entries.length < offering.capacity[offerer]; entry++) {
        const taker = offering.partner[entry];
        if (taker >= takers || offering.twin[entry] >= refusesFrom[taker]) continue;
        entries.push(entry);
        if (entry >= reach[offerer]) asked.add(taker);
      }
      [reach[offerer], made[offerer]] = [entry, entries.length];
      reports.offered?.(offerer, entries);
    }
    waiting.clear();
    for (const taker of asked) {
      const entries = standing(taker);
      for (const entry of entries.splice(taking.capacity[taker])) waiting.add(taking.partner[entry]);
      if (entries.length === taking.capacity[taker]) refusesFrom[taker] = entries[entries.length - 1] + 1;
      rounds.size += entries.length - held[taker];
      held[taker] = entries.length;
      reports.held?.(taker, entries);
    }
    asked.clear();
  }
}
