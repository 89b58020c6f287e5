/** The views that make something for the store. */
import { type Change, type LoggedChange, loggedChanges } from '../../market/changes.js';
import { type Erasure, erasureOf, tracesLeft } from '../../market/erase.js';
import { peopleOf } from '../../market/in-force.js';
import { matchingInForce } from '../../market/lookup.js';
import type { Market } from '../../market/market.js';
import type { NamedPair } from '../../market/names.js';
import type { Objective } from '../../market/objectives.js';
import { openPlaces } from '../../market/quota.js';
import { reviseRoster } from '../../market/revise.js';
import type { SideName } from '../../market/roster.js';
import { keepPairs } from '../../questions/fill-gaps.js';
import { type Adopted, encodeAdopted } from '../../questions/stored/adopted.js';
import { byLeastDisruption, byObjective, isInStableSet } from '../../questions/views/adoption.js';
import { rosterToRevise } from '../../questions/views/released.js';
import type { ViewSource } from '../../questions/views/source.js';
import type { DecisionBasis, PackedDecision } from '../../store/decisions.js';
import { packMarket } from '../../store/packed-market.js';
import type { PackedRevision } from '../../store/revisions.js';
import type { Adoption } from '../../store/rounds.js';
import { type MatchingArgument, readGiven } from './given.js';

export function revised(source: ViewSource, changes: readonly Change[]): PackedRevision {
  const roster = reviseRoster(rosterToRevise(source), changes);
  return { market: packMarket(roster), changes: loggedChanges(roster, changes) };
}

/** Which matching to adopt. */
export type Choice =
  | { readonly objective: Objective }
  | { readonly inForce: readonly NamedPair[]; readonly fillsGaps: boolean }
  | MatchingArgument;

function packDecision(
  market: Market,
  quota: number | null,
  basis: DecisionBasis,
  adopted: Adopted,
): PackedDecision {
  const { given, reason } = adopted;
  return {
    quota,
    basis,
    objective: reason.basis === 'objective' ? reason.objective : null,
    size: peopleOf(market, given).length,
    isStable: isInStableSet(market, quota, given),
    bytes: encodeAdopted(market, adopted),
  };
}

function gapsFilled(source: ViewSource, quota: number | null, inForce: readonly NamedPair[]): Adoption {
  const before = { ...source.market, roster: rosterToRevise(source) };
  const { market, newlyFixed } = keepPairs(before, quota, matchingInForce(before, inForce, 'fillGapsFrom'));
  const changes: LoggedChange[] = [];
  if (newlyFixed > 0) changes.push({ kind: 'keep', pairs: newlyFixed });
  if (quota !== before.roster.quota) changes.push({ kind: 'quota', quota });
  return {
    revision: changes.length > 0 ? { market: packMarket(market.roster), changes } : null,
    decision: packDecision(market, quota, 'filled-gaps', byObjective(market, quota, 'recommended')),
  };
}

async function chosen(
  source: ViewSource,
  quota: number | null,
  choice: Choice,
): Promise<[DecisionBasis, Adopted]> {
  const { market } = source;
  if ('inForce' in choice) {
    const current = matchingInForce(market, choice.inForce, 'leastDisruptionFrom');
    return ['least-disruption', byLeastDisruption(market, quota, current)];
  }
  if ('objective' in choice)
    return [
      choice.objective === 'recommended' ? 'recommended' : 'objective',
      byObjective(market, quota, choice.objective),
    ];
  const given = await readGiven(source, choice);
  const own = { given, reason: { basis: 'given' } } as const;
  if (choice.key == null || !isInStableSet(market, quota, given)) return ['own', own];
  const recommended = byObjective(market, quota, 'recommended');
  return recommended.given.matching.every((partner, agent) => partner === given.matching[agent])
    ? ['recommended', recommended]
    : ['alternative', own];
}

export async function adoption(source: ViewSource, quota: number | null, choice: Choice): Promise<Adoption> {
  openPlaces(source.market, quota);
  if ('inForce' in choice && choice.fillsGaps) return gapsFilled(source, quota, choice.inForce);
  return {
    revision: null,
    decision: packDecision(source.market, quota, ...(await chosen(source, quota, choice))),
  };
}

/** Ask it of a round's latest revision, which has everybody. */
export function erasure(
  { market: { roster } }: ViewSource,
  side: SideName,
  id: string,
): Erasure & { traces: string[] } {
  const found = erasureOf(roster, side, id, 'id');
  return { ...found, traces: tracesLeft(roster, found) };
}
