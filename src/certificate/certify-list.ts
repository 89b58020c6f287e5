import type { Market } from '../market/market.js';
import { checkQuota, openPlaces } from '../market/quota.js';
import type { Matching } from '../market/result.js';
import { counted } from '../market/wording.js';
import type { Finding } from '../smt/findings.js';
import { type ListClaims, listWork, proveList } from '../smt/prove-list.js';
import { workOf } from '../smt/reach.js';
import { notionsAt } from '../smt/stability.js';
import { checkDistinct, checkEach, checkNoneMissing, type Solved } from './check-list.js';
import type { Certificate } from './claim.js';
import { type Attempt, attemptZ3, type CertifyOptions } from './options.js';
import type { Statements } from './statements.js';
import { certificateOf } from './verdict.js';

/** Z3's time for each matching grows with the list, while the checker holds each to the definitions at once. */
const LONG_LIST = 1000;

const TOO_LONG = `Z3 does not repeat the checker's proofs for a list of over ${counted(LONG_LIST, 'matching')}, unless z3 is "always".`;

/** Of a long list, Z3 is asked only what the checker has left open: whether a matching is missing. */
async function askZ3(
  market: Market,
  claims: ListClaims,
  checked: readonly Finding[],
  options: CertifyOptions,
): Promise<Attempt<readonly Finding[]>> {
  if ((options.z3 ?? 'auto') !== 'auto' || claims.matchings.length <= LONG_LIST) {
    return attemptZ3(listWork(market, claims), options, (ask) => proveList(ask, market, claims));
  }
  if (checked.every(({ status }) => status !== 'UNKNOWN')) return { note: TOO_LONG };
  return attemptZ3(workOf(market, claims.matchings.length), options, (ask) =>
    proveList(ask, market, claims, TOO_LONG),
  );
}

async function certifyList(
  market: Market,
  claims: ListClaims,
  distinct: Finding,
  statements: Statements,
  options: CertifyOptions & { readonly solved?: Solved },
): Promise<Certificate> {
  const { findings, stable } = checkEach(market, claims);
  if (claims.complete) findings.push(checkNoneMissing(market, claims, stable, options.solved));
  const z3 = await askZ3(market, claims, findings, options);
  options.onProgress?.(1);
  // Where Z3 has settled what the checker had no witness for, the checker has nothing to add.
  const settled = z3.result?.filter(({ status }) => status !== 'UNKNOWN').map(({ name }) => name) ?? [];
  const checked = findings.filter(
    ({ name, status }) => status !== 'UNKNOWN' || options.solved || !settled.includes(name),
  );
  return certificateOf(market, statements, [...checked, distinct], z3);
}

/**
 * Is this list, from anywhere, the whole stable set: cutoff-stable at a quota, or ordinary-stable with none? Past Z3's
 * reach only `solved` can show that it is.
 */
export async function certifyClaimed(
  market: Market,
  quota: number | null,
  matchings: readonly Matching[],
  options: CertifyOptions & { readonly solved?: Solved } = {},
): Promise<Certificate> {
  const statements = {
    'cutoff-stable': `Every matching on the list is cutoff-stable at quota ${quota}.`,
    'pairwise-stable': `Every matching on the list is pairwise-stable at quota ${quota}.`,
    'ordinary-stable': 'In every matching on the list, no two people wish for each other.',
    'no-matching-missing': `Every ${quota === null ? 'ordinary-stable matching' : 'cutoff-stable matching, full or under-filled,'} is on the list.`,
    'no-duplicates': 'No matching is on the list twice.',
  };
  openPlaces(market, quota);
  const claims: ListClaims = { quota, matchings, notions: notionsAt(quota), complete: true };
  return certifyList(market, claims, checkDistinct('no-duplicates', matchings), statements, options);
}

/** Cross-checks the pairwise-stable matchings: all of them or, if not `complete`, some. */
export async function certifyPairwise(
  market: Market,
  quota: number,
  { matchings, complete }: { readonly matchings: readonly Matching[]; readonly complete: boolean },
  options: CertifyOptions = {},
): Promise<Certificate> {
  const size = counted(matchings.length, 'matching');
  const statements = {
    'pairwise-stable': `Every matching counted is pairwise-stable at quota ${quota}.`,
    'no-matching-missing': 'Every pairwise-stable matching is among those counted.',
    count: `The list holds ${size}, none of them twice.${complete ? '' : ' That is a lower bound: there may be more.'}`,
  };
  const claims: ListClaims = {
    quota: checkQuota(quota, 'quota'),
    matchings,
    notions: ['pairwise'],
    complete,
  };
  const { z3, seconds, megabytes, onProgress } = options;
  return certifyList(market, claims, checkDistinct('count', matchings), statements, {
    z3,
    seconds,
    megabytes,
    onProgress,
  });
}
