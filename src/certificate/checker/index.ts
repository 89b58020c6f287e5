import type { Market } from '../../market/market.js';
import type { Answer, Group, Matching } from '../../market/result.js';
import type { Witness } from '../../market/witness.js';
import { type ClaimStatus, SOLVE_CLAIMS, type SolveClaimName } from '../claim.js';
import { derive } from './derive.js';
import { Rejection } from './rules.js';
import { checkShown } from './shown.js';
import { LEANS_ON } from './theorems.js';
import { checkCount, checkOutlook, checkRecommended, type Objection } from './totals.js';

export const CHECKER_VERSION = '1';

export interface Finding {
  readonly name: SolveClaimName;
  readonly status: ClaimStatus;
  readonly leansOn: readonly string[];
  /** Claims that one pass proves together each show that pass's time. */
  readonly milliseconds: number;
  readonly reason?: string;
  readonly counterexample?: Matching;
}

const sameMatching = (a: Matching, b: Matching): boolean => a.every((e, d) => e === b[d]);

/**
 * Holds an answer to its witness, and trusts neither. What the confirmed steps contradict is REFUTED. What
 * rests on a step that breaks a rule is UNKNOWN.
 */
export function checkAnswer(market: Market, { stableSet, listed }: Answer, witness: Witness): Finding[] {
  const { quota, recommended } = stableSet;
  const objections = new Map<SolveClaimName, Objection>();
  const times = new Map<SolveClaimName, number>();
  const object = (name: SolveClaimName, objection: Objection): void => {
    if (objection && objections.get(name)?.status !== 'REFUTED') objections.set(name, objection);
  };
  const refute = (name: SolveClaimName, reason: string, counterexample?: Matching): void =>
    object(name, { status: 'REFUTED', reason, counterexample });

  /** Runs a pass that `names` rest on, and charges its time to `charged`. */
  function pass<T>(names: readonly SolveClaimName[], steps: () => T, charged = names): T | undefined {
    const began = performance.now();
    try {
      return steps();
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      for (const name of names) object(name, { status: 'UNKNOWN', reason: error.message });
      return undefined;
    } finally {
      for (const name of charged) times.set(name, (times.get(name) ?? 0) + performance.now() - began);
    }
  }

  pass(['cutoff-stable', 'pairwise-stable', 'maximal-pairs'], () => {
    const seen = new Map<string, Matching[]>();
    for (const shown of [recommended, ...listed]) {
      checkShown(market, quota, shown, (name, reason) => {
        refute(name, reason, shown.matching);
        if (shown === recommended && name === 'cutoff-stable') refute('recommended', reason, shown.matching);
      });
    }
    for (const { matching, cutoffs } of listed) {
      const key = `${cutoffs.join()} ${matching.reduce((hash, e) => Math.imul(hash, 31) + e, 0)}`;
      const alike = seen.get(key) ?? [];
      if (alike.some((other) => sameMatching(other, matching)))
        refute('count', 'A matching is listed twice.', matching);
      seen.set(key, [...alike, matching]);
    }
  });

  const unmet = new Map(stableSet.groups.map((group) => [group.cutoffs.join(), group]));
  if (unmet.size < stableSet.groups.length) refute('count', 'A group is reported twice.');
  const reported: Group[] = [];
  const derivation = pass(
    SOLVE_CLAIMS.filter((name) => name !== 'maximal-pairs'),
    () =>
      derive(market, quota, witness, (cutoffs, member) => {
        const group = unmet.get(cutoffs.join());
        unmet.delete(cutoffs.join());
        if (group) reported.push(group);
        else if (!objections.has('no-group-missing')) {
          refute('no-group-missing', `The group at (${cutoffs.join(', ')}) is missing.`, member());
        }
      }),
    ['cutoff-stable', 'pairwise-stable', 'no-group-missing', 'no-matching-missing'],
  );

  if (derivation) {
    for (const key of unmet.keys()) {
      refute('cutoff-stable', `No stable matching has the cutoffs (${key}).`);
      object('pairwise-stable', { status: 'UNKNOWN', reason: `The witness has no group at (${key}).` });
    }
    if (unmet.size > 0 || reported.length < derivation.groups.length) {
      refute('count', 'The groups that were counted are not those of the stable set.');
    } else {
      const differs = derivation.groups.some(
        ({ size, meritSum }, i) => size !== reported[i].size || meritSum !== reported[i].meritSum,
      );
      if (differs) refute('cutoff-stable', "A group's size or meritSum is not as reported.");
      pass(['count'], () => object('count', checkCount(stableSet, derivation, reported)));
    }
    pass(['hiring-outlook'], () => object('hiring-outlook', checkOutlook(market, stableSet, derivation)));
    pass(['recommended'], () => object('recommended', checkRecommended(market, stableSet, derivation)));
  }

  return SOLVE_CLAIMS.map((name) => ({
    name,
    status: 'PROVED',
    leansOn: LEANS_ON[name],
    milliseconds: Math.round(times.get(name) ?? 0),
    ...objections.get(name),
  }));
}
