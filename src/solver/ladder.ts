import { type Market, NONE } from '../market/market.js';
import { refuse } from '../market/problems.js';
import { checkQuota, openPlaces } from '../market/quota.js';
import { ALWAYS, NEVER, type Outlook, SOMETIMES } from '../market/result.js';
import { type SideName, SIDES } from '../market/roster.js';
import { wholeSize } from './cell.js';
import { counter } from './count.js';
import { descend, meritSums, rankWeight, type Weight } from './optimum.js';
import { outlookByRole, outlookOf } from './outlook.js';
import { rolesOf } from './roles.js';
import { mirrored, sweep } from './tour.js';
import { sumsAlong } from './trace.js';
import { type Walk, walkEmpty, walkFull, walkUnderFilled } from './walk.js';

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

/** Ranges of quotas, both ends included, in ascending order. */
export type QuotaRanges = [number, number][];

export interface LadderPerson {
  readonly id: string;
  /** Where the person is hired in some stable matchings, but not in all. */
  readonly sometimes: QuotaRanges;
  readonly always: QuotaRanges;
}

export interface Ladder {
  readonly from: number;
  readonly to: number;
  /** The lowest quota with the same stable set as every higher one. It may lie outside the range. */
  readonly saturatesAt: number;
  readonly rungs: readonly Rung[];
  readonly people: Readonly<Record<SideName, readonly LadderPerson[]>>;
}

/** What a rung needs of some groups. */
interface Summary {
  groups: number;
  count: bigint;
  countIsExact: boolean;
  size: number;
  meritSum: number;
  rankSum: number;
  readonly outlook: Outlook;
  /** The most proposers in any of the groups so far. */
  rows: number;
}

/** Widens an outlook by that of further groups. */
function widen(outlook: Outlook, further: Outlook): void {
  for (const side of SIDES) {
    const [these, those] = [outlook[side], further[side]];
    for (let a = 0; a < these.length; a++) if (these[a] !== those[a]) these[a] = SOMETIMES;
  }
}

function hiredIn(market: Market, entries: Int32Array): Outlook {
  const { proposers, receivers } = rolesOf(market);
  const [ofProposers, ofReceivers] = [new Uint8Array(proposers.size), new Uint8Array(receivers.size)];
  for (let d = 0; d < proposers.size; d++) {
    if (entries[d] !== NONE) ofProposers[d] = ofReceivers[proposers.partner[entries[d]]] = ALWAYS;
  }
  return outlookByRole(market, ofProposers, ofReceivers);
}

/**
 * A summary of the walk's groups of each size. Among the full groups of one size, whoever is hired in the first and
 * the last is hired in all. A proposer who is ever hired is hired in the first group that takes them in, and such a
 * receiver is hired in the last group or is the cutoff of one. Under-filled groups have no such order, so their hires
 * are counted.
 */
function summariesBySize(market: Market, walk: Walk, areFull: boolean, rankOf: Weight): Map<number, Summary> {
  const { rows, columns, sizes, trace } = walk;
  const merits = meritSums(market, trace);
  const ranks = sumsAlong(trace, rankOf);
  let [least, most] = [sizes[0] ?? 0, 0];
  for (let i = 0; i < sizes.length; i++)
    [least, most] = [Math.min(least, sizes[i]), Math.max(most, sizes[i])];
  // By size, from the least. Most groups have one matching, and adding big integers is slow.
  const last = new Int32Array(most - least + 1);
  const lowest = new Float64Array(last.length).fill(Infinity);
  const alone = new Int32Array(last.length);
  const summaries = new Array<Summary | undefined>(last.length).fill(undefined);
  for (let i = 0; i < sizes.length; i++) {
    last[sizes[i] - least] = i;
    if (merits[i] < lowest[sizes[i] - least]) lowest[sizes[i] - least] = merits[i];
  }

  const countAt = counter();
  const isLeft = market.single === 'left';
  sweep(market, mirrored(market, walk), (i, stop) => {
    const size = sizes[i];
    const k = size - least;
    let summary = summaries[k];
    if (!summary) {
      const outlook = areFull ? hiredIn(market, stop.top) : outlookOf(market, [walk], size);
      const sums = { meritSum: lowest[k], rankSum: Infinity };
      summary = summaries[k] = {
        groups: 0,
        count: 0n,
        countIsExact: true,
        size,
        ...sums,
        outlook,
        rows: rows[i],
      };
    } else if (areFull && i === last[k]) widen(summary.outlook, hiredIn(market, stop.top));
    else if (areFull) {
      const { left, right } = summary.outlook;
      for (; summary.rows < rows[i]; summary.rows++) {
        if (stop.top[summary.rows] !== NONE) (isLeft ? left : right)[summary.rows] ||= SOMETIMES;
      }
      (isLeft ? right : left)[columns[i] - 1] ||= SOMETIMES;
    }

    summary.groups++;
    if (stop.moving.size === 0) alone[k]++;
    else {
      const { count, countIsExact } = countAt(stop);
      summary.count += count;
      summary.countIsExact &&= countIsExact;
    }
    if (merits[i] !== lowest[k]) return;
    summary.rankSum = Math.min(summary.rankSum, ranks[i] + descend(market, stop.poset()).rankSum);
  });
  const found = summaries.filter((summary) => summary !== undefined);
  return new Map(
    found.map((each) => [each.size, { ...each, count: each.count + BigInt(alone[each.size - least]) }]),
  );
}

