import { readInput, readInputs } from '../../market/files.js';
import { givenMatchingOf, matchingInForce, matchingOf, type PlacedPairs } from '../../market/lookup.js';
import { indexMarket, type Market } from '../../market/market.js';
import { refuse } from '../../market/problems.js';
import { type ReadOptions, readPairs, readRoster } from '../../market/read/index.js';
import type { Roster } from '../../market/roster.js';
import { type MarketFlags, readOptionsOf } from '../options.js';
import { tell } from './print.js';
import { showProgress } from './progress.js';

export async function loadRoster(paths: readonly string[], flags: ReadOptions): Promise<Roster> {
  const rules = [flags.fixed ?? [], flags.forbidden ?? []].flat();
  const files = await readInputs([...paths.filter((path) => !rules.includes(path)), ...rules]);
  const nameOf = (path: string | undefined): string | undefined =>
    files[files.length - rules.length + rules.indexOf(path ?? '')]?.name;
  showProgress('reading');
  const reading = readRoster(files, {
    ...readOptionsOf(flags),
    ...(flags.fixed !== undefined && { fixed: nameOf(flags.fixed) }),
    ...(flags.forbidden !== undefined && { forbidden: nameOf(flags.forbidden) }),
  });
  // Reading has taken the files by now, and a large table's bytes can go as soon as they are parsed.
  files.length = 0;
  return reading;
}

export async function loadMarket(paths: readonly string[], flags: ReadOptions): Promise<Market> {
  return indexMarket(await loadRoster(paths, flags));
}

/** How to read a file of pairs. Its delimiter is its own, since qstable may have written it. */
export function pairOptionsOf(
  { roster }: Market,
  { encoding }: ReadOptions,
): Parameters<typeof readPairs>[1] {
  const onChosenPassedOver = (file: string): void =>
    tell(
      `Warning: ${file} also holds a chosen matching, but this command reads its recommended one. To use the chosen one, give the CSV file from solve --csv.`,
    );
  return { encoding, sides: roster.reading.sides, onChosenPassedOver };
}

/** Loads a file of pairs, which `resolve` holds to the market. */
const matchingLoader =
  <Form>(resolve: (market: Market, pairs: PlacedPairs, place: string) => Form) =>
  async (market: Market, path: string, flags: ReadOptions, { takesChosen = false } = {}): Promise<Form> => {
    const file = await readInput(path);
    return resolve(
      market,
      await readPairs(file, { ...pairOptionsOf(market, flags), takesChosen }),
      file.name,
    );
  };

export const loadMatching = matchingLoader(matchingOf);
export const loadGivenMatching = matchingLoader(givenMatchingOf);
export const loadInForce = matchingLoader(matchingInForce);

/** Null, for the ordinary notion, if that is asked for, or if there is no quota anywhere and no other notion is. */
export function quotaOf({ roster }: Market, { quota, notion }: MarketFlags): number | null {
  if (notion === 'ordinary')
    return quota === undefined
      ? null
      : refuse('--quota', 'The ordinary notion has no quota. Leave out one of the two.');
  const missing = `The ${notion} notion needs a quota, and the market names none. Give one, as in --quota 5.`;
  return quota ?? roster.quota ?? (notion ? refuse('--quota', missing) : null);
}
