/** The stored form of an adopted matching. It holds roster indexes and no names, so erasure leaves it as it is. */
import { givenOfPeople, peopleOf } from '../../market/in-force.js';
import type { GivenMatching } from '../../market/lookup.js';
import type { Market } from '../../market/market.js';
import type { PersonPair } from '../../market/roster.js';
import type { Reason } from '../decision.js';
import { pack, unpack } from './results.js';

export interface Adopted {
  readonly given: GivenMatching;
  readonly reason: Reason;
}

interface StoredAdopted {
  readonly pairs: readonly PersonPair[];
  readonly reason:
    | Exclude<Reason, { basis: 'least-disruption' }>
    | { readonly basis: 'least-disruption'; readonly current: readonly PersonPair[] };
}

export function encodeAdopted(market: Market, { given, reason }: Adopted): Uint8Array {
  return pack({
    pairs: peopleOf(market, given),
    reason: 'current' in reason ? { ...reason, current: peopleOf(market, reason.current) } : reason,
  } satisfies StoredAdopted);
}

export function decodeAdopted(market: Market, bytes: Uint8Array): Adopted {
  const { pairs, reason } = unpack<StoredAdopted>(bytes);
  return {
    given: givenOfPeople(market, pairs),
    reason: 'current' in reason ? { ...reason, current: givenOfPeople(market, reason.current) } : reason,
  };
}
