/** Certificates, audit bundles and the workbook that quotes one. */
import type { Certificate } from '../certificate/claim.js';
import type { SigningKey } from '../certificate/signing.js';
import type { Verification } from '../certificate/verify.js';
import { asGiven } from '../market/lookup.js';
import type { Market as IndexedMarket } from '../market/market.js';
import type { NamedPair } from '../market/names.js';
import type { NativeMarket } from '../market/native.js';
import { refuse } from '../market/problems.js';
import { readClaimed } from '../market/read/index.js';
import { NotInStableSet } from '../questions/decision.js';
import { answerDisruption } from '../questions/least-disruption.js';
import type { ProofOptions, RunOptions } from '../questions/options.js';
import { answerSolve, type SolveAnswer } from '../questions/solve.js';
import { asFile, givenDecisionOf, givenFrom, inForceFrom, pairsFrom } from './given.js';
import { indexOf, type Market } from './market.js';
import { type AtQuotaOrOrdinary, checkConflicts, checkOptions, quotaOf, quotaOrNone } from './options.js';
import type { SolveOptions } from './questions.js';

export interface BundleOptions extends AtQuotaOrOrdinary, Omit<SolveOptions, 'certify' | 'notion'> {
  /** The pairs in force. The decision is then the stable matching that keeps the most of them. */
  readonly current?: readonly NamedPair[];
  /** A private key in PEM, to sign with. */
  readonly key?: string;
}

export interface VerifyOptions extends ProofOptions {
  /** A public key in PEM, whose signature the bundle must bear. */
  readonly key?: string;
  /** The market that it must be about. */
  readonly market?: Market | NativeMarket;
  /** The published pairs, which its decision must be. */
  readonly matching?: readonly NamedPair[];
}

export interface WorkbookOptions extends BundleOptions, Pick<RunOptions, 'certify'> {}

export interface WorkbookResult {
  /** The .xlsx file. */
  readonly bytes: Uint8Array;
  /** The text of the audit bundle. Null with `certify: false`, and for a matching that is not stable. */
  readonly bundle: string | null;
}

/** Whether a list from other software is the whole stable set. */
export async function certify(
  given: Market | NativeMarket,
  claimed: { readonly matchings: readonly { readonly pairs: readonly NamedPair[] }[] },
  options: AtQuotaOrOrdinary & ProofOptions = {},
): Promise<Certificate> {
  checkOptions(options);
  const { answerCertify, claimedMatchings } = await import('../questions/certify.js');
  const market = indexOf(given);
  const matchings = claimedMatchings(market, await readClaimed(asFile('claimed', claimed)));
  return answerCertify(market, { ...options, quota: quotaOf(market, options), matchings });
}

async function decide(
  market: IndexedMarket,
  options: WorkbookOptions,
  quota: number | null,
): Promise<Pick<SolveAnswer, 'decision' | 'proof'>> {
  checkConflicts(options, 'current', 'objective', 'matching');
  const question = { ...options, quota };
  if (!options.current)
    return answerSolve(market, { ...question, given: await givenDecisionOf(market, options) });
  const { matching, proof } = await answerDisruption(market, {
    ...question,
    ...(await inForceFrom(market, options.current, 'current')),
  });
  return { decision: matching, proof };
}

async function signingKeyOf({ key }: BundleOptions): Promise<SigningKey | undefined> {
  const { readSigningKey } = await import('../certificate/signing.js');
  return key === undefined ? undefined : readSigningKey(key, 'key');
}

/** Solves and certifies, and gives the text of the audit bundle. Its decision is the recommended matching by default. */
export async function bundle(given: Market | NativeMarket, options: BundleOptions = {}): Promise<string> {
  checkOptions(options, 'matching', 'current');
  const { bundleText } = await import('../questions/bundle.js');
  const key = await signingKeyOf(options);
  const market = indexOf(given);
  const { proof } = await decide(market, { ...options, certify: true }, quotaOf(market, options));
  return [...bundleText(market, proof!, key)].join('');
}

/** The decision as an .xlsx file for a committee, with the audit bundle whose hash it quotes. */
export async function workbook(
  given: Market | NativeMarket,
  options: WorkbookOptions = {},
): Promise<WorkbookResult> {
  checkOptions(options, 'matching', 'current');
  const { checkWorkbookFits, workbookBytes } = await import('../questions/workbook.js');
  const { bundleFile } = await import('../questions/bundle.js');
  const key = await signingKeyOf(options);
  const market = indexOf(given);
  const quota = quotaOrNone(market, options);
  checkWorkbookFits(market.roster, 'workbook');
  try {
    const { decision, proof } = await decide(market, options, quota);
    const file = proof && bundleFile(market, proof, key);
    const question = {
      ...asGiven(decision.matching),
      quota,
      certificate: proof?.certificate,
      bundleHash: file?.hash,
    };
    return { bytes: await workbookBytes(market, question), bundle: file && [...file.text].join('') };
  } catch (error) {
    if (!(error instanceof NotInStableSet)) throw error;
    const own = await givenFrom(market, options.matching, 'matching');
    return { bytes: await workbookBytes(market, { ...own, quota }), bundle: null };
  }
}

/** Proves the claims of an audit bundle again, and gives its decision: what `qstable verify --json` prints. */
export async function verify(
  bundle: string | Uint8Array,
  options: VerifyOptions = {},
): Promise<Verification> {
  checkOptions(options, 'matching');
  const { readPublicKey } = await import('../certificate/signing.js');
  const { answerVerify } = await import('../questions/verify.js');
  const key = options.key === undefined ? undefined : readPublicKey(options.key, 'key');
  if (typeof bundle !== 'string' && !(bundle instanceof Uint8Array))
    refuse('bundle', "Give the text or the bytes of a bundle's file.");
  const market = options.market === undefined ? undefined : indexOf(options.market).roster;
  const pairs = options.matching === undefined ? undefined : await pairsFrom(options.matching, 'matching');
  return answerVerify({ ...options, bundle, key, market, pairs });
}
