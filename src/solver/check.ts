import { type Market, NONE } from '../market/market.js';
import { type NamedPair, nameOf } from '../market/names.js';
import { checkQuota } from '../market/quota.js';
import type { Cell, Matching, Notion } from '../market/result.js';
import type { PersonPair, SideName } from '../market/roster.js';
import { counted } from '../market/wording.js';
import {
  blocksCutoff,
  blocksPairwise,
  eachWishingPair,
  otherSide,
  type Situation,
  situationOf,
  takeFreePlace,
} from './blocking.js';
import { type Page, pageFilter } from './page.js';

/** A reason why a matching is not feasible. */
export interface Fault {
  readonly kind: 'over-quota' | 'ineligible' | 'unacceptable';
  readonly pair: NamedPair | null;
  readonly reason: string;
}

export interface BlockingPair {
  readonly pair: NamedPair;
  readonly notion: Notion;
  readonly reason: string;
}

export interface CheckReport {
  readonly quota: number;
  readonly size: number;
  readonly cutoffs: Cell;
  readonly feasible: boolean;
  readonly cutoffStable: boolean;
  readonly pairwiseStable: boolean;
  readonly summary: string;
  readonly faultCount: number;
  readonly faults: readonly Fault[];
  /** Pairs of people, whatever their seats. Those who block pairwise stability block cutoff stability too. */
  readonly blockingCount: Readonly<Record<Notion, number>>;
  /** A page of those who block cutoff stability, then a page of those who block pairwise stability. */
  readonly blocking: readonly BlockingPair[];
}

/** The page applies to the faults and to each notion's blocking pairs. */
export interface CheckOptions extends Page {
  /** Lists this notion's blocking pairs alone. Both notions are still judged. */
  readonly notion?: Notion;
  /** Further pairs, which hold an ineligible person. They count towards the size, and nothing else. */
  readonly barred?: readonly PersonPair[];
}

const pairOf = (market: Market, d: number, e: number): NamedPair => [
  nameOf(market, 'left', d),
  nameOf(market, 'right', e),
];

function hasListed(market: Market, side: SideName, agent: number, other: number): boolean {
  const { start, choices } = market.roster[side];
  const p = market[side].person[agent];
  return choices.subarray(start[p], start[p + 1]).includes(market[otherSide(side)].person[other]);
}

function unacceptableFault(market: Market, d: number, e: number): Fault {
  const pair = pairOf(market, d, e);
  let cause = 'neither listed the other';
  if (hasListed(market, 'left', d, e)) cause = `${pair[1]} did not list ${pair[0]}`;
  if (hasListed(market, 'right', e, d)) cause = `${pair[0]} did not list ${pair[1]}`;
  return { kind: 'unacceptable', pair, reason: `${pair[0]} and ${pair[1]} cannot be a pair: ${cause}.` };
}

function ineligibleFault({ roster: { left, right } }: Market, [p, q]: PersonPair): Fault {
  const pair = [left.ids[p], right.ids[q]] as const;
  let cause = 'neither is eligible';
  if (left.eligible[p]) cause = `${pair[1]} is not eligible`;
  if (right.eligible[q]) cause = `${pair[0]} is not eligible`;
  return { kind: 'ineligible', pair, reason: `${pair[0]} and ${pair[1]} cannot be a pair: ${cause}.` };
}

function wishOf(market: Market, situation: Situation, side: SideName, agent: number, other: number): string {
  const [name, wished] = [nameOf(market, side, agent), nameOf(market, otherSide(side), other)];
  const partner = situation[side].partner[agent];
  if (partner !== NONE) return `${name} prefers ${wished} to ${nameOf(market, otherSide(side), partner)}`;
  const hasSeats = market.roster[side].capacity[market[side].person[agent]] > 1;
  return `${name} ${hasSeats ? 'has a free seat' : 'is not hired'} and accepts ${wished}`;
}

