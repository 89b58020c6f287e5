/** The library. It starts no server and no database. docs/library.md is its manual. */
import type { Certificate } from './certificate/claim.js';
import type { Verification } from './certificate/verify.js';
import { readInputs } from './cli/io/inputs.js';
import { proposalOf } from './market/lookup.js';
import { indexMarket, type Market as IndexedMarket } from './market/market.js';
import type { NamedPair } from './market/names.js';
import { type NativeMarket, nativeOf, rosterOf } from './market/native.js';
import { refuse, type Warning } from './market/problems.js';
import { checkQuota } from './market/quota.js';
import {
  checkReadOptions,
  type InputFile,
  readClaimed,
  type ReadOptions,
  readPairs,
  readRoster,
} from './market/read/index.js';
import { type MatchingReport, reportAnswer } from './market/report.js';
import type { Reading, Roster } from './market/roster.js';
import { type Objective, OBJECTIVES } from './solver/choose.js';
import { type CheckResult, reportCheck } from './worker/pipeline/check.js';
import { reportChosen, runChoice } from './worker/pipeline/choose.js';
import {
  type PairwiseOptions,
  type PairwiseResult,
  reportPairwise,
  runPairwise,
} from './worker/pipeline/pairwise.js';
import { certifyingOptions, type RunOptions } from './worker/pipeline/run-options.js';
import { reportSolved, runSolve, type SolveResult } from './worker/pipeline/solve.js';
import { reportStepped, runStep, type StepMethod, type StepResult } from './worker/pipeline/step.js';

export type { Certificate, Claim, Verdict } from './certificate/claim.js';
export type { NativeAgent } from './market/native.js';
export { InputError, type Problem } from './market/problems.js';
export type { CheckResult, InputFile, MatchingReport, NamedPair, NativeMarket, Objective, PairwiseResult };
export type { Reading, ReadOptions, RunOptions, SolveResult, StepResult, Verification, Warning };

/** A market that `read` has validated and indexed, for any number of questions. */
export interface Market {
  readonly name: string | null;
  readonly quota: number | null;
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
  /** The native market, ties broken. */
  toJSON(): NativeMarket;
}

export interface AtQuota {
  /** The market's own by default. */
  readonly quota?: number;
}

export type ProofOptions = Omit<RunOptions, 'limit' | 'certify'>;

export interface SolveOptions extends AtQuota, RunOptions {
  readonly notion?: 'cutoff';
  /** Adds `objective` and `chosen` to the result. */
  readonly objective?: Objective;
}

export interface SolvePairwiseOptions extends AtQuota, PairwiseOptions {
  readonly notion: 'pairwise';
}

export interface StepOptions extends RunOptions {
  readonly from: number;
  readonly to: number;
  readonly method?: StepMethod;
}

/** The arrays inside a market are no part of the library's interface. */
const indexed = new WeakMap<object, IndexedMarket>();

const opened = (market: Market | NativeMarket): IndexedMarket =>
  indexed.get(market) ?? indexMarket(rosterOf(market));

const quotaOf = ({ roster }: IndexedMarket, { quota }: AtQuota): number =>
  checkQuota(quota ?? roster.quota ?? undefined, 'quota');

function checkChoice(value: string | undefined, place: string, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value)) refuse(place, `Give one of: ${choices.join(', ')}.`);
}

const OPTIONS =
  'quota limit notion objective searchLimit from to method key market certify z3 seconds megabytes onProgress'.split(
    ' ',
  );

/** A misspelt option would get the answer to another question. One meant for another function does no harm. */
function checkOptions(options: unknown): void {
  if (typeof options !== 'object' || options === null) refuse('options', 'Give an object.');
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown !== undefined) refuse(unknown, `There is no such option. There are: ${OPTIONS.join(', ')}.`);
}

/** Values from a program go through the same validation as files from a person. */
const asFile = (name: string, value: unknown): InputFile => ({
  name,
  bytes: Buffer.from(JSON.stringify(value ?? null)),
});

const isFile = (source: unknown): source is string | InputFile =>
  typeof source === 'string' || (source as InputFile | null)?.bytes instanceof Uint8Array;

async function rosterFrom(source: unknown, options?: ReadOptions): Promise<Roster> {
  const sources: unknown[] = Array.isArray(source) ? source : [source];
  if (!sources.every(isFile)) return rosterOf(source, checkReadOptions(options));
  const files = await Promise.all(
    sources.map(async (file) => (typeof file === 'string' ? readInputs([file]) : [file])),
  );
  return readRoster(files.flat(), options);
}

