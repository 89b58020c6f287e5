/** What the groups of one walk come to, size by size. */
import { type Market, NONE } from '../market/market.js';
import { ALWAYS, type Outlook, SOMETIMES } from '../market/result.js';
import { SIDES } from '../market/roster.js';
import { counter } from './count.js';
import { descend, meritSums, type Weight } from './optimum.js';
import { outlookByRole, outlookOf } from './outlook.js';
import { rolesOf } from './roles.js';
import { mirrored, sweep } from './tour.js';
import { sumsAlong } from './trace.js';
import type { Walk } from './walk.js';

/** What a rung needs of some groups. */
export interface Summary {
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
    // What both say stays, and any difference gives SOMETIMES. A branch here would be mispredicted half the time.
    for (let a = 0; a < these.length; a++) {
      const difference = these[a] ^ those[a];
      these[a] = (these[a] & those[a]) | ((difference | (difference >> 1)) & SOMETIMES);
    }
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
export function summariesBySize(
  market: Market,
  walk: Walk,
  areFull: boolean,
  rankOf: Weight,
): Map<number, Summary> {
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
export function absorb(summary: Summary | undefined, smaller: Summary | undefined): Summary | undefined {
  if (!summary || !smaller) return summary ?? smaller;
  summary.groups += smaller.groups;
  summary.count += smaller.count;
  summary.countIsExact &&= smaller.countIsExact;
  widen(summary.outlook, smaller.outlook);
  return summary;
}
