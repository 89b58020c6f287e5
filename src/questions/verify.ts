/** Do an audit bundle's claims hold? An auditor need not trust solver/, and only a bundle of version 1 loads it. */
import type { WitnessMaker } from '../certificate/version-1.js';
import { statedIn, type Verification, verifyBundle, type VerifyOptions } from '../certificate/verify.js';
import { certifyingOptions, type ProofOptions } from './options.js';

export interface VerifyQuestion
  extends ProofOptions, Pick<VerifyOptions, 'key' | 'market' | 'pairs' | 'place'> {
  readonly bundle: string | Uint8Array;
}

async function witnessMaker(): Promise<WitnessMaker> {
  const { solveWithWitness } = await import('../solver/stable-set.js');
  return (market, quota) => solveWithWitness(market, quota).witness;
}

export function answerVerify({
  bundle,
  key,
  market,
  pairs,
  place,
  ...options
}: VerifyQuestion): Promise<Verification> {
  return verifyBundle(bundle, { ...certifyingOptions(options), key, market, pairs, place, witnessMaker });
}

/** The proof obligations of what a bundle states, in SMT-LIB. */
export async function bundleObligations(
  bundle: string | Uint8Array,
  place?: string,
): Promise<Iterable<string>> {
  const { obligationsText } = await import('./bundle.js');
  const { market, evidence, decision } = await statedIn(bundle, { place, witnessMaker });
  return obligationsText(market, { answer: evidence.answer, witness: evidence.witness, decision });
}
