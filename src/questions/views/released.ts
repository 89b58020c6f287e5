/** What qstable 0.1 stored keeps its answers. This says where today's would differ, and bridges the two. */
import { matchingOf } from '../../market/lookup.js';
import type { Market } from '../../market/market.js';
import { namePairs } from '../../market/names.js';
import type { Warning } from '../../market/problems.js';
import { seatsOn } from '../../market/report.js';
import type { Matching } from '../../market/result.js';
import { hasCapacities, type Reading, type Roster, type SideName, SIDES } from '../../market/roster.js';
import type { ViewSource } from './source.js';

const AGAIN = 'Ask again for a corrected answer.';

/** The warnings of a market that it stored. */
export function releasedMarketWarnings({ tieBreak }: Reading): Warning[] {
  if (!tieBreak?.tiesInLists) return [];
  const message =
    'qstable 0.1 stored this market with its ties already broken, so answers about it show broken ties as ' +
    'preferences. Upload its files again for answers about the lists as written.';
  return [{ code: 'TIES_NOT_KEPT', message }];
}

/** The warnings of an answer that it worked out. */
export function releasedAnswerWarnings(roster: Roster): Warning[] {
  if (hasCapacities(roster)) {
    const message =
      'qstable 0.1 worked this answer out on seats, not people. Its merit ranks, cutoffs and sums count seats, ' +
      `and it may hold matchings that two hired people would leave. ${AGAIN}`;
    return [{ code: 'SOLVED_ON_SEATS', message }];
  }
  if (!SIDES.some((side) => roster[side].eligible.includes(0))) return [];
  const message = `qstable 0.1 worked this answer out, and its rank sums skip the ineligible in people's lists. ${AGAIN}`;
  return [{ code: 'PLACES_NOT_AS_WRITTEN', message }];
}

/** Why an answer is out of date, if qstable 0.1 stored its market, or worked it out too. */
export function corrections(
  { market, indexes }: ViewSource,
  isReleased = market.isReleased ?? false,
): Warning[] {
  if (!indexes) return [];
  return [
    ...(isReleased ? releasedAnswerWarnings(market.roster) : []),
    ...releasedMarketWarnings(market.roster.reading),
  ];
}

export type MarketCounts = Readonly<
  Record<'agents' | 'seats', Record<SideName, number>> & { acceptablePairs: number }
>;

/** For a market that qstable 0.1 stored, whose summary counts seats. */
export function counts({ market }: ViewSource): MarketCounts {
  return {
    agents: { left: market.left.size, right: market.right.size },
    seats: { left: seatsOn(market, 'left'), right: seatsOn(market, 'right') },
    acceptablePairs: market.left.partner.length,
  };
}

/** A matching of the source's market on today's index, for whatever is said to people about it. */
export function asPeople(
  { market, indexes }: ViewSource,
  matching: Matching,
): { market: Market; matching: Matching } {
  if (!market.isReleased || !indexes) return { market, matching };
  return {
    market: indexes.people,
    matching: matchingOf(indexes.people, namePairs(market, matching), 'matching'),
  };
}

/** Keys that count people are marked where those of qstable 0.1 counted seats, so that both keep their meaning. */
export const keyMark = (market: Market): string =>
  !market.isReleased && hasCapacities(market.roster) ? 'p' : '';

/** The index that a key was made on. */
export function indexOfKey({ market, indexes }: ViewSource, key: string): Market {
  return indexes && hasCapacities(market.roster)
    ? indexes[key.startsWith('p') ? 'people' : 'released']
    : market;
}

/** A revision is stored in today's form, so it must carry what is wrong with a market of qstable 0.1. */
export function rosterToRevise({ market: { roster }, indexes }: ViewSource): Roster {
  if (!indexes) return roster;
  return { ...roster, warnings: [...releasedMarketWarnings(roster.reading), ...roster.warnings] };
}
