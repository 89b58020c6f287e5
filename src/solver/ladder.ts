import type { Market } from '../market/market.js';
import { refuse } from '../market/problems.js';
import { checkQuota, openPlaces } from '../market/quota.js';
import { type SideName, SIDES } from '../market/roster.js';
import { wholeSize } from './cell.js';
import { joinPeople, type LadderPerson, OutlookRanges } from './ladder-people.js';
import { absorb, fullSummaries, summariesOf, type Summary } from './ladder-summaries.js';
import { walkEmpty, walkFull, walkUnderFilled } from './walk.js';

const MAX_RUNGS = 10_000;
/** One walk serves as many quotas as keeps its band, and the outlooks of its rungs, to about this size. */
const AGENT_QUOTAS_PER_WALK = 2_000_000;

/** The stable set at one quota. `size`, `meritSum` and `rankSum` are the recommended matching's. */
export interface Rung {
  readonly quota: number;
  readonly groups: number;
  readonly count: string;
  readonly countIsExact: boolean;
  readonly size: number;
  readonly meritSum: number;
  readonly rankSum: number;
}

export interface Ladder {
  readonly from: number;
  readonly to: number;
  /** The lowest quota with the same stable set as every higher one. It may lie outside the range. */
  readonly saturatesAt: number;
  readonly rungs: readonly Rung[];
  readonly people: Readonly<Record<SideName, readonly LadderPerson[]>>;
}

/** No group is larger than the whole market's size. At that size the last matchings may still be lost. */
function saturation(market: Market): number {
  const fixed = market.fixed.length;
  const whole = wholeSize(market) - fixed;
  if (whole === 0) return Math.max(1, fixed);
  const lasting = walkUnderFilled(market, whole + 1).sizes.filter((size) => size === whole);
  return fixed + (lasting.length === walkFull(market, whole, whole).sizes.length ? whole : whole + 1);
}

export function checkLadderRange(from: number, to: number): [from: number, to: number] {
  [from, to] = [checkQuota(from, 'from'), checkQuota(to, 'to')];
  if (to < from) refuse('to', `The range ends at ${to}, before its start at ${from}.`);
  if (to - from >= MAX_RUNGS)
    refuse('to', `A ladder has at most ${MAX_RUNGS} quotas. Ask for a narrower range.`);
  return [from, to];
}

/**
 * The stable set at every quota of a range, from the number of fixed pairs at the least. One walk through a wider
 * band serves many quotas.
 */
export function ladder(
  market: Market,
  from: number,
  to: number,
  { onProgress }: { readonly onProgress?: (fraction: number) => void } = {},
): Ladder {
  [from, to] = checkLadderRange(from, to);
  const fixed = market.fixed.length;
  const [fewest, mostPlaces] = [Math.max(from - fixed, 0), openPlaces(market, to, 'to')];
  const ranges = { left: new OutlookRanges(market, 'left'), right: new OutlookRanges(market, 'right') };
  const rungs: Rung[] = [];
  const addRung = (quota: number, summary: Summary): void => {
    const { groups, count, countIsExact, size, meritSum, rankSum, outlook } = summary;
    rungs.push({ quota, groups, count: String(count), countIsExact, size: size + fixed, meritSum, rankSum });
    for (const side of SIDES) ranges[side].show(quota, outlook[side]);
  };

  // An under-filled group is in the stable set of every quota above its size.
  const waiting = summariesOf(market, walkUnderFilled(market, Math.max(mostPlaces, 1))).reverse();
  let underFilled: Summary | undefined;
  if (fewest === 0) addRung(fixed, summariesOf(market, walkEmpty(market))[0]);
  const stride = Math.ceil(AGENT_QUOTAS_PER_WALK / (market.left.size + market.right.size + 1));
  for (let least = Math.max(fewest, 1); least <= mostPlaces; least += stride) {
    const most = Math.min(mostPlaces, least + stride - 1);
    const full = new Map(fullSummaries(market, least, most).map((each) => [each.size, each]));
    for (let places = least; places <= most; places++) {
      while ((waiting.at(-1)?.size ?? places) < places) underFilled = absorb(waiting.pop(), underFilled);
      const summary = absorb(full.get(places), underFilled);
      if (!summary)
        throw new Error(`The stable set at quota ${places + fixed} is empty, which it cannot be.`);
      addRung(places + fixed, summary);
    }
    onProgress?.((most - fewest + 1) / (mostPlaces - fewest + 1));
  }
  const people = { left: ranges.left.finish(to), right: ranges.right.finish(to) };
  return { from: fewest + fixed, to, saturatesAt: saturation(market), rungs, people };
}

/** Joins the ladders of adjoining ranges of one market. */
export function joinLadders(parts: readonly Ladder[]): Ladder {
  const ordered = parts.toSorted((a, b) => a.from - b.from);
  const [first, last] = [ordered[0], ordered[ordered.length - 1]];
  const peopleOn = (side: SideName): LadderPerson[] => joinPeople(ordered.map(({ people }) => people[side]));
  return {
    from: first.from,
    to: last.to,
    saturatesAt: first.saturatesAt,
    rungs: ordered.flatMap(({ rungs }) => rungs),
    people: { left: peopleOn('left'), right: peopleOn('right') },
  };
}
