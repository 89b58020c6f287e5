/** Establishes exactly which stable matchings have each reported group's cutoffs. */
import type { Group, Matching } from '../market/result.js';
import { type Description, describeOne } from './description.js';
import { type Fault, findFault, suspectAmong } from './faults.js';
import type { Term } from './formula.js';
import { among, outside } from './membership.js';
import type { GroupQuestions, Questions } from './questions.js';
import { matchingIn, type Unknown } from './unknown.js';
import type { Ask } from './z3.js';

/** The most matchings of one group that Z3 lists by itself when the witness misdescribes it. */
const MOST_RELISTED = 500;

export interface Established {
  readonly group: Group;
  /** Disjoint, and together exactly the stable matchings with these cutoffs. Null if there are too many to list. */
  readonly parts: readonly Description[] | null;
  /** An unstable matching that the witness describes, and a stable one that it does not. */
  readonly unstable?: Fault | null;
  readonly undescribed?: Matching | null;
  /** A matching of `parts` that is not pairwise-stable. */
  readonly notPairwise?: Fault | null;
}

async function relist(ask: Ask, stable: Unknown, inGroup: Term): Promise<Description[] | null> {
  const parts: Description[] = [];
  const listing = stable.formula.variable('listing');
  while (parts.length <= MOST_RELISTED) {
    const model = await ask(stable.formula, [...inGroup, listing]);
    if (!model) return parts;
    const found = describeOne(stable.market, matchingIn(model, stable));
    stable.formula.forbid([listing, -outside(stable, found, 'found')]);
    parts.push(found);
  }
  return null;
}

/** The witness's description is used if Z3 proves it exact. If not, that says nothing against the answer. */
export async function establishGroup(
  ask: Ask,
  { suspect, stable }: Questions,
  { group, inGroup, described }: GroupQuestions,
): Promise<Established> {
  const unstable = described && (await findFault(ask, suspect, described.given));
  const model = described && (await ask(stable.formula, described.missing));
  if (described && !unstable && !model) return { group, parts: [described.description] };

  const undescribed = model && matchingIn(model, stable);
  const parts = group.count > MOST_RELISTED ? null : await relist(ask, stable, inGroup);
  let notPairwise: Fault | null = null;
  if (parts?.length && suspect.objections.has('pairwise')) {
    const relisted = suspectAmong(stable.market, suspect.quota, parts, ['pairwise']);
    for (const part of parts)
      notPairwise ??= await findFault(ask, relisted, among(relisted.unknown, part, 'found'));
  }
  return { group, parts, unstable, undescribed, notPairwise };
}
