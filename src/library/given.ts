/** The pairs that a program gives. */
import {
  type GivenMatching,
  givenMatchingOf,
  matchingInForce,
  matchingOf,
  type PlacedPairs,
} from '../market/lookup.js';
import type { Market as IndexedMarket } from '../market/market.js';
import type { NamedPair } from '../market/names.js';
import { type Objective, OBJECTIVES } from '../market/objectives.js';
import { type InputFile, readPairs } from '../market/read/index.js';
import type { Matching } from '../market/result.js';
import { checkChoice, checkConflicts } from './options.js';

/** Values from a program go through the same validation as files from a person. */
export const asFile = (name: string, value: unknown): InputFile => ({
  name,
  bytes: Buffer.from(JSON.stringify(value ?? null)),
});

export const pairsFrom = (pairs: unknown, place: string): Promise<PlacedPairs> =>
  readPairs(asFile(place, pairs));

export const givenFrom = async (
  market: IndexedMarket,
  pairs: unknown,
  place: string,
): Promise<GivenMatching> => givenMatchingOf(market, await pairsFrom(pairs, place), place);

export const inForceFrom = async (
  market: IndexedMarket,
  pairs: unknown,
  place: string,
): Promise<GivenMatching> => matchingInForce(market, await pairsFrom(pairs, place), place);

export const matchingFrom = async (market: IndexedMarket, pairs: unknown): Promise<Matching | undefined> =>
  pairs === undefined ? undefined : matchingOf(market, await pairsFrom(pairs, 'matching'), 'matching');

/** The caller's own matching, if they gave one in place of an objective. */
export async function givenDecisionOf(
  market: IndexedMarket,
  options: { readonly objective?: Objective; readonly matching?: readonly NamedPair[] },
): Promise<GivenMatching | undefined> {
  checkChoice(options.objective, 'objective', OBJECTIVES);
  checkConflicts(options, 'objective', 'matching');
  return options.matching === undefined ? undefined : givenFrom(market, options.matching, 'matching');
}
