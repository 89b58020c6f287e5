import { isDeepStrictEqual } from 'node:util';
import { marketHash } from '../market/hash.js';
import type { Market } from '../market/market.js';
import { InputError, type Warning } from '../market/problems.js';
import { warningsAt } from '../market/report.js';
import type { Answer } from '../market/result.js';
import { quote } from '../market/wording.js';
import type { Finding } from '../smt/findings.js';
import { type Bundle, bundleHash } from './bundle.js';
import { readBundle } from './bundle-reader.js';
import { certifySolve } from './certify-solve.js';
import type { Certificate, Claim } from './claim.js';
import type { CertifyOptions } from './options.js';
import { type PublicKey, signs } from './signing.js';
import { statedAnswer } from './stated-answer.js';
import { claimsOf, verdictOf } from './verdict.js';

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
  readonly summary: {
    readonly name: string | null;
    readonly quota: number;
    readonly count: string;
    readonly marketHash: string;
  };
}

export interface VerifyOptions extends CertifyOptions {
  /** Who must have signed. */
  readonly key?: PublicKey;
  /** The file's name, for errors. */
  readonly place?: string;
}

const STATEMENTS = {
  'bundle-hash': "The bundle's content has the SHA-256 that it states.",
  'bundle-signature': "The bundle's signature is good for its content, and is by the key given, if one is.",
  'bundle-consistent':
    "The result is about the bundle's market, quota and tie-breaks, and nothing stored contradicts what is proved now.",
};

const UNCHECKABLE =
  'How the original files were read and their ties broken is recorded, but cannot be proved from the bundle.';

function reportSignature({ signature }: Bundle, hash: string, key?: PublicKey): SignatureReport {
  if (!signature) return { status: 'unsigned', fingerprint: null, message: 'The bundle is not signed.' };
  if (!signs(signature, hash)) {
    return {
      status: 'invalid',
      fingerprint: null,
      message: "The signature does not fit the bundle's content.",
    };
  }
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
  for (const { name, status } of bundle.claims) {
    if (!proved.some((claim) => claim.name === name))
      return `The stored claim ${quote(name)} is not one that can be proved.`;
    // A stored proof that fails now needs no mention, as the fresh claim says so itself.
    if (status === 'REFUTED' && verdictOf(proved) === 'CERTIFIED')
      return `The claim "${name}" is stored as refuted, but holds.`;
  }
  return null;
}

function findingOf(name: keyof typeof STATEMENTS, began: number, reason: string | null): Finding {
  const milliseconds = performance.now() - began;
  return {
    name,
    status: reason ? 'REFUTED' : 'PROVED',
    leansOn: [],
    milliseconds,
    reason: reason ?? undefined,
  };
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

/** Proves a bundle's claims again from its market. No stored verdict counts for anything. */
export async function verifyBundle(
  file: Uint8Array | string,
  options: VerifyOptions = {},
): Promise<Verification> {
  const { bundle, market } = readBundle(file, options.place ?? 'bundle');

  let began = performance.now();
  const hash = bundleHash(bundle);
  const altered =
    hash === bundle.hash ? null : `Its SHA-256 is ${hash}, so it was changed after it was made.`;
  const findings = [findingOf('bundle-hash', began, altered)];

  began = performance.now();
  const signature = reportSignature(bundle, hash, options.key);
  if (bundle.signature || options.key) {
    const isGood = signature.status === 'signed' || signature.status === 'signed-by-key';
    findings.push(findingOf('bundle-signature', began, isGood ? null : signature.message));
  }

  const answer = answerIn(market, bundle);
  const fresh =
    typeof answer === 'string' ? null : await certifySolve(market, answer, bundle.witnesses, options);
  began = performance.now();
  const hashOfMarket = marketHash(market.roster);
  const fault =
    typeof answer === 'string' ? answer : inconsistency(bundle, market, hashOfMarket, fresh?.claims ?? []);
  findings.push(findingOf('bundle-consistent', began, fault));

  const claims = [...claimsOf(market, STATEMENTS, 'CHECKER', findings), ...(fresh?.claims ?? [])];
  return {
    verdict: verdictOf(claims),
    claims,
    notes: [...(fresh?.notes ?? []), UNCHECKABLE],
    hash,
    signature,
    summary: {
      name: market.roster.name,
      quota: bundle.quota,
      count: bundle.result.count,
      marketHash: hashOfMarket,
    },
  };
}
