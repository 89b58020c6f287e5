import { asGiven, type GivenMatching, givenMatchingOf, matchingInForce } from '../../market/lookup.js';
import type { NamedPair } from '../../market/names.js';
import type { Objective } from '../../market/objectives.js';
import { readClaimed, readPairs } from '../../market/read/index.js';
import { claimedMatchings } from '../../questions/certify.js';
import type { Reason } from '../../questions/decision.js';
import { encodeMatchings } from '../../questions/stored/results.js';
import { matchingByKey } from '../../questions/views/matchings.js';
import type { ViewSource } from '../../questions/views/source.js';
import { fileOf, type InlineFile } from './inline-file.js';

type Pairs = readonly { readonly left: string; readonly right: string }[];

/** The ways in which a caller can hand over a matching. Exactly one is set. */
export interface MatchingArgument {
  readonly key?: string | null;
  readonly pairs?: Pairs | null;
  readonly file?: InlineFile | null;
}

const named = (pairs: Pairs): NamedPair[] => pairs.map(({ left, right }) => [left, right]);

export async function readGiven(
  source: ViewSource,
  { key, pairs, file }: MatchingArgument,
  resolve = givenMatchingOf,
): Promise<GivenMatching> {
  const { market } = source;
  const { sides } = market.roster.reading;
  if (file) return resolve(market, await readPairs(fileOf(file, 'file'), { sides }), file.name);
  if (pairs) return resolve(market, named(pairs), 'pairs');
  return asGiven(matchingByKey(source, key ?? '', 'key'));
}

/** A claimed list, with its names resolved, as a run stores it. */
export async function claimed(
  { market }: ViewSource,
  { matchings, file }: { readonly matchings?: { pairs: Pairs }[] | null; readonly file?: InlineFile | null },
): Promise<Uint8Array> {
  const lists = file
    ? await readClaimed(fileOf(file, 'file'), { sides: market.roster.reading.sides })
    : (matchings ?? []).map(({ pairs }) => named(pairs));
  return encodeMatchings(claimedMatchings(market, lists));
}

/** How a matching was picked: for an objective, or to keep the most of a matching in force. */
export type ReasonArgument = { readonly objective: Objective } | { readonly current: MatchingArgument };

export async function readReason(source: ViewSource, reason?: ReasonArgument): Promise<Reason> {
  if (!reason) return { basis: 'given' };
  if ('objective' in reason) return { basis: 'objective', objective: reason.objective };
  return { basis: 'least-disruption', current: await readGiven(source, reason.current, matchingInForce) };
}
