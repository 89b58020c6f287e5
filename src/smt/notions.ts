import type { Market } from '../market/market.js';
import type { Matching, Pair } from '../market/result.js';
import { upheld } from './faults.js';
import { notionObjections, stableUnknown } from './stability.js';
import { matchingIn, pairAt } from './unknown.js';
import type { Ask } from './z3.js';

/** A matching that is pairwise-stable and not cutoff-stable, with a pair that shows it. Null if there is none. */
export async function findDifference(
  ask: Ask,
  market: Market,
  quota: number,
): Promise<{ matching: Matching; blocking: Pair } | null> {
  const unknown = stableUnknown(market, quota, 'pairwise');
  // What the two notions ask of the quota is the same, and holds already.
  const objections = notionObjections(unknown, 'cutoff');
  const terms = objections.map(({ term }) => term);
  const model = await ask(unknown.formula, [unknown.formula.some('not_cutoff_stable', terms)]);
  if (!model) return null;
  const entry = upheld(model, objections)?.entry ?? null;
  if (entry === null) throw new Error("Z3's model upholds no objection.");
  return { matching: matchingIn(model, unknown), blocking: pairAt(market, entry) };
}
