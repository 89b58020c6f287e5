import { matchingOf, type GivenMatching, givenMatchingOf } from '../../market/lookup.js';
import { indexMarket, type Market } from '../../market/market.js';
import { refuse } from '../../market/problems.js';
import { readPairs, type ReadOptions, readRoster } from '../../market/read/index.js';
import type { Matching } from '../../market/result.js';
import type { Roster } from '../../market/roster.js';
import { type MarketFlags, readOptionsOf } from '../options.js';
import { readInput, readInputs } from '../../market/files.js';
import { showProgress } from './progress.js';

export async function loadRoster(paths: readonly string[], flags: ReadOptions): Promise<Roster> {
  const files = await readInputs(paths);
  showProgress('reading');
  return readRoster(files, readOptionsOf(flags));
}

export async function loadMarket(paths: readonly string[], flags: ReadOptions): Promise<Market> {
  return indexMarket(await loadRoster(paths, flags));
}

/** How to read a file of pairs. Its delimiter is its own, since qstable may have written it. */
export function pairOptionsOf(
  { roster }: Market,
  { encoding }: ReadOptions,
): Parameters<typeof readPairs>[1] {
  return { encoding, sides: roster.reading.sides };
}

export async function loadMatching(market: Market, path: string, flags: ReadOptions): Promise<Matching> {
  const file = await readInput(path);
  return matchingOf(market, await readPairs(file, pairOptionsOf(market, flags)), file.name);
}

export async function loadGivenMatching(
  market: Market,
  path: string,
  flags: ReadOptions,
): Promise<GivenMatching> {
  const file = await readInput(path);
  return givenMatchingOf(market, await readPairs(file, pairOptionsOf(market, flags)), file.name);
}

export function quotaOf(market: Market, flags: MarketFlags): number {
  const missing = 'The market names no quota. Say how many pairs can be hired, as in --quota 5.';
  return flags.quota ?? market.roster.quota ?? refuse('--quota', missing);
}
