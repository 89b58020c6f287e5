/** One thread of a wide ladder. It is started with the market's stored bytes, and is asked for one range at a time. */
import { workerData } from 'piscina';
import { decodeRoster } from '../market/binary.js';
import { indexMarket } from '../market/market.js';
import { InputError, type Problem } from '../market/problems.js';
import { type Ladder, ladder } from '../solver/ladder.js';

/** An error loses its class between threads, so a refusal travels as data. */
export type PartOutcome = Ladder | { readonly problems: readonly Problem[] };

const market = indexMarket(decodeRoster(workerData as Uint8Array));

export default function solvePart([from, to]: readonly [number, number]): PartOutcome {
  try {
    return ladder(market, from, to);
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}
