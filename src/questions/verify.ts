/** Do an audit bundle's claims hold? Nothing that this imports may lead to solver/: an auditor need not trust it. */
import { type Verification, verifyBundle, type VerifyOptions } from '../certificate/verify.js';
import { certifyingOptions, type ProofOptions } from './options.js';

export interface VerifyQuestion extends ProofOptions, Pick<VerifyOptions, 'key' | 'market' | 'place'> {
  readonly bundle: string | Uint8Array;
}

export function answerVerify({
  bundle,
  key,
  market,
  place,
  ...options
}: VerifyQuestion): Promise<Verification> {
  return verifyBundle(bundle, { ...certifyingOptions(options), key, market, place });
}
