import { isDeepStrictEqual } from 'node:util';
import { marketHash } from '../market/hash.js';
import type { Market } from '../market/market.js';
import { InputError, type Warning } from '../market/problems.js';
import { warningsAt } from '../market/report.js';
import type { Answer } from '../market/result.js';
import type { Roster } from '../market/roster.js';
import { quote } from '../market/wording.js';
import { type Bundle, bundleHash } from './bundle.js';
import { openBundle, readBundle } from './bundle-reader.js';
import { canonicalHash } from './canonical.js';
import { certifySolve } from './certify-solve.js';
import { CHECKER_VERSION } from './checker/index.js';
import type { Certificate, Claim } from './claim.js';
import type { CertifyOptions } from './options.js';
import { type PublicKey, signs } from './signing.js';
import { statedAnswer } from './stated-answer.js';
import { verdictOf } from './verdict.js';

export interface SignatureReport {
  /** `signed`: by the key that the bundle itself holds, when no key was given to compare it with. */
  readonly status: 'unsigned' | 'signed' | 'signed-by-key' | 'signed-by-other' | 'invalid';
  readonly fingerprint: string | null;
  readonly message: string;
}

export interface Verification extends Certificate {
  /** Of the content as it is, whatever the file says. */
  readonly hash: string;
  readonly signature: SignatureReport;
  /** Null for a bundle that was changed so that it cannot be read. */
  readonly summary: {
    readonly name: string | null;
    readonly quota: number;
    readonly count: string;
    readonly countIsExact: boolean;
    readonly marketHash: string;
  } | null;
}

export interface VerifyOptions extends CertifyOptions {
  /** Who must have signed. */
  readonly key?: PublicKey;
  /** The market that it must be about, from the auditor's own files. */
  readonly market?: Roster;
  /** The file's name, for errors. */
  readonly place?: string;
}

const STATEMENTS = {
  'bundle-hash': "The bundle's content has the SHA-256 that it states.",
  'bundle-signature': "The bundle's signature is good for its content, and is by the key given, if one is.",
  'bundle-market': "The bundle's market and tie-breaks are those of the files given.",
  'bundle-consistent':
    "The result is about the bundle's market, quota and tie-breaks, and nothing stored contradicts what is proved now.",
};

const RECORDS =
  "The verdict does not vouch for what the bundle only records: its notes and warnings, the market's name and own quota, " +
  'how its files were read, and who proved the stored claims, by which theorems and at what cost.';

const ANY_MARKET =
  'The proofs are about the market in the bundle, after its ties were broken. To learn whether that is the real one, give its files with --market.';

const UNSIGNED: SignatureReport = {
  status: 'unsigned',
  fingerprint: null,
  message: 'The bundle is not signed.',
};
const INVALID: SignatureReport = {
  status: 'invalid',
  fingerprint: null,
  message: "The signature does not fit the bundle's content.",
};

function reportSignature({ signature }: Bundle, hash: string, key?: PublicKey): SignatureReport {
  if (!signature) return UNSIGNED;
  if (!signs(signature, hash)) return INVALID;
  const { fingerprint } = signature;
  if (!key) {
    const message = `The bundle is signed by the key ${fingerprint}. Give the key that you trust to learn whose that is.`;
    return { status: 'signed', fingerprint, message };
  }
  return key.fingerprint === fingerprint
    ? {
        status: 'signed-by-key',
        fingerprint,
        message: `The bundle is signed by the key given, ${fingerprint}.`,
      }
    : {
        status: 'signed-by-other',
        fingerprint,
        message: `The bundle is signed by ${fingerprint}, not by the key given.`,
      };
}

