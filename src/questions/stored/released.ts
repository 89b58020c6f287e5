/** What qstable 0.1 stored keeps its answers. This says where today's would differ. */
import type { Warning } from '../../market/problems.js';
import { hasSeats } from '../../market/released.js';
import { type Reading, type Roster, SIDES } from '../../market/roster.js';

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
  if (hasSeats(roster)) {
    const message =
      'qstable 0.1 worked this answer out on seats, not people. Its merit ranks, cutoffs and sums count seats, ' +
      `and it may hold matchings that two hired people would leave. ${AGAIN}`;
    return [{ code: 'SOLVED_ON_SEATS', message }];
  }
  if (!SIDES.some((side) => roster[side].eligible.includes(0))) return [];
  const message = `qstable 0.1 worked this answer out, and its rank sums skip the ineligible in people's lists. ${AGAIN}`;
  return [{ code: 'PLACES_NOT_AS_WRITTEN', message }];
}