/** Why the institution cannot turn down two agents who wish for each other. */
function groundsOf(market: Market, situation: Situation, notion: Notion, d: number, e: number): string {
  if (takeFreePlace(situation, d, e)) return 'The quota has a place left for them.';
  const outranks = (side: SideName, agent: number, other: number): string[] => {
    if (situation[side].partner[agent] !== NONE) return [];
    const [rival, role] =
      notion === 'cutoff'
        ? [situation[side].cutoff - 1, `who is hired on the ${market.roster.reading.sides[side]} side`]
        : [situation[otherSide(side)].partner[other], 'who would be replaced'];
    return [`In merit ${nameOf(market, side, agent)} outranks ${nameOf(market, side, rival)}, ${role}.`];
  };
  return [...outranks('left', d, e), ...outranks('right', e, d)].join(' ') || 'Both are hired.';
}

function blockingPair(
  market: Market,
  situation: Situation,
  notion: Notion,
  d: number,
  e: number,
): BlockingPair {
  const wishes = `${wishOf(market, situation, 'left', d, e)}; ${wishOf(market, situation, 'right', e, d)}.`;
  return {
    pair: pairOf(market, d, e),
    notion,
    reason: `${wishes} ${groundsOf(market, situation, notion, d, e)}`,
  };
}

function summaryOf(faultCount: number, barred: number, { cutoff, pairwise }: Record<Notion, number>): string {
  const infeasible = 'The matching is not feasible, so it is stable under neither notion.';
  if (barred > 0) {
    return `${infeasible} Its cutoffs and blocking pairs are those that it has without the ${counted(barred, 'pair')} with somebody who is not eligible.`;
  }
  if (faultCount > 0) return infeasible;
  if (cutoff === 0) return 'The matching is cutoff-stable, and so pairwise-stable too.';
  const blockers = counted(cutoff, 'blocking pair');
  if (pairwise === 0) return `The matching is pairwise-stable, but not cutoff-stable: it has ${blockers}.`;
  return `The matching is stable under neither notion: it has ${blockers} under cutoff stability, and ${counted(pairwise, 'blocking pair')} under pairwise stability.`;
}

/** Judges any matching under both notions, in time linear in the acceptable pairs. */
export function checkMatching(
  market: Market,
  quota: number,
  matching: Matching,
  options: CheckOptions = {},
): CheckReport {
  const onPage = pageFilter(options);
  quota = checkQuota(quota, 'quota');
  const situation = situationOf(market, quota, matching);
  const { cutoffs, unacceptable } = situation;
  const { barred = [] } = options;
  const size = situation.size + barred.length;

  const faults: Fault[] = [];
  let faultCount = 0;
  if (size > quota && onPage(faultCount++)) {
    const reason = `The matching has ${counted(size, 'pair')}, and the quota is ${quota}.`;
    faults.push({ kind: 'over-quota', pair: null, reason });
  }
  for (const pair of barred) if (onPage(faultCount++)) faults.push(ineligibleFault(market, pair));
  for (const [d, e] of unacceptable) if (onPage(faultCount++)) faults.push(unacceptableFault(market, d, e));

  const blockingCount = { cutoff: 0, pairwise: 0 };
  const blocking: Record<Notion, BlockingPair[]> = { cutoff: [], pairwise: [] };
  const recorder = (notion: Notion): ((d: number, e: number) => void) => {
    // A person's seats are consecutive, so the latest left person to block with each right one is enough.
    const latest = new Int32Array(market.roster.right.ids.length).fill(NONE);
    const isListed = (options.notion ?? notion) === notion;
    return (d, e) => {
      if (latest[market.right.person[e]] === market.left.person[d]) return;
      latest[market.right.person[e]] = market.left.person[d];
      if (onPage(blockingCount[notion]++) && isListed) {
        blocking[notion].push(blockingPair(market, situation, notion, d, e));
      }
    };
  };
  const [recordCutoff, recordPairwise] = [recorder('cutoff'), recorder('pairwise')];
  eachWishingPair(market, situation, (d, e) => {
    if (blocksCutoff(situation, d, e)) recordCutoff(d, e);
    if (blocksPairwise(situation, d, e)) recordPairwise(d, e);
  });

  const feasible = faultCount === 0;
  return {
    quota,
    size,
    cutoffs,
    feasible,
    cutoffStable: feasible && blockingCount.cutoff === 0,
    pairwiseStable: feasible && blockingCount.pairwise === 0,
    summary: summaryOf(faultCount, barred.length, blockingCount),
    faultCount,
    faults,
    blockingCount,
    blocking: blocking.cutoff.concat(blocking.pairwise),
  };
}
