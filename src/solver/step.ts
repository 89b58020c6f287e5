import { eachPair, type Market } from '../market/market.js';
import { type NamedPair, nameOf } from '../market/names.js';
import { type People, personalOutlook } from '../market/report.js';
import { ALWAYS, type Group, type Matching, NEVER, type StableSet, type Step } from '../market/result.js';
import type { SideName } from '../market/roster.js';
import { groupSet } from './groups.js';

/** Compares two stable sets of one market. A group is a tight cell, so equal cutoffs mean equal matchings. */
export function splitStep(from: StableSet<number>, to: StableSet<number>): Step {
  const memberOf = ({ groups }: StableSet): ((group: Group) => boolean) => {
    const cutoffs = new Set(groups.map((group) => group.cutoffs.join()));
    return (group) => cutoffs.has(group.cutoffs.join());
  };
  const [inFrom, inTo] = [memberOf(from), memberOf(to)];
  return {
    from,
    to,
    kept: groupSet(from.groups.filter(inTo)),
    lost: groupSet(from.groups.filter((group) => !inTo(group))),
    gained: groupSet(to.groups.filter((group) => !inFrom(group))),
  };
}

export interface LossReason {
  readonly kind: 'over-quota' | 'free-pair';
  /** For `free-pair`: the best left person who has a free seat for somebody with one, and their choice among those. */
  readonly pair: NamedPair | null;
  readonly reason: string;
}

/** Why a matching that a step loses is not stable at the new quota. */
export function lossReason(market: Market, matching: Matching, newQuota: number): LossReason {
  const { left, right } = market;
  const [leftFree, rightFree] = [left.capacity.slice(), right.capacity.slice()];
  let size = market.fixed.length;
  eachPair(market, matching, (d, e) => {
    leftFree[d]--;
    rightFree[e]--;
    size++;
  });
  if (size > newQuota) {
    return {
      kind: 'over-quota',
      pair: null,
      reason: `It has ${size} pairs, and the quota is now ${newQuota}.`,
    };
  }
  for (let d = 0; d < left.size && size < newQuota; d++) {
    for (let k = left.start[d]; leftFree[d] > 0 && k < left.start[d + 1]; k++) {
      if (rightFree[left.partner[k]] <= 0) continue;
      const pair = [nameOf(market, 'left', d), nameOf(market, 'right', left.partner[k])] as const;
      const reason = `${pair[0]} and ${pair[1]} both have room and can be paired, and there is now a place for them.`;
      return { kind: 'free-pair', pair, reason };
    }
  }
  throw new Error(`The matching is not lost at quota ${newQuota}.`);
}

export interface OutlookChanges {
  readonly entersAlways: People;
  readonly leavesAlways: People;
  readonly entersNever: People;
  readonly leavesNever: People;
}

export function outlookChanges(market: Market, { from, to }: Step): OutlookChanges {
  const onlyIn = (these: StableSet, those: StableSet, outlook: number): People => {
    const of = (side: SideName): string[] => {
      const here = personalOutlook(market, these.outlook, side);
      const there = personalOutlook(market, those.outlook, side);
      return market.roster[side].ids.filter((_, p) => here[p] === outlook && there[p] !== outlook);
    };
    return { left: of('left'), right: of('right') };
  };
  return {
    entersAlways: onlyIn(to, from, ALWAYS),
    leavesAlways: onlyIn(from, to, ALWAYS),
    entersNever: onlyIn(to, from, NEVER),
    leavesNever: onlyIn(from, to, NEVER),
  };
}
