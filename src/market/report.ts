import type { Market } from './market.js';
import { type NamedPair, namePairs } from './names.js';
import type { Warning } from './problems.js';
import { ALWAYS, type Answer, type Cell, type Group, type Measured, NEVER, type Outlook } from './result.js';
import type { Reading, SideName } from './roster.js';

export interface MatchingReport {
  readonly pairs: readonly NamedPair[];
  readonly cutoffs: Cell;
  readonly maximalPairs: readonly Cell[];
  readonly meritSum: number;
  readonly rankSum: number;
}

export interface GroupReport {
  readonly cutoffs: Cell;
  readonly size: number;
  readonly count: string;
  /** Present only where `count` is a lower bound. */
  readonly countIsExact?: false;
}

/** Ids in merit order. */
export type People = Readonly<Record<SideName, readonly string[]>>;

/** An answer with names, as plain JSON: `solve --json` without its certificate. Counts are decimal strings. */
export interface SolveReport {
  readonly quota: number;
  readonly notion: 'cutoff';
  readonly count: string;
  readonly countIsExact: boolean;
  readonly groups: readonly GroupReport[];
  readonly matchings: readonly MatchingReport[];
  readonly recommended: MatchingReport;
  readonly alwaysHired: People;
  readonly neverHired: People;
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
}

export function reportGroups(groups: readonly Group[]): GroupReport[] {
  return groups.map(({ cutoffs, size, count, countIsExact }) =>
    countIsExact
      ? { cutoffs, size, count: String(count) }
      : { cutoffs, size, count: String(count), countIsExact },
  );
}

export function reportMatching(market: Market, measured: Measured): MatchingReport {
  const { matching, cutoffs, maximalPairs, meritSum, rankSum } = measured;
  return { pairs: namePairs(market, matching), cutoffs, maximalPairs, meritSum, rankSum };
}

/**
 * The outlook of each person in the roster. Seats fill in order, so a person is hired exactly when its first
 * seat is. The ineligible are never hired.
 */
export function personalOutlook(market: Market, outlook: Outlook, side: SideName): Uint8Array {
  const { person } = market[side];
  const ofPerson = new Uint8Array(market.roster[side].ids.length).fill(NEVER);
  for (let agent = person.length - 1; agent >= 0; agent--) ofPerson[person[agent]] = outlook[side][agent];
  return ofPerson;
}

/** The people whose outlook is `wanted`. */
export function peopleWith(market: Market, outlook: Outlook, wanted: number): People {
  const of = (side: SideName): string[] => {
    const ofPerson = personalOutlook(market, outlook, side);
    return market.roster[side].ids.filter((_, p) => ofPerson[p] === wanted);
  };
  return { left: of('left'), right: of('right') };
}

/** The market's own warnings, and those of solving it at this quota. */
export function warningsAt(market: Market, quota: number): Warning[] {
  const most = Math.min(market.left.size, market.right.size);
  if (quota <= most) return [...market.roster.warnings];
  const message = `The quota is ${quota}, but the smaller side can fill no more than ${most} of those places.`;
  return [...market.roster.warnings, { code: 'QUOTA_ABOVE_MARKET', message }];
}

export function reportAnswer(market: Market, { stableSet, listed }: Answer): SolveReport {
  return {
    quota: stableSet.quota,
    notion: 'cutoff',
    count: String(stableSet.count),
    countIsExact: stableSet.countIsExact,
    groups: reportGroups(stableSet.groups),
    matchings: listed.map((measured) => reportMatching(market, measured)),
    recommended: reportMatching(market, stableSet.recommended),
    alwaysHired: peopleWith(market, stableSet.outlook, ALWAYS),
    neverHired: peopleWith(market, stableSet.outlook, NEVER),
    reading: market.roster.reading,
    warnings: warningsAt(market, stableSet.quota),
  };
}
