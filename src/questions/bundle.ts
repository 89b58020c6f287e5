/** What does an auditor need to prove a solve again? Every face's bundle is assembled here. */
import { bundleText as textOf, makeBundle } from '../certificate/bundle.js';
import type { SigningKey } from '../certificate/signing.js';
import type { Market } from '../market/market.js';
import { reportAnswer } from '../market/report.js';
import { certifiedPart, type SolveAnswer } from './solve.js';

/** The text of a certified answer's audit bundle. The same answer and key always give the same text. */
export function bundleText(market: Market, answer: SolveAnswer, key?: SigningKey): Iterable<string> {
  const { witness, certificate } = answer;
  if (!witness || !certificate) throw new Error('A bundle needs the cross-check.');
  const result = reportAnswer(market, certifiedPart(answer));
  return textOf(makeBundle({ market, result, witness, certificate }, key));
}

/** The answer's proof obligations in SMT-LIB, for a solver of the auditor's own. */
export async function obligationsText(market: Market, answer: SolveAnswer): Promise<Iterable<string>> {
  if (!answer.witness) throw new Error('Proof obligations need the witness.');
  const { exportObligations } = await import('../certificate/obligations.js');
  return exportObligations(market, certifiedPart(answer), answer.witness);
}
