/** Reading a market, and getting it back as plain data. */
import { readInputs } from '../market/files.js';
import { indexMarket } from '../market/market.js';
import type { NamedPair } from '../market/names.js';
import { type NativeMarket, nativeOf, rosterOf } from '../market/native.js';
import {
  checkReadOptions,
  type InputFile,
  type Preview,
  previewFiles,
  type ReadOptions,
  readRoster,
} from '../market/read/index.js';
import type { Roster } from '../market/roster.js';
import { asFile } from './given.js';
import { indexOf, type Market, publicMarket } from './market.js';
import { checkOptions } from './options.js';

const isFile = (source: unknown): source is string | InputFile =>
  typeof source === 'string' || (source as InputFile | null)?.bytes instanceof Uint8Array;

type Source = string | InputFile | readonly (string | InputFile)[] | NativeMarket;

/** The command line's options. Fixed and forbidden pairs are a path, a file in memory, or the pairs themselves. */
export interface LibraryReadOptions extends Omit<ReadOptions, 'fixed' | 'forbidden'> {
  readonly fixed?: string | InputFile | readonly NamedPair[];
  readonly forbidden?: string | InputFile | readonly NamedPair[];
}

/** A source as files, with those of fixed and forbidden pairs among them. */
async function filesOf(source: unknown, options?: LibraryReadOptions): Promise<[InputFile[], ReadOptions]> {
  const load = async (file: string | InputFile): Promise<InputFile[]> =>
    typeof file === 'string' ? readInputs([file]) : [file];
  const sources: unknown[] = Array.isArray(source) ? source : [source];
  const files = sources.every(isFile)
    ? (await Promise.all(sources.map(load))).flat()
    : [asFile('market', source)];
  let named: unknown = options;
  for (const rule of ['fixed', 'forbidden'] as const) {
    const given = options?.[rule] ?? undefined;
    if (given === undefined || files.some(({ name }) => name === given)) continue;
    const [file] = isFile(given) ? await load(given) : [asFile(rule, given)];
    files.push(file);
    named = { ...(named as object), [rule]: file.name };
  }
  return [files, checkReadOptions(named)];
}

async function rosterFrom(source: unknown, options?: LibraryReadOptions): Promise<Roster> {
  const isNative = ![source].flat().every(isFile);
  if (isNative && !options?.fixed && !options?.forbidden) return rosterOf(source, checkReadOptions(options));
  return readRoster(...(await filesOf(source, options)));
}

/** The first rows of each table with its columns' roles, and any problems, whether or not `read` would succeed. */
export async function preview(source: Source, options?: LibraryReadOptions): Promise<Preview> {
  return previewFiles(...(await filesOf(source, options)));
}

/** Reads one market: from paths, from files in memory, or from a native market. */
export async function read(source: Source, options?: LibraryReadOptions): Promise<Market> {
  return publicMarket(indexMarket(await rosterFrom(source, options)));
}

/** The native market, with its capacities, rules and details. Its ties are broken, unless `keepTies`. */
export function convert(
  market: Market | NativeMarket,
  options: { readonly keepTies?: boolean } = {},
): Promise<NativeMarket> {
  // Bad input rejects, as it does in every other function.
  return new Promise((resolve) => {
    checkOptions(options, 'keepTies');
    resolve(nativeOf(indexOf(market).roster, { keepTies: options.keepTies }));
  });
}
