/** What does an auditor need to prove a decision again? Every face's bundle is assembled here. */
import type { AnyBundle } from '../certificate/audit/format.js';
import { bundleText as textOf, makeBundle } from '../certificate/bundle.js';
import type { SigningKey } from '../certificate/signing.js';
import type { Market } from '../market/market.js';
import type { Proof, Witnessed } from './decision.js';

/** An audit bundle as a value, for whoever needs its `hash`. */
export function bundleOf(market: Market, proof: Proof, key?: SigningKey): AnyBundle {
  return makeBundle({ market, ...proof }, key);
}

/** A bundle's text with its hash, which a workbook quotes. */
export function bundleFile(
  market: Market,
  proof: Proof,
  key?: SigningKey,
): { hash: string; text: Iterable<string> } {
  const bundle = bundleOf(market, proof, key);
  return { hash: bundle.hash, text: textOf(bundle) };
}

/** The text of an audit bundle. The same proof and key always give the same text. */
export function bundleText(market: Market, proof: Proof, key?: SigningKey): Iterable<string> {
  return bundleFile(market, proof, key).text;
}

/** The proof obligations in SMT-LIB, for a solver of the auditor's own. The decision is among the matchings shown. */
export async function obligationsText(
  market: Market,
  { answer, witness, decision }: Witnessed,
): Promise<Iterable<string>> {
  const { exportObligations } = await import('../certificate/obligations.js');
  const { stableSet, listed } = answer;
  const { chosen } = decision;
  const isShown = [stableSet.recommended, ...listed].some(({ matching }) =>
    matching.every((e, d) => e === chosen.matching[d]),
  );
  return exportObligations(market, { stableSet, listed: isShown ? listed : [...listed, chosen] }, witness);
}