/** Reads one market: from paths, from files in memory, or from a native market. */
export async function read(
  source: string | InputFile | readonly (string | InputFile)[] | NativeMarket,
  options?: ReadOptions,
): Promise<Market> {
  const roster = await rosterFrom(source, options);
  const { name, quota, reading, warnings } = roster;
  const market = { name, quota, reading, warnings, toJSON: () => nativeOf(roster) };
  indexed.set(market, indexMarket(roster));
  return market;
}

/** The stable set, with its certificate: what `qstable solve --json` prints. */
export async function solve(
  market: Market | NativeMarket,
  options: SolvePairwiseOptions,
): Promise<PairwiseResult>;
export async function solve(
  market: Market | NativeMarket,
  options?: SolveOptions,
): Promise<SolveResult & { readonly objective?: Objective; readonly chosen?: MatchingReport }>;
export async function solve(
  given: Market | NativeMarket,
  options: SolveOptions | SolvePairwiseOptions = {},
): Promise<SolveResult | PairwiseResult> {
  checkOptions(options);
  checkChoice(options.notion, 'notion', ['cutoff', 'pairwise']);
  const [foreign, notion] =
    options.notion === 'pairwise' ? ['objective', 'cutoff'] : ['searchLimit', 'pairwise'];
  if (Reflect.get(options, foreign) !== undefined) refuse(foreign, `This is for the ${notion} notion.`);
  const market = opened(given);
  const quota = quotaOf(market, options);
  if (options.notion === 'pairwise') return reportPairwise(market, await runPairwise(market, quota, options));
  if (options.objective === undefined) return reportSolved(market, await runSolve(market, quota, options));
  checkChoice(options.objective, 'objective', OBJECTIVES);
  return reportChosen(market, await runChoice(market, quota, options.objective, options));
}

/** What a change of quota keeps, loses and gains: what `qstable step --json` prints. */
export async function step(given: Market | NativeMarket, options: StepOptions): Promise<StepResult> {
  checkOptions(options);
  checkChoice(options.method, 'method', ['walk', 'paper']);
  const market = opened(given);
  return reportStepped(market, await runStep(market, options.from, options.to, options));
}

/** Whether a matching is stable, and if not, why: what `qstable check --json` prints. */
export async function check(
  given: Market | NativeMarket,
  pairs: readonly NamedPair[],
  options: AtQuota & { readonly limit?: number } = {},
): Promise<CheckResult> {
  checkOptions(options);
  const market = opened(given);
  const proposal = proposalOf(market, await readPairs(asFile('pairs', pairs)), 'pairs');
  return reportCheck(market, quotaOf(market, options), proposal, options.limit);
}

/** Whether a list from other software is the whole stable set. */
export async function certify(
  given: Market | NativeMarket,
  claimed: { readonly matchings: readonly { readonly pairs: readonly NamedPair[] }[] },
  options: AtQuota & ProofOptions = {},
): Promise<Certificate> {
  checkOptions(options);
  const { certifyList, claimedMatchings } = await import('./worker/pipeline/claimed.js');
  const market = opened(given);
  const matchings = claimedMatchings(market, await readClaimed(asFile('claimed', claimed)));
  return certifyList(market, quotaOf(market, options), matchings, certifyingOptions(options));
}

/** Solves and certifies, and gives the text of the audit bundle. `key` is a private key in PEM, to sign it. */
export async function bundle(
  given: Market | NativeMarket,
  options: AtQuota & Omit<RunOptions, 'certify'> & { readonly key?: string } = {},
): Promise<string> {
  checkOptions(options);
  const { bundleText, makeBundle } = await import('./certificate/bundle.js');
  const { readSigningKey } = await import('./certificate/signing.js');
  const key = options.key === undefined ? undefined : readSigningKey(options.key, 'key');
  const market = opened(given);
  const { proof } = await runSolve(market, quotaOf(market, options), { ...options, certify: true });
  const { answer, witness, certificate } = proof!;
  return [
    ...bundleText(makeBundle({ market, result: reportAnswer(market, answer), witness, certificate }, key)),
  ].join('');
}

/**
 * Proves the claims of an audit bundle again. `key` is a public key in PEM, whose signature it must bear, and
 * `market` is the one that it must be about.
 */
export async function verify(
  bundle: string | Uint8Array,
  options: ProofOptions & { readonly key?: string; readonly market?: Market | NativeMarket } = {},
): Promise<Verification> {
  checkOptions(options);
  const { readPublicKey } = await import('./certificate/signing.js');
  const { verifyBundle } = await import('./certificate/verify.js');
  const key = options.key === undefined ? undefined : readPublicKey(options.key, 'key');
  if (typeof bundle !== 'string' && !(bundle instanceof Uint8Array))
    refuse('bundle', "Give the text or the bytes of a bundle's file.");
  const market = options.market === undefined ? undefined : opened(options.market).roster;
  return verifyBundle(bundle, { ...certifyingOptions(options), key, market });
}