/** The first thing in the bundle that another belies. `proved` is what the provers have just found. */
function inconsistency(
  bundle: Bundle,
  market: Market,
  hashOfMarket: string,
  proved: readonly Claim[],
): string | null {
  const { result } = bundle;
  if (bundle.quota !== result.quota)
    return `The quota is ${bundle.quota}, but the result is for ${result.quota}.`;
  if (bundle.marketHash !== hashOfMarket) return 'The market does not have the stated marketHash.';
  // Reading forgives a repeated choice or another spelling, and then the file would not show what was proved.
  if (canonicalHash({ left: bundle.market.left, right: bundle.market.right }) !== hashOfMarket)
    return 'The market is not written exactly as it is read.';
  if (!isDeepStrictEqual(bundle.tieBreak, result.reading.tieBreak)) return 'The result has another tieBreak.';
  if (!isDeepStrictEqual(market.roster.reading.sides, result.reading.sides))
    return 'The result renames the sides.';

  const warranted = warningsAt(market, result.quota);
  for (const code of ['ONE_SIDED', 'QUOTA_ABOVE_MARKET']) {
    const isAmong = (warnings: readonly Warning[]): boolean =>
      warnings.some((warning) => warning.code === code);
    if (isAmong(result.warnings) && !isAmong(warranted))
      return `The warning ${code} is not true of the market.`;
  }

  if (bundle.verdict !== verdictOf(bundle.claims))
    return 'The stored verdict does not follow from the stored claims.';
  const absent = proved.find(({ name }) => !bundle.claims.some((stored) => stored.name === name));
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

/** A claim about the bundle itself. `fault` says why it is false, or gives null. */
function claimOf(name: keyof typeof STATEMENTS, fault: () => string | null): Claim {
  const began = performance.now();
  const reason = fault();
  return {
    name,
    statement: STATEMENTS[name],
    status: reason ? 'REFUTED' : 'PROVED',
    by: 'CHECKER',
    version: CHECKER_VERSION,
    leansOn: [],
    milliseconds: Math.round(performance.now() - began),
    ...(reason && { reason }),
  };
}

function otherMarket({ tieBreak }: Bundle, hashOfMarket: string, given: Roster): string | null {
  const hash = marketHash(given);
  const hasSameTies = isDeepStrictEqual(given.reading.tieBreak, tieBreak);
  if (hash === hashOfMarket && hasSameTies) return null;
  const market = hash === hashOfMarket ? 'the same market' : `another market, with SHA-256 ${hash}`;
  const ties = `Their tieBreak is ${JSON.stringify(given.reading.tieBreak)}, and the bundle's is ${JSON.stringify(tieBreak)}.`;
  return `The files give ${market}.${hasSameTies ? '' : ` ${ties}`}`;
}

/** The answer that the bundle states, or why its result is none. */
function answerIn(market: Market, bundle: Bundle): Answer | string {
  try {
    return statedAnswer(market, bundle);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `${error.problems[0].place}: ${error.problems[0].message}`;
  }
}

function unreadable(altered: Claim, hash: string, { problems }: InputError, isSigned: boolean): Verification {
  return {
    verdict: 'REFUTED',
    claims: [altered, claimOf('bundle-consistent', () => `${problems[0].place}: ${problems[0].message}`)],
    notes: [],
    hash,
    signature: isSigned ? INVALID : UNSIGNED,
    summary: null,
  };
}

/** Proves a bundle's claims again from its market. No stored verdict counts for anything. */
export async function verifyBundle(
  file: Uint8Array | string,
  options: VerifyOptions = {},
): Promise<Verification> {
  const place = options.place ?? 'bundle';
  const unread = openBundle(file, place);
  let hash = '';
  const intact = claimOf('bundle-hash', () => {
    hash = bundleHash(unread);
    return hash === unread.hash ? null : `Its SHA-256 is ${hash}, so it was changed after it was made.`;
  });
  let read: ReturnType<typeof readBundle>;
  try {
    read = readBundle(unread, place);
  } catch (error) {
    // An edit that also broke the format is still tampering, and not a mistake by whoever verifies.
    if (!(error instanceof InputError) || intact.status === 'PROVED') throw error;
    return unreadable(intact, hash, error, Boolean(unread.signature));
  }
  const { bundle, market } = read;
  const claims = [intact];

  const signature = reportSignature(bundle, hash, options.key);
  if (bundle.signature || options.key) {
    const isGood = signature.status === 'signed' || signature.status === 'signed-by-key';
    claims.push(claimOf('bundle-signature', () => (isGood ? null : signature.message)));
  }
  const hashOfMarket = marketHash(market.roster);
  const given = options.market;
  if (given) claims.push(claimOf('bundle-market', () => otherMarket(bundle, hashOfMarket, given)));

  const answer = answerIn(market, bundle);
  const fresh =
    typeof answer === 'string' ? null : await certifySolve(market, answer, bundle.witnesses, options);
  const proved = fresh?.claims ?? [];
  claims.push(
    claimOf('bundle-consistent', () =>
      typeof answer === 'string' ? answer : inconsistency(bundle, market, hashOfMarket, proved),
    ),
    ...proved,
  );
  const { count, countIsExact } = bundle.result;
  return {
    verdict: verdictOf(claims),
    claims,
    notes: [...(fresh?.notes ?? []), ...(given ? [] : [ANY_MARKET]), RECORDS],
    hash,
    signature,
    summary: { name: market.roster.name, quota: bundle.quota, count, countIsExact, marketHash: hashOfMarket },
  };
}
