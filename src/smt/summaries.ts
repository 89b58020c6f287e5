/** The count, the outlook and the recommendation, read off groups that Z3 has established. */
import { eachPair, type Market } from '../market/market.js';
import { nameOf } from '../market/names.js';
import { ALWAYS, type Answer, NEVER, type Outlook, SOMETIMES, type StableSet } from '../market/result.js';
import { countMembers, type Description, firstMemberNotIn, memberOf } from './description.js';
import type { Findings } from './findings.js';
import { Formula } from './formula.js';
import { cheaperThan } from './membership.js';
import type { Established } from './prove-groups.js';
import { notionsAt, type Stability } from './stability.js';
import { cellText, firstRepeat, matchingKey, type Tally } from './tally.js';
import type { Ask } from './z3.js';

const WHOLE_SET_CLAIMS = [
  'no-group-missing',
  'no-matching-missing',
  'count',
  'hiring-outlook',
  'maximal-pairs',
  'recommended',
] as const;
type AnswerClaim = `${Stability}-stable` | (typeof WHOLE_SET_CLAIMS)[number];
export type AnswerFindings = Findings<AnswerClaim>;

export function stableClaims(quota: number | null): AnswerClaim[] {
  return notionsAt(quota).map((notion) => `${notion}-stable` as const);
}

export function answerClaims(quota: number | null): AnswerClaim[] {
  return [...stableClaims(quota), ...WHOLE_SET_CLAIMS];
}

function fits({ count, countIsExact }: { count: bigint; countIsExact: boolean }, actual: bigint): boolean {
  return countIsExact ? count === actual : count >= 0n && count <= actual;
}

/** Holds one group's size, meritSum and count against its parts. Returns the true count, if it can be had. */
export function compareGroup(
  findings: AnswerFindings,
  market: Market,
  { stableSet, listed }: Answer<number | null>,
  { group, unstable, undescribed }: Established,
  parts: readonly Description[],
): bigint | null {
  const title = `The group with cutoffs ${cellText(group.cutoffs)}`;
  for (const { tally, base } of parts) {
    if (tally.size !== group.size) {
      findings.refute('count', `${title} has ${tally.size} pairs a matching, not ${group.size}.`, base);
    }
    if (tally.meritSum !== group.meritSum) {
      findings.refute(
        'recommended',
        `${title} has a meritSum of ${tally.meritSum}, not ${group.meritSum}.`,
        base,
      );
    }
  }

  let count = 0n;
  for (const part of parts) {
    const members = countMembers(part);
    if (members === null) {
      findings.doubt('count', `${title} has too many rotations to count without the checker's witness.`);
      return null;
    }
    count += members;
  }
  if (count > 0n && fits(group, count)) return count;

  const reason = `${title} has ${count} stable matchings, not ${group.count}.`;
  findings.refute('count', reason);
  if (count === 0n || group.count > count) {
    const [notion, ...weaker] = notionsAt(stableSet.quota);
    if (unstable?.[notion])
      findings.refute(`${notion}-stable`, `${reason} ${unstable[notion]}`, unstable.matching);
    else findings.refute(`${notion}-stable`, reason);
    for (const other of weaker) findings.doubt(`${other}-stable`, reason);
    return count;
  }
  let missing = undescribed ?? undefined;
  const shown = listed.filter(({ cutoffs }) => cellText(cutoffs) === cellText(group.cutoffs));
  if (shown.length >= group.count) {
    const keys = new Set(shown.map(({ matching }) => matchingKey(matching)));
    for (const part of parts) missing = firstMemberNotIn(market, part, keys) ?? missing;
  }
  findings.refute('no-matching-missing', reason, missing);
  return count;
}

