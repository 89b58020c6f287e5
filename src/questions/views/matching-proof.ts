/** A run's certificate is about its recommended matching. Any other matching of its stable set is proved here. */
import type { Certificate } from '../../certificate/claim.js';
import { asGiven } from '../../market/lookup.js';
import type { Objective } from '../../market/objectives.js';
import type { Matching, StableSet } from '../../market/result.js';
import { measure } from '../../solver/measure.js';
import { type Proof, prove, type Reason, type Witnessed, witnessed } from '../decision.js';
import { best, matchingByKey, stableMatching } from './matchings.js';
import { stableSetOf, type ViewSource } from './source.js';

/** A decision that a link can name. `current` is the key of a matching in force, of which it keeps the most. */
export type LinkedDecision =
  { readonly objective: Objective } | { readonly key: string; readonly current?: string };

const witnesses = new WeakMap<StableSet, Witnessed>();

/** By the checker alone, since somebody is waiting. Times are left out, so that every download is the same. */
async function proofOf(source: ViewSource, matching: Matching, reason: Reason): Promise<Proof> {
  const { market } = source;
  const stableSet = stableSetOf(source);
  const solved = witnesses.get(stableSet) ?? witnessed(market, stableSet);
  witnesses.set(stableSet, solved);
  const proof = await prove(market, solved, measure(market, matching), reason, { z3: 'never' });
  const claims = proof.certificate.claims.map((claim) => ({ ...claim, milliseconds: 0 }));
  return { ...proof, certificate: { ...proof.certificate, claims } };
}

export async function decisionCertificate(
  source: ViewSource,
  matching: Matching,
  reason: Reason,
): Promise<Certificate> {
  return (await proofOf(source, matching, reason)).certificate;
}

export function linkedProof(source: ViewSource, linked: LinkedDecision): Promise<Proof> {
  if ('objective' in linked) {
    const { objective } = linked;
    return proofOf(source, best(source, objective).matching, { basis: 'objective', objective });
  }
  const reason: Reason =
    linked.current === undefined
      ? { basis: 'given' }
      : { basis: 'least-disruption', current: asGiven(matchingByKey(source, linked.current, 'current')) };
  return proofOf(source, stableMatching(source, linked.key).matching, reason);
}