/** Adds groups with fewer pairs, which leave the recommended matching as it is. */
function absorb(summary: Summary | undefined, smaller: Summary | undefined): Summary | undefined {
  if (!summary || !smaller) return summary ?? smaller;
  summary.groups += smaller.groups;
  summary.count += smaller.count;
  summary.countIsExact &&= smaller.countIsExact;
  widen(summary.outlook, smaller.outlook);
  return summary;
}

/** No group is larger than the whole market's size. At that size the last matchings may still be lost. */
function saturation(market: Market): number {
  const fixed = market.fixed.length;
  const whole = wholeSize(market) - fixed;
  if (whole === 0) return Math.max(1, fixed);
  const lasting = walkUnderFilled(market, whole + 1).sizes.filter((size) => size === whole);
  return fixed + (lasting.length === walkFull(market, whole, whole).sizes.length ? whole : whole + 1);
}

function extend(ranges: QuotaRanges, from: number, to: number): void {
  const last = ranges.at(-1);
  if (last?.[1] === from - 1) last[1] = to;
  else ranges.push([from, to]);
}

/** One side's people, with the ranges of quotas of each outlook. It is shown one quota after another. */
class OutlookRanges {
  readonly people: LadderPerson[];
  /** Each agent's outlook at the latest quota, and the quota since which that has held. */
  private readonly latest: Uint8Array;
  private readonly since: Int32Array;
  private readonly person: Int32Array;

  constructor(market: Market, side: SideName) {
    this.people = market.roster[side].ids.map((id) => ({ id, sometimes: [], always: [] }));
    this.person = market[side].person;
    this.latest = new Uint8Array(this.person.length).fill(NEVER);
    this.since = new Int32Array(this.person.length);
  }

  show(quota: number, outlook: Uint8Array): void {
    const { latest, since } = this;
    for (let a = 0; a < latest.length; a++) {
      if (outlook[a] === latest[a]) continue;
      const { always, sometimes } = this.people[this.person[a]];
      if (latest[a] !== NEVER) (latest[a] === ALWAYS ? always : sometimes).push([since[a], quota - 1]);
      latest[a] = outlook[a];
      since[a] = quota;
    }
  }

  finish(lastQuota: number): LadderPerson[] {
    this.show(lastQuota + 1, new Uint8Array(this.latest.length).fill(NEVER));
    return this.people;
  }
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
  const [weight, ranks] = [rankWeight(market), new Int32Array(market.left.partner.length)];
  for (let entry = 0; entry < ranks.length; entry++) ranks[entry] = weight(entry);
  const summarise = (walk: Walk, areFull: boolean): Map<number, Summary> =>
    summariesBySize(market, walk, areFull, (entry) => ranks[entry]);
  const rungs: Rung[] = [];
  const addRung = (quota: number, summary: Summary): void => {
    const { groups, count, countIsExact, size, meritSum, rankSum, outlook } = summary;
    rungs.push({ quota, groups, count: String(count), countIsExact, size: size + fixed, meritSum, rankSum });
    for (const side of SIDES) ranges[side].show(quota, outlook[side]);
  };

  // An under-filled group is in the stable set of every quota above its size.
  const waiting = [...summarise(walkUnderFilled(market, Math.max(mostPlaces, 1)), false).values()];
  waiting.sort((a, b) => b.size - a.size);
  let underFilled: Summary | undefined;
  if (fewest === 0) addRung(fixed, summarise(walkEmpty(market), false).get(0)!);
  const stride = Math.ceil(AGENT_QUOTAS_PER_WALK / (market.left.size + market.right.size + 1));
  for (let least = Math.max(fewest, 1); least <= mostPlaces; least += stride) {
    const most = Math.min(mostPlaces, least + stride - 1);
    const full = summarise(walkFull(market, least, most), true);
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
  const joined = (side: SideName, p: number, outlook: 'sometimes' | 'always'): QuotaRanges => {
    const ranges: QuotaRanges = [];
    for (const part of ordered) for (const [lo, hi] of part.people[side][p][outlook]) extend(ranges, lo, hi);
    return ranges;
  };
  const peopleOf = (side: SideName): LadderPerson[] =>
    first.people[side].map(({ id }, p) => ({
      id,
      sometimes: joined(side, p, 'sometimes'),
      always: joined(side, p, 'always'),
    }));
  return {
    from: first.from,
    to: last.to,
    saturatesAt: first.saturatesAt,
    rungs: ordered.flatMap(({ rungs }) => rungs),
    people: { left: peopleOf('left'), right: peopleOf('right') },
  };
}
