/**
 * From the bytes of a bundle to the checker's verdict on it. No stored verdict counts for anything. This file and
 * what it imports are all that an auditor has to trust, and they run in a browser as they do in Node.
 */
import type { NamedPair } from '../../market/names.js';
import type { Objective } from '../../market/objectives.js';
import { InputError, refuse } from '../../market/problems.js';
import type { Reading, Roster } from '../../market/roster.js';
import { describe } from '../../market/wording.js';
import type { Basis } from '../checker/decision.js';
import { checkAnswer, CHECKER_VERSION } from '../checker/index.js';
import { type Certificate, type Claim, verdictOf } from '../claim.js';
import { type Sha256, sha256 as portableSha256 } from '../sha256.js';
import { claimsOf, decisionStatements, notesOn, solveStatements, type Statements } from '../statements.js';
import { bundleHash } from './canonical.js';
import { claimsFault, hashOfMarket, headingFault, publishedFault, understatement } from './consistency.js';
import type { AnyBundle } from './format.js';
import { parseBundleJson } from './json.js';
import { BUNDLE_FORMAT, BUNDLE_VERSION } from './shape.js';
import { type PublicKey, reportSignature, type SignatureReport, type Signs, webSigns } from './signature.js';
import { type BundleReader, readVersion2, type Stated } from './version-2.js';

export { publicKeyOf } from './signature.js';

export interface Verification extends Certificate {
  /** Of the content as it is, whatever the file says. */
  readonly hash: string;
  readonly signature: SignatureReport;
  /** This and the decision are what the bundle states. Both are null for one that was changed so that it cannot be read. */
  readonly summary: {
    readonly name: string | null;
    readonly sides: Reading['sides'];
    readonly notion: 'cutoff' | 'ordinary';
    /** Under the ordinary notion, which has no quota, the number of pairs. */
    readonly quota: number;
    readonly count: string;
    readonly countIsExact: boolean;
    readonly marketHash: string;
  } | null;
  readonly decision: {
    readonly basis: Basis['basis'];
    readonly objective?: Objective;
    readonly pairs: readonly NamedPair[];
    /** Those of the pairs that were decreed. */
    readonly fixed: readonly NamedPair[];
    /** For least disruption, the pairs that the bundle says were in force. */
    readonly current?: readonly NamedPair[];
  } | null;
}

export interface AuditOptions {
  /** Who must have signed. */
  readonly key?: PublicKey;
  /** The list that was published, or a function that reads it once the sides' names are known. */
  readonly pairs?: readonly NamedPair[] | ((sides: Reading['sides']) => Promise<readonly NamedPair[]>);
  /** The file's name, for errors. */
  readonly place?: string;
}

/** What the command line adds: faster cryptography, an older format, the auditor's own files, and Z3. */
export interface Extras {
  readonly sha256?: Sha256;
  readonly signs?: Signs;
  readonly version1?: () => Promise<BundleReader>;
  readonly compare?: (
    bundle: AnyBundle,
    roster: Roster,
  ) => Promise<{ fault: string | null; notes: string[] }>;
  readonly secondProver?: (
    stated: Stated,
    statements: Statements,
  ) => Promise<{ claims: Claim[]; notes: string[] }>;
}

const STATEMENTS = {
  'bundle-hash': "The bundle's content has the SHA-256 that it states.",
  'bundle-signature': "The bundle's signature is good for its content, and is by the key given, if one is.",
  'bundle-market':
    "The bundle's lists, rules, merit orders, tie-breaks and sides are those of the files given.",
  'bundle-matching': "The bundle's decision has exactly the pairs of the list given.",
  'bundle-consistent':
    "The result is about the bundle's market, quota and tie-breaks, and nothing stored contradicts what is proved now.",
};

const ANY_MARKET =
  "The proofs are about the market in the bundle. To learn whether its lists, rules, merit orders and sides' names are the real ones, give the original files to qstable verify --market.";

const RECORDS =
  "The verdict does not vouch for what the bundle only records: its notes, the market's name and own quota, " +
  'how its files were read, and who proved the stored claims, by which theorems and at what cost.';

/** A claim about the bundle itself. `reason` says why it is false. */
function claimOf(name: keyof typeof STATEMENTS, reason: string | null): Claim {
  const status = reason === null ? 'PROVED' : 'REFUTED';
  const claim = {
    name,
    statement: STATEMENTS[name],
    status,
    by: 'CHECKER',
    version: CHECKER_VERSION,
  } as const;
  return { ...claim, leansOn: [], milliseconds: 0, ...(reason !== null && { reason }) };
}

/** The result, or the refusal as an object. */
function attempt<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

const firstOf = ({ problems: [{ place, message }] }: InputError): string => `${place}: ${message}`;

