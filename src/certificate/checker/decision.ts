/** The rule of each claim that one matching is the best. Flows prove them, so nothing is searched for. */
import type { Objective } from '../../market/objectives.js';
import type { Measured } from '../../market/result.js';
import type { PersonPair } from '../../market/roster.js';
import type { WitnessedCut } from '../../market/witness.js';
import { type Index, oriented } from '../written/index.js';
import { examine } from '../written/matching.js';
import { demand } from './demands.js';
import type { Derived } from './derive.js';
import { type Evidence, type Outcome, PROVED, refuted } from './evidence.js';
import { boundOf, type Cost } from './flow.js';
import type { Poset } from './rotations.js';
import { costsOf, memberOf } from './totals.js';

/** Why a matching was taken. `given` is somebody's own choice, of which only its stability is claimed. */
export type Basis<Pair = PersonPair> =
  | { readonly basis: 'recommended' | 'given' }
  | { readonly basis: 'objective'; readonly objective: Objective }
  | { readonly basis: 'least-disruption'; readonly current: readonly Pair[]; readonly kept: number };

/** The matching that is used. The cuts are the witness that it is the best for its basis. */
export type Decision = Basis & { readonly chosen: Measured; readonly cuts: readonly WitnessedCut[] };

const rankCost =
  ({ left, right }: Index): Cost =>
  (k) =>
    left.place[k] + right.place[left.twin[k]];

interface Contest {
  readonly cost: Cost;
  /** What no matching may cost less than, if that is not what the chosen one costs. */
  readonly least?: number;
  /** What a cheaper one has, in words. */
  readonly better: string;
  /** Whether a lower meritSum wins before the cost is looked at. */
  readonly meritFirst?: boolean;
}

/** None for what is no matching, which is refuted before it is costed. */
function entriesOf({ index }: Evidence, { matching }: Measured): Int32Array {
  const examined = examine(index, matching);
  return typeof examined === 'string' ? new Int32Array(0) : examined.entries();
}

/** That `chosen` is stable and has the most pairs, and that no matching with as many beats it. */
function wins(
  evidence: Evidence,
  chosen: Measured,
  cuts: readonly WitnessedCut[],
  contest: Contest,
): Outcome {
  const refutation = evidence.refutation('stable', [chosen]);
  if (refutation) return refutation;
  const { index, known } = evidence;
  const size = chosen.size - index.written.fixed.length;
  const beaten = (i: number, how: string, rotations?: readonly number[]): Outcome =>
    refuted(`A stable matching has ${how}.`, memberOf(index, known, known.groups[i], rotations));
  const fuller = known.groups.findIndex((group) => group.size > size);
  if (fuller >= 0) return beaten(fuller, 'more pairs');

  const least = contest.least ?? entriesOf(evidence, chosen).reduce((sum, k) => sum + contest.cost(k), 0);
  const isRival = (group: Derived, i: number): boolean =>
    group.size === size && !(contest.meritFirst && known.meritSums[i] > chosen.meritSum);
  const groups = known.groups.slice(0, known.groups.findLastIndex(isRival) + 1);
  const costs = costsOf({ ...known, groups }, contest.cost);
  const cutOf = new Map(cuts.map((cut) => [cut.poset, cut]));
  const bounds = new Map<Poset, ReturnType<typeof boundOf>>();
  let isBounded = true;
  for (const [i, group] of groups.entries()) {
    if (!isRival(group, i)) continue;
    const { poset } = group;
    if (contest.meritFirst && known.meritSums[i] < chosen.meritSum) return beaten(i, 'a lower meritSum');
    const cut = cutOf.get(poset.id) ?? { cheapest: [], flow: [] };
    const added = bounds.get(poset) ?? boundOf(poset, contest.cost, cut);
    bounds.set(poset, added);
    if (costs[i] + added.attained < least) return beaten(i, contest.better, cut.cheapest);
    isBounded &&= costs[i] + added.bound >= least;
  }
  demand(isBounded, 'flow-tight');
  return PROVED;
}

export function recommended(evidence: Evidence, chosen = evidence.answer.stableSet.recommended): Outcome {
  const contest = { cost: rankCost(evidence.index), better: 'a lower rankSum', meritFirst: true };
  return wins(evidence, chosen, evidence.witness.cuts, contest);
}

export function inStableSet(evidence: Evidence, { basis, chosen }: Decision): Outcome {
  const { matching } = evidence.answer.stableSet.recommended;
  const refutation = evidence.refutation('stable', [chosen]) ?? evidence.refutation('maximalPairs', [chosen]);
  if (refutation) return refutation;
  if (basis === 'recommended' && !chosen.matching.every((e, d) => e === matching[d]))
    return refuted('The decision is not the recommended matching.', chosen.matching);
  return PROVED;
}

export function bestFor(evidence: Evidence, { chosen, cuts }: Decision, objective: Objective): Outcome {
  if (objective === 'recommended') return recommended(evidence, chosen);
  const { index } = evidence;
  const { left, right } = index;
  const [ofLeft, ofRight] = oriented<Cost>(
    index,
    (k) => left.place[k],
    (k) => right.place[left.twin[k]],
  );
  if (objective !== 'worst-rank') {
    const cost = { 'rank-sum': rankCost(index), 'best-for-left': ofLeft, 'best-for-right': ofRight }[
      objective
    ];
    return wins(evidence, chosen, cuts, { cost, better: 'a lower sum of places' });
  }
  // None is better if every matching has a pair with a place as bad as this one's worst.
  const worse: Cost = (k) => Math.max(ofLeft(k), ofRight(k));
  const worst = entriesOf(evidence, chosen).reduce((most, k) => Math.max(most, worse(k)), 0);
  const cost: Cost = (k) => (worse(k) >= worst ? 1 : 0);
  return wins(evidence, chosen, cuts, { cost, least: Math.min(1, worst), better: 'a better worst place' });
}

export function leastDisruptive(
  evidence: Evidence,
  { chosen, cuts, current, kept }: Extract<Decision, { basis: 'least-disruption' }>,
): Outcome {
  const { index } = evidence;
  const { left, right, written } = index;
  const keyOf = ([p, q]: PersonPair): number => p * written.right.ids.length + q;
  const together = new Set(current.map(keyOf));
  const isNew: Cost = (k) => {
    const pair = oriented(index, left.person[right.partner[left.twin[k]]], right.person[left.partner[k]]);
    return together.has(keyOf(pair)) ? 0 : 1;
  };
  const outcome = wins(evidence, chosen, cuts, { cost: isNew, better: 'more of the current pairs' });
  if (outcome.status !== 'PROVED') return outcome;
  const keptFixed = written.fixed.filter((pair) => together.has(keyOf(pair)));
  const truth = keptFixed.length + entriesOf(evidence, chosen).filter((k) => !isNew(k)).length;
  return truth === kept
    ? PROVED
    : refuted(`The decision keeps ${truth} of the current pairs, and not ${kept}.`);
}
