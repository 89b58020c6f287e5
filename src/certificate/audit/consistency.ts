/** Holds the parts of a bundle to one another, and its decision to a published list. Each gives a fault, or null. */
import type { NamedPair } from '../../market/names.js';
import { counted, quote, someOf } from '../../market/wording.js';
import { countClosedSets } from '../checker/count.js';
import type { Evidence } from '../checker/evidence.js';
import { type Claim, verdictOf } from '../claim.js';
import type { Sha256 } from '../sha256.js';
import { canonicalHash } from './canonical.js';
import type { AnyBundle } from './format.js';

/** The hash of the market's rules and people, with each tie in its broken order. */
export function hashOfMarket({ market }: AnyBundle, sha256: Sha256): string {
  const [left, right] = [market.left, market.right].map((people) =>
    people.map((person) =>
      person.prefers.some(Array.isArray) ? { ...person, prefers: person.prefers.flat() } : person,
    ),
  );
  return canonicalHash(
    { ...market, name: undefined, quota: undefined, sides: undefined, left, right },
    sha256,
  );
}

export function headingFault(bundle: AnyBundle, marketHash: string, sha256: Sha256): string | null {
  const { quota, market, result } = bundle;
  const { sides, tieBreak, acceptable } = result.reading;
  if (quota !== result.quota) return `The quota is ${quota}, but the result is for ${result.quota}.`;
  if ((quota === null) !== (result.notion === 'ordinary')) return 'The notion does not go with the quota.';
  if (bundle.marketHash !== marketHash) return 'The market does not have the stated marketHash.';
  if (canonicalHash(bundle.tieBreak, sha256) !== canonicalHash(tieBreak, sha256))
    return 'The result has another tieBreak.';
  if (acceptable !== market.acceptable) return 'The result has another rule for who is acceptable.';
  const { left, right } = market.sides ?? { left: 'left', right: 'right' };
  return sides.left === left && sides.right === right ? null : 'The result renames the sides.';
}

/** "At least 2" is true of a count of 6, but must not pass for all that is known. `proved` is what was just found. */
export function understatement(evidence: Evidence, proved: readonly Claim[]): string | null {
  if (!proved.some(({ name, by, status }) => name === 'count' && by === 'CHECKER' && status === 'PROVED'))
    return null;
  const { groups, reported } = evidence.known;
  const group = reported.find((said, i) => {
    const { count, isExact } = countClosedSets(groups[i].poset);
    return count !== said?.count || isExact !== said.countIsExact;
  });
  return group
    ? `The count of the group at (${group.cutoffs.join(', ')}) is given as less than the witness shows.`
    : null;
}

export function claimsFault(bundle: AnyBundle, proved: readonly Claim[]): string | null {
  if (bundle.verdict !== verdictOf(bundle.claims))
    return 'The stored verdict does not follow from the stored claims.';
  const owed = proved.filter(({ name }) => bundle.version > 1 || name !== 'decision');
  const absent = owed.find(({ name }) => !bundle.claims.some((stored) => stored.name === name));
  if (absent) return `The claim "${absent.name}" is not stored.`;
  for (const { name, statement, status, reason, counterexample } of bundle.claims) {
    const fresh = proved.find((claim) => claim.name === name);
    if (!fresh) return `The stored claim ${quote(name)} is not one that can be proved.`;
    if (statement !== fresh.statement) return `The claim "${name}" is stored with another statement.`;
    if (status === 'PROVED' && (reason ?? counterexample) !== undefined)
      return `The claim "${name}" is stored as proved, and with an objection.`;
    // A stored proof that fails now needs no mention, as the fresh claim says so itself.
    if (status === 'REFUTED' && verdictOf(proved) === 'CERTIFIED')
      return `The claim "${name}" is stored as refuted, but holds.`;
  }
  return null;
}

/** A published name that is nobody's id counts as the only id that differs from it just in case and spacing. */
function speller(people: readonly { readonly id: string }[]): (name: string) => string {
  const fold = (name: string): string => name.normalize('NFC').trim().replace(/\s+/g, ' ').toLowerCase();
  const ids = new Map<string, string | null>();
  for (const { id } of people) ids.set(fold(id), ids.has(fold(id)) ? null : id);
  return (name) => ids.get(fold(name)) ?? name;
}

export function publishedFault(
  { market }: AnyBundle,
  decision: readonly NamedPair[],
  published: readonly NamedPair[],
): string | null {
  const [left, right] = [speller(market.left), speller(market.right)];
  const unmet = new Map(decision.map((pair) => [JSON.stringify(pair), pair]));
  const extra = published.filter((pair) => !unmet.delete(JSON.stringify([left(pair[0]), right(pair[1])])));
  const told = (pairs: readonly NamedPair[], verb: string): string =>
    pairs.length === 0
      ? ''
      : ` It ${verb} ${counted(pairs.length, 'pair')}: ${someOf(
          pairs.slice(0, 8).map((pair) => pair.map(quote).join(' with ')),
          pairs.length,
        )}.`;
  const differences = told(extra, 'adds') + told([...unmet.values()], 'lacks');
  return differences ? `The list given is another matching.${differences}` : null;
}
