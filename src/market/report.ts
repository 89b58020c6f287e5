import { figure } from './limits.js';
import type { Market } from './market.js';
import { type NamedPair, namePair, namePairs } from './names.js';
import type { Warning } from './problems.js';
import { type NotionAt, notionAt } from './quota.js';
import { ALWAYS, type Answer, type Cell, type Group, type Measured, NEVER, type Outlook } from './result.js';
import { otherSide, type Reading, type SideName, SIDES } from './roster.js';

export interface MatchingReport {
  readonly pairs: readonly NamedPair[];
  /** Those of `pairs` that the institution fixed, if any. They are outside the claim of stability. */
  readonly fixed?: readonly NamedPair[];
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
export interface SolveReport<Quota extends number | null = number | null> {
  readonly quota: Quota;
  readonly notion: NotionAt<Quota>;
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

export function reportFixed(market: Market): Pick<MatchingReport, 'fixed'> {
  return market.fixed.length > 0 ? { fixed: market.fixed.map((pair) => namePair(market, pair)) } : {};
}

export function reportMatching(market: Market, measured: Measured): MatchingReport {
  const { matching, cutoffs, maximalPairs, meritSum, rankSum } = measured;
  return {
    pairs: namePairs(market, matching),
    ...reportFixed(market),
    cutoffs,
    maximalPairs,
    meritSum,
    rankSum,
  };
}

/** The outlook of each person in the roster. The ineligible are never hired. In a released index, it is their first seat's. */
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

/** The seats of a side's eligible people, with those that fixed pairs use. */
export function seatsOn({ roster }: Market, side: SideName): number {
  const { capacity, eligible } = roster[side];
  return capacity.reduce((sum, seats, p) => sum + seats * eligible[p], 0);
}

/** The seats of the side that has fewer: the most pairs, whatever the lists. */
export const fewerSeats = (market: Market): number =>
  Math.min(seatsOn(market, 'left'), seatsOn(market, 'right'));

/** Without a quota merit only breaks ties, so it matters on a side that the other has ties among. */
function meritWarnings({ roster }: Market, hasQuota: boolean): Warning[] {
  const { unchosenMerit = [], sides, tieBreak } = roster.reading;
  const breaksTies = (side: SideName): boolean =>
    tieBreak?.rule === 'merit' &&
    (roster[otherSide(side)].tied !== null || ['either', 'any', side].includes(roster.acceptable));
  const names = SIDES.filter((side) => unchosenMerit.includes(side) && (hasQuota || breaksTies(side)));
  if (names.length === 0) return [];
  const message =
    `THE ORDER OF THE ROWS DECIDES ${hasQuota ? 'WHO GETS A PLACE' : 'WHO WINS A TIE'}. ` +
    `The ${names.map((side) => sides[side]).join(' side and the ')} side ${names.length > 1 ? 'have' : 'has'} ` +
    'no merit column, so people higher up the file go first. If you did not mean that, draw the order with ' +
    '--merit lottery and --seed, or name a column with --rank-column or --merit-column.';
  return [{ code: 'MERIT_NOT_CHOSEN', message }];
}

/** The market's own warnings, and those of solving it at this quota, or with none. */
export function warningsAt(market: Market, quota: number | null): Warning[] {
  const warnings = [...meritWarnings(market, quota !== null), ...market.roster.warnings];
  const most = fewerSeats(market);
  if (quota === null || quota <= most) return warnings;
  const message = `The quota is ${figure(quota)}, but the smaller side can fill no more than ${figure(most)} of those places.`;
  return [...warnings, { code: 'QUOTA_ABOVE_MARKET', message }];
}

export function reportAnswer(market: Market, { stableSet, listed }: Answer): SolveReport {
  return {
    quota: stableSet.quota,
    notion: notionAt(stableSet.quota),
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
