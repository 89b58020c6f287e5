import type { Market } from '../market/market.js';
import type { Matching } from '../market/result.js';
import { type Description, describeOne } from './description.js';
import { type Fault, findFault, suspectAmong } from './faults.js';
import { type Finding, Findings } from './findings.js';
import { guide } from './guide.js';
import { among } from './membership.js';
import { plus, type Work, workOf } from './reach.js';
import { type Stability, stableUnknown } from './stability.js';
import { flawOf, matchingKey } from './tally.js';
import { matchingIn } from './unknown.js';
import type { Ask } from './z3.js';

/** What is said of some matchings that are spelt out one by one. */
export interface ListClaims {
  /** Null for the ordinary notion. */
  readonly quota: number | null;
  readonly matchings: readonly Matching[];
  /** Each is stable under all of these. */
  readonly notions: readonly Stability[];
  /** No other is stable under the first of the notions. */
  readonly complete: boolean;
}

type ListClaimName = `${Stability}-stable` | 'no-matching-missing';

function listClaimNames({ notions, complete }: ListClaims): ListClaimName[] {
  const stable = notions.map((notion) => `${notion}-stable` as const);
  return complete ? [...stable, 'no-matching-missing'] : stable;
}

export function unstableText(index: number, notion: Stability, reason: string): string {
  return `Matching ${index + 1} of the list is not ${notion}-stable. ${reason}`;
}

export function missingText(notion: Stability): string {
  return `${notion === 'ordinary' ? 'An' : 'A'} ${notion}-stable matching is not on the list.`;
}

/** A question about many matchings takes time that grows with their square, so they go in batches. */
const BATCH = 250;

async function firstFault(
  ask: Ask,
  market: Market,
  quota: number | null,
  singles: readonly Description[],
  notion: Stability,
): Promise<Fault | null> {
  for (let from = 0; from < singles.length; from += BATCH) {
    const batch = singles.slice(from, from + BATCH);
    const suspect = suspectAmong(market, quota, batch, [notion]);
    const cases = batch.map((single) => among(suspect.unknown, single, 'listed'));
    const fault = await findFault(ask, suspect, [suspect.unknown.formula.some('listed', cases)]);
    if (fault) return fault;
  }
  return null;
}

async function findUnlisted(
  ask: Ask,
  market: Market,
  quota: number | null,
  singles: readonly Description[],
  notion: Stability,
): Promise<Matching | null> {
  const stable = stableUnknown(market, quota, notion);
  if (notion !== 'pairwise')
    await guide(
      ask,
      stable,
      singles.map(({ tally }) => tally.cutoffs),
    );
  for (const single of singles) stable.formula.forbid(among(stable, single, 'listed'));
  const model = await ask(stable.formula, []);
  return model && matchingIn(model, stable);
}

/** As `workOf`. Each batch states the objections anew, which is about half of a whole encoding. */
export function listWork(market: Market, { matchings, notions }: ListClaims): Work {
  const batches = Math.floor(matchings.length / BATCH) * notions.length;
  return plus(workOf(market, matchings.length), workOf(market, 0), batches / 2);
}

/** With `whyNotEach`, Z3 is asked only whether a matching is missing, and that is the reason given for the rest. */
export function proveList(
  ask: Ask,
  market: Market,
  claims: ListClaims,
  whyNotEach?: string,
): Promise<Finding[]> {
  const { quota, matchings, notions, complete } = claims;
  const findings = new Findings(listClaimNames(claims));
  const refute = (notion: Stability, matching: Matching, reason: string): void => {
    const key = matchingKey(matching);
    const index = matchings.findIndex((each) => matchingKey(each) === key);
    findings.refute(`${notion}-stable`, unstableText(index, notion, reason), matching);
  };

  return findings.collect(async () => {
    const flaws = matchings.map((matching) => flawOf(market, matching));
    const flawed = flaws.findIndex((flaw) => flaw !== null);
    const singles = matchings.filter((_, k) => !flaws[k]).map((matching) => describeOne(market, matching));
    // This comes first, because for a pairwise list nothing but Z3 can prove it.
    if (complete) {
      const missing = await findUnlisted(ask, market, quota, singles, notions[0]);
      if (missing) findings.refute('no-matching-missing', missingText(notions[0]), missing);
      findings.conclude('no-matching-missing');
      findings.charge('no-matching-missing');
    }
    for (const notion of notions) {
      if (flawed >= 0) refute(notion, matchings[flawed], flaws[flawed] ?? '');
      else if (whyNotEach !== undefined) findings.doubt(`${notion}-stable`, whyNotEach);
      else {
        const fault = await firstFault(ask, market, quota, singles, notion);
        if (fault) refute(notion, fault.matching, fault[notion] ?? '');
      }
      findings.conclude(`${notion}-stable`);
      findings.charge(`${notion}-stable`);
    }
  });
}