/** Nothing may be counted twice. */
export function compareRepeats(
  findings: AnswerFindings,
  { stableSet: { groups }, listed }: Answer<number | null>,
): void {
  groups.slice(1).forEach(({ cutoffs: [t, s] }, k) => {
    const before = groups[k].cutoffs;
    if ((t - before[0] || s - before[1]) > 0) return;
    findings.refute('count', `The group with cutoffs ${cellText([t, s])} is repeated or out of order.`);
  });
  const repeat = firstRepeat(listed.map(({ matching }) => matching));
  if (repeat) {
    const reason = `Listed matchings ${repeat[0] + 1} and ${repeat[1] + 1} are the same.`;
    findings.refute('count', reason, listed[repeat[0]].matching);
  }
}

export function compareCount(
  findings: AnswerFindings,
  stableSet: StableSet<number | null>,
  count: bigint,
): void {
  if (!fits(stableSet, count))
    findings.refute('count', `There are ${count} stable matchings, not ${stableSet.count}.`);
}

/** By agent, 1 for those whom a part hires: in all its matchings, those of its base and of the fixed pairs. */
function hiredBy(market: Market, { base }: Description): Outlook {
  const hired = { left: new Uint8Array(market.left.size), right: new Uint8Array(market.right.size) };
  const hire = (d: number, e: number): void => void (hired.left[d] = hired.right[e] = 1);
  eachPair(market, base, hire);
  for (const [d, e] of market.fixed) hire(d, e);
  return hired;
}

export function compareOutlook(
  findings: AnswerFindings,
  market: Market,
  outlook: Outlook,
  parts: readonly Description[],
): void {
  const hiredIn = { left: new Int32Array(market.left.size), right: new Int32Array(market.right.size) };
  for (const part of parts) {
    const hired = hiredBy(market, part);
    for (const side of ['left', 'right'] as const)
      hired[side].forEach((is, agent) => (hiredIn[side][agent] += is));
  }
  const words = { [NEVER]: 'none', [SOMETIMES]: 'some but not all', [ALWAYS]: 'all' };
  for (const side of ['left', 'right'] as const) {
    if (outlook[side].length !== market[side].size) {
      return findings.refute('hiring-outlook', 'The outlook is not one of this market.');
    }
    for (const [agent, times] of hiredIn[side].entries()) {
      const actual = times === 0 ? NEVER : times === parts.length ? ALWAYS : SOMETIMES;
      const claimed = outlook[side][agent];
      if (claimed === actual) continue;
      const hires = (part: Description): boolean => hiredBy(market, part)[side][agent] === 1;
      const belying =
        claimed === SOMETIMES ? undefined : parts.find((part) => hires(part) === (claimed === NEVER));
      const reason = `${nameOf(market, side, agent)} is hired in ${words[actual]} of the stable matchings.`;
      return findings.refute('hiring-outlook', reason, belying?.base);
    }
  }
}

/** Below 0 if `a` has more pairs than `b`, or as many and a lower meritSum. */
export function byPairsAndMerit(a: Tally, b: Tally): number {
  return b.size - a.size || a.meritSum - b.meritSum;
}

export async function compareRecommended(
  ask: Ask,
  findings: AnswerFindings,
  market: Market,
  recommended: Tally,
  parts: readonly Description[],
): Promise<void> {
  const [best] = parts.toSorted((a, b) => byPairsAndMerit(a.tally, b.tally));
  if (best && byPairsAndMerit(best.tally, recommended) < 0) {
    const how = best.tally.size > recommended.size ? 'more pairs' : 'as many pairs and a lower meritSum';
    return findings.refute('recommended', `Another stable matching has ${how}.`, best.base);
  }
  const formula = new Formula();
  for (const rival of parts.filter(({ tally }) => byPairsAndMerit(tally, recommended) === 0)) {
    const { applied, assumed } = cheaperThan(formula, rival, recommended.rankSum, 'rival');
    const model = await ask(formula, assumed);
    if (!model) continue;
    const reason = 'Another stable matching has as many pairs, the same meritSum and a lower rankSum.';
    return findings.refute('recommended', reason, memberOf(market, rival, applied.map(model)));
  }
}