/** The file's JSON, which may still hold anything, and the reader for the version that it says it is. */
export async function openBundle(
  file: Uint8Array | string,
  place: string,
  { version1 }: Extras,
): Promise<[Partial<Record<keyof AnyBundle, unknown>>, BundleReader]> {
  const value = parseBundleJson(file, place) as Partial<Record<keyof AnyBundle, unknown>> | null;
  if (value?.format !== BUNDLE_FORMAT)
    refuse(
      place,
      `This is not an audit bundle: its "format" is not "${BUNDLE_FORMAT}". "solve --bundle" makes one.`,
    );
  if (value.version === BUNDLE_VERSION) return [value, readVersion2];
  if (value.version === 1 && version1) return [value, await version1()];
  const advice =
    value.version === 1
      ? 'Only the command line reads that: run "qstable verify" on it.'
      : 'This qstable reads versions 1 and 2; a later one may read it.';
  refuse(place, `The bundle's version is ${describe(value.version)}. ${advice}`);
}

async function prove(
  stated: Stated,
  { secondProver }: Extras,
): Promise<{ claims: Claim[]; notes: string[] }> {
  const { roster, evidence, decision } = stated;
  const { stableSet } = evidence.answer;
  const statements = {
    ...solveStatements(stableSet),
    ...decisionStatements(roster, stableSet.quota, decision, stated.market?.isReleased),
  };
  const checked = claimsOf(
    evidence.index,
    statements,
    ['CHECKER', CHECKER_VERSION],
    checkAnswer(evidence, decision),
  );
  const second = (await secondProver?.(stated, statements)) ?? { claims: [], notes: [] };
  const order = Object.keys(statements);
  return {
    claims: [...second.claims, ...checked].sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name)),
    notes: [...notesOn(roster, stableSet), ...stated.notes, ...second.notes],
  };
}

/** Throws an InputError for a file that is no bundle. */
export async function auditBundle(
  file: Uint8Array | string,
  options: AuditOptions = {},
  extras: Extras = {},
): Promise<Verification> {
  const { key, pairs, place = 'bundle' } = options;
  const { sha256 = portableSha256, signs = webSigns } = extras;
  const [value, reader] = await openBundle(file, place, extras);
  const hash = bundleHash(value, sha256);
  const claims = [
    claimOf(
      'bundle-hash',
      hash === value.hash ? null : `Its SHA-256 is ${hash}, so it was changed after it was made.`,
    ),
  ];
  const read = attempt(() => reader(value, place));
  if (read instanceof InputError) {
    if (hash === value.hash) throw read;
    // An edit that also broke the format is still tampering, and not a mistake by whoever verifies.
    claims.push(claimOf('bundle-consistent', firstOf(read)));
    const signature = reportSignature(value.signature ? null : undefined);
    return { verdict: 'REFUTED', claims, notes: [], hash, signature, summary: null, decision: null };
  }
  const { bundle, roster } = read;
  const { result, signature: signed } = bundle;
  const signature = reportSignature(
    signed ? ((await signs(signed, hash)) ? signed.fingerprint : null) : undefined,
    key,
  );
  const isSigned = signature.status === 'signed' || signature.status === 'signed-by-key';
  if (signed || key) claims.push(claimOf('bundle-signature', isSigned ? null : signature.message));
  const compared = await extras.compare?.(bundle, roster);
  if (compared) claims.push(claimOf('bundle-market', compared.fault));
  const { sides } = result.reading;
  const taken = bundle.decision ?? { basis: 'recommended' as const, ...result.recommended };
  const published = typeof pairs === 'function' ? await pairs(sides) : pairs;
  if (published) claims.push(claimOf('bundle-matching', publishedFault(bundle, taken.pairs, published)));

  const marketHash = hashOfMarket(bundle, sha256);
  const stated = attempt(read.state);
  const fresh = stated instanceof InputError ? { claims: [], notes: [] } : await prove(stated, extras);
  const fault =
    stated instanceof InputError
      ? firstOf(stated)
      : (headingFault(bundle, marketHash, sha256) ??
        understatement(stated.evidence, fresh.claims) ??
        claimsFault(bundle, fresh.claims));
  claims.push(claimOf('bundle-consistent', fault), ...fresh.claims);
  const { notion, count, countIsExact } = result;
  return {
    verdict: verdictOf(claims),
    claims,
    notes: [...fresh.notes, ...(compared?.notes ?? [ANY_MARKET]), RECORDS],
    hash,
    signature,
    summary: {
      name: roster.name,
      sides,
      notion,
      quota: bundle.quota ?? taken.pairs.length,
      count,
      countIsExact,
      marketHash,
    },
    decision: {
      basis: taken.basis,
      ...(taken.basis === 'objective' && { objective: taken.objective }),
      ...(taken.basis === 'least-disruption' && { current: taken.current }),
      pairs: taken.pairs,
      fixed: bundle.market.fixed ?? [],
    },
  };
}
