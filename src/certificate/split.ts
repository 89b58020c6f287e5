/** Holds what is said of a change of quota to its two stable sets. */
import { type Market, NONE } from '../market/market.js';
import type { NamedPair } from '../market/names.js';
import { type People, personalOutlook } from '../market/report.js';
import {
  ALWAYS,
  type Group,
  type GroupSet,
  type Matching,
  type Measured,
  NEVER,
  type StableSet,
  type Step,
} from '../market/result.js';
import type { Witness } from '../market/witness.js';
import { cellText } from '../smt/tally.js';
import { asWritten } from './as-written.js';
import { idsOf } from './written/index.js';

export const PARTS = ['kept', 'lost', 'gained'] as const;
type Part = (typeof PARTS)[number];

export interface LossClaim {
  readonly kind: 'over-quota' | 'free-pair';
  readonly pair: NamedPair | null;
}

export type ChangesClaim = Readonly<
  Record<'entersAlways' | 'leavesAlways' | 'entersNever' | 'leavesNever', People>
>;

export interface StepEvidence {
  readonly witnesses: { readonly from: Witness; readonly to: Witness };
  /** The matchings shown. */
  readonly listed: Readonly<Record<Part, readonly Measured[]>>;
  /** One for each of `listed.lost`. */
  readonly reasons?: readonly LossClaim[];
  readonly changes?: ChangesClaim;
}

export interface Mismatch {
  readonly reason: string;
  readonly counterexample?: Matching;
}

const groupText = ({ cutoffs, size, meritSum, count, countIsExact }: Group): string =>
  [cellText(cutoffs), size, meritSum, count, countIsExact].join();

function groupsOf({ from, to }: Step, part: Part): Group[] {
  const [own, other] = part === 'gained' ? [to, from] : [from, to];
  const inOther = new Set(other.groups.map(({ cutoffs }) => cellText(cutoffs)));
  return own.groups.filter(({ cutoffs }) => inOther.has(cellText(cutoffs)) === (part === 'kept'));
}

function setMismatch(part: Part, claimed: GroupSet, groups: readonly Group[]): Mismatch | null {
  const [said, actual] = [claimed.groups.map(groupText), groups.map(groupText)];
  const k = actual.findIndex((text, i) => text !== said[i]);
  if (k >= 0) {
    return {
      reason: `The group with cutoffs ${cellText(groups[k].cutoffs)} is ${part}, and not so reported.`,
    };
  }
  if (said.length > actual.length) {
    return {
      reason: `The group with cutoffs ${cellText(claimed.groups[actual.length].cutoffs)} is not ${part}.`,
    };
  }
  const count = groups.reduce((sum, group) => sum + group.count, 0n);
  const isExact = groups.every((group) => group.countIsExact);
  if (count === claimed.count && isExact === claimed.countIsExact) return null;
  return { reason: `The ${part} groups hold ${isExact ? 'exactly' : 'at least'} ${count} matchings.` };
}

/** Whether two people are an acceptable pair, and each has a free seat. */
function areFree(market: Market, matching: Matching, pair: NamedPair): boolean {
  const { index } = asWritten(market);
  const { start, partner } = index.left;
  const free = index.right.capacity.slice();
  for (const e of matching) if (e !== NONE) free[e]--;
  const isPair = (d: number, e: number): boolean => idsOf(index, d, e).every((id, side) => id === pair[side]);
  return matching.some(
    (taken, d) =>
      taken === NONE && partner.subarray(start[d], start[d + 1]).some((e) => free[e] > 0 && isPair(d, e)),
  );
}

function explainsLoss(
  market: Market,
  { matching, size }: Measured,
  quota: number,
  claim?: LossClaim,
): boolean {
  if (claim?.kind === 'over-quota') return size > quota && claim.pair === null;
  return (
    claim?.kind === 'free-pair' &&
    size < quota &&
    claim.pair !== null &&
    areFree(market, matching, claim.pair)
  );
}

/** What is wrong with one part, given that both stable sets and the measures of the listed matchings are right. */
export function partMismatch(
  market: Market,
  step: Step,
  { listed, reasons }: StepEvidence,
  part: Part,
): Mismatch | null {
  const groups = groupsOf(step, part);
  const mismatch = setMismatch(part, step[part], groups);
  if (mismatch) return mismatch;
  const cutoffs = new Set(groups.map((group) => cellText(group.cutoffs)));
  const stray = listed[part].find((shown) => !cutoffs.has(cellText(shown.cutoffs)));
  if (stray) return { reason: `A matching shown as ${part} is not.`, counterexample: stray.matching };
  if (part !== 'lost' || !reasons) return null;
  if (reasons.length > listed.lost.length)
    return { reason: 'There are more reasons than lost matchings shown.' };
  const unexplained = listed.lost.find(
    (shown, k) => !explainsLoss(market, shown, step.to.quota, reasons.at(k)),
  );
  return unexplained
    ? {
        reason: 'The reason given for the loss of a matching does not hold.',
        counterexample: unexplained.matching,
      }
    : null;
}

export function changesMismatch(market: Market, { from, to }: Step, changes: ChangesClaim): Mismatch | null {
  const cases: [keyof ChangesClaim, StableSet, StableSet, number][] = [
    ['entersAlways', to, from, ALWAYS],
    ['leavesAlways', from, to, ALWAYS],
    ['entersNever', to, from, NEVER],
    ['leavesNever', from, to, NEVER],
  ];
  for (const [key, withIt, without, outlook] of cases) {
    for (const side of ['left', 'right'] as const) {
      const [has, had] = [withIt, without].map((stableSet) =>
        personalOutlook(market, stableSet.outlook, side),
      );
      const ids = market.roster[side].ids.filter((_, p) => has[p] === outlook && had[p] !== outlook);
      const said = changes[key][side];
      if (ids.length !== said.length || ids.some((id, k) => id !== said[k])) {
        return { reason: `${key}.${side} is not what the two outlooks give.` };
      }
    }
  }
  return null;
}
