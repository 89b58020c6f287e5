import { bundleText as textOf, makeBundle } from '../certificate/bundle.js';
import type { Certificate } from '../certificate/claim.js';
import { readSigningKey } from '../certificate/signing.js';
import type { Market } from '../market/market.js';
import { reportAnswer } from '../market/report.js';
import type { StableSet } from '../market/result.js';
import { answerOf, witnessOf } from './pipeline/solve.js';

/**
 * A solve run's signed audit bundle. It is made when asked for, since it repeats the whole market. The result
 * and the claims are the stored ones and the rest is deterministic, so every download is the same.
 */
export function bundleText(
  market: Market,
  stableSet: StableSet,
  certificate: Certificate,
  privateKey: string,
): Iterable<string> {
  const result = reportAnswer(market, answerOf(market, stableSet));
  const witness = witnessOf(market, stableSet.quota);
  return textOf(
    makeBundle({ market, result, witness, certificate }, readSigningKey(privateKey, 'signing key')),
  );
}
