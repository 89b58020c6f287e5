/** A bundle's result, from names back to agents. */
import { isDeepStrictEqual } from 'node:util';
import { matchingOf } from '../market/lookup.js';
import type { Market } from '../market/market.js';
import { namePairs } from '../market/names.js';
import { refuse } from '../market/problems.js';
import { type MatchingReport, peopleWith } from '../market/report.js';
import { ALWAYS, type Answer, type Measured, NEVER, type Outlook, SOMETIMES } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import type { Bundle } from './bundle.js';
import { isLaterSeat } from './supplement.js';

function statedMatching(market: Market, { pairs, ...measures }: MatchingReport, place: string): Measured {
  const matching = matchingOf(market, pairs, `${place}.pairs`);
  if (!isDeepStrictEqual(namePairs(market, matching), pairs)) {
    refuse(`${place}.pairs`, "They are not in merit order, or not spelt as the market's ids.");
  }
  return { matching, size: pairs.length, ...measures };
}

function statedOutlook(market: Market, { result, witnesses }: Bundle): Outlook {
  const of = (side: SideName): Uint8Array => {
    const [always, never] = [new Set(result.alwaysHired[side]), new Set(result.neverHired[side])];
    const later = witnesses.laterSeats[side];
    let next = 0;
    const outlook = Uint8Array.from(market[side].person, (person, agent) => {
      if (isLaterSeat(market[side], agent)) return later[next++];
      const id = market.roster[side].ids[person];
      return always.has(id) ? ALWAYS : never.has(id) ? NEVER : SOMETIMES;
    });
    if (next !== later.length || later.some((value) => value < NEVER || value > ALWAYS)) {
      refuse(`witnesses.laterSeats.${side}`, 'It is not an outlook for each later seat.');
    }
    return outlook;
  };
  const outlook = { left: of('left'), right: of('right') };
  for (const [key, wanted] of [
    ['alwaysHired', ALWAYS],
    ['neverHired', NEVER],
  ] as const) {
    if (isDeepStrictEqual(peopleWith(market, outlook, wanted), result[key])) continue;
    refuse(
      `result.${key}`,
      'It names somebody unknown, twice or out of merit order, or mistakes who is eligible.',
    );
  }
  return outlook;
}

/** An answer that says all that the result says. An InputError if the result cannot be one about this market. */
export function statedAnswer(market: Market, bundle: Bundle): Answer {
  const { result, witnesses } = bundle;
  if (witnesses.meritSums.length !== result.groups.length) {
    refuse('result.groups', 'There are not as many groups as the witnesses have meritSums.');
  }
  const groups = result.groups.map(({ cutoffs, size, count, countIsExact }, k) => ({
    cutoffs,
    size,
    meritSum: witnesses.meritSums[k],
    count: BigInt(count),
    countIsExact: countIsExact ?? true,
  }));
  return {
    stableSet: {
      quota: result.quota,
      groups,
      count: BigInt(result.count),
      countIsExact: result.countIsExact,
      outlook: statedOutlook(market, bundle),
      recommended: statedMatching(market, result.recommended, 'result.recommended'),
    },
    listed: result.matchings.map((each, k) => statedMatching(market, each, `result.matchings[${k}]`)),
  };
}
