/** The rule of each claim about a stable set. Each ends in PROVED only after its last test. */
import { ALWAYS, type Matching, type Measured, NEVER, SOMETIMES } from '../../market/result.js';
import { oriented } from '../written/index.js';
import { countClosedSets } from './count.js';
import { type Evidence, type Outcome, PROVED, refuted } from './evidence.js';
import { memberOf, timesHired } from './totals.js';

const cellText = (cell: readonly number[]): string => `(${cell.join(', ')})`;

export function allStable(evidence: Evidence): Outcome {
  const refutation = evidence.refutation('stable');
  if (refutation) return refutation;
  const { groups, meritSums, reported, invented } = evidence.known;
  if (invented.length > 0)
    return refuted(`No ${evidence.notion}-stable matching has the cutoffs ${cellText(invented[0].cutoffs)}.`);
  const fixed = evidence.index.written.fixed.length;
  const differs = reported.some(
    (group, i) => group && (group.size !== groups[i].size + fixed || group.meritSum !== meritSums[i]),
  );
  return differs ? refuted("A group's size or meritSum is not as reported.") : PROVED;
}

export function allPairwiseStable(evidence: Evidence): Outcome {
  const refutation = evidence.refutation('pairwise');
  if (refutation) return refutation;
  const [invented] = evidence.known.invented;
  return invented
    ? { status: 'UNKNOWN', reason: `The witness has no group at ${cellText(invented.cutoffs)}.` }
    : PROVED;
}

export function noGroupMissing({ index, known }: Evidence): Outcome {
  const missing = known.groups.find((_, i) => !known.reported[i]);
  if (!missing) return PROVED;
  const cutoffs = cellText(oriented(index, missing.t, missing.s));
  return refuted(`The group at ${cutoffs} is missing.`, memberOf(index, known, missing));
}

/** A derivation has shown each group's rotations to be all that there are. */
export function noMatchingMissing({ known }: Evidence): Outcome {
  return known.groups.length > 0 ? PROVED : { status: 'UNKNOWN', reason: 'The witness has no group.' };
}

function firstRepeat(shown: readonly Measured[]): Matching | undefined {
  const seen = new Map<string, Matching[]>();
  for (const { matching, cutoffs } of shown) {
    let hash = 0;
    for (let d = 0; d < matching.length; d++) hash = (Math.imul(hash, 31) + matching[d]) | 0;
    const key = `${cutoffs.join()} ${hash}`;
    const alike = seen.get(key) ?? [];
    if (alike.some((other) => other.every((e, d) => e === matching[d]))) return matching;
    seen.set(key, [...alike, matching]);
  }
  return undefined;
}

export function count(evidence: Evidence): Outcome {
  const { stableSet, listed } = evidence.answer;
  const repeat = firstRepeat(listed);
  if (repeat) return refuted('A matching is listed twice.', repeat);
  const total = stableSet.groups.reduce((sum, group) => sum + group.count, 0n);
  if (
    total !== stableSet.count ||
    stableSet.countIsExact !== stableSet.groups.every((group) => group.countIsExact)
  )
    return refuted(`The count is not that of the groups, which add up to ${total}.`);

  const { groups, reported } = evidence.known;
  let doubt: Outcome | undefined;
  for (const [i, group] of reported.entries()) {
    if (!group || groups.length !== stableSet.groups.length)
      return refuted('The groups that were counted are not those of the stable set.');
    const found = countClosedSets(groups[i].poset);
    const { count: said, countIsExact } = group;
    if (said < 0n || (countIsExact && said < found.count) || (found.isExact && said > found.count)) {
      const truth = `${found.isExact ? '' : 'at least '}${found.count}`;
      return refuted(`The group at ${cellText(group.cutoffs)} has ${truth} matchings, and not ${said}.`);
    }
    if (!found.isExact && (countIsExact || said > found.count))
      doubt = {
        status: 'UNKNOWN',
        reason: `The witness does not finish counting the group at ${cellText(group.cutoffs)}.`,
      };
  }
  return doubt ?? PROVED;
}

export function hiringOutlook({ index, answer, known }: Evidence): Outcome {
  const all = known.groups.length;
  const hired = oriented(index, ...timesHired(index, known));
  const sides = oriented(index, index.left, index.right);
  for (const [i, side] of (['left', 'right'] as const).entries()) {
    const said = answer.stableSet.outlook[side];
    if (said.length !== sides[i].size) return refuted('The outlook is not one of this market.');
    // Somebody in a fixed pair is hired in every matching.
    const fixed = new Set(index.written.fixed.map((pair) => pair[i]));
    const times = hired[i].map((count, agent) => (fixed.has(sides[i].person[agent]) ? all : count));
    const agent = times.findIndex(
      (count, a) => said[a] !== (count === 0 ? NEVER : count === all ? ALWAYS : SOMETIMES),
    );
    if (agent < 0) continue;
    const id = index.written[side].ids[sides[i].person[agent]];
    return refuted(`${id} is hired in ${times[agent]} of the ${all} groups, which the outlook contradicts.`);
  }
  return PROVED;
}
