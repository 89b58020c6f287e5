/** The library. It starts no server and no database. docs/library.md is its manual. */
import type { Certificate } from './certificate/claim.js';
import type { SigningKey } from './certificate/signing.js';
import type { Verification } from './certificate/verify.js';
import type { Change } from './market/changes.js';
import { readInputs } from './market/files.js';
import { locate } from './market/locate.js';
import {
  asGiven,
  type GivenMatching,
  matchingInForce,
  matchingOf,
  givenMatchingOf,
} from './market/lookup.js';
import { indexMarket, type Market as IndexedMarket } from './market/market.js';
import type { NamedPair } from './market/names.js';
import { type NativeMarket, nativeOf, rosterOf } from './market/native.js';
import { refuse, type Warning } from './market/problems.js';
import { quotaUnder } from './market/quota.js';
import {
  checkReadOptions,
  type InputFile,
  type Preview,
  previewFiles,
  readClaimed,
  type ReadOptions,
  readPairs,
  readRoster,
} from './market/read/index.js';
import type { MatchingReport } from './market/report.js';
import type { Matching } from './market/result.js';
import type { Reading, Roster } from './market/roster.js';
import { answerCheck, type CheckResult } from './questions/check.js';
import { NotInStableSet } from './questions/decision.js';
import { answerExplain, type ExplainQuestion, type ExplainResult } from './questions/explain.js';
import type { GapsResult } from './questions/fill-gaps.js';
import { answerGrid, type GridQuestion, type GridResult } from './questions/grid.js';
import { answerLadder, type LadderQuestion, type LadderResult } from './questions/ladder.js';
import { answerDisruption, type DisruptionResult, reportDisruption } from './questions/least-disruption.js';
import type { Letter, LettersResult, Wording } from './questions/letters.js';
import { checkLimit } from './questions/listing.js';
import type { ProofOptions, RunOptions } from './questions/options.js';
import {
  answerPairwise,
  type PairwiseQuestion,
  type PairwiseResult,
  reportPairwise,
} from './questions/pairwise.js';
import {
  answerSolve,
  type Objective,
  OBJECTIVES,
  reportSolve,
  type SolveAnswer,
  type SolveResult,
} from './questions/solve.js';
import { answerStep, reportStep, type StepQuestion, type StepResult } from './questions/step.js';
import { answerSummary, type SummaryResult } from './questions/summary.js';

export type { Certificate, Claim, Verdict } from './certificate/claim.js';
export type { Remedy, Unfilled } from './questions/unfilled.js';
export type { NativeAgent } from './market/native.js';
export type { ColumnReading, ColumnRole } from './market/columns.js';
export { commandLineOf, withRemedy } from './market/read/command-line.js';
export type { Preview };
export { InputError, type Problem, type ReadRemedy } from './market/problems.js';
export type { CheckResult, InputFile, MatchingReport, NamedPair, NativeMarket, Objective, PairwiseResult };
export type { Reading, ReadOptions, RunOptions, SolveResult, StepResult, Verification, Warning };
export type { DisruptionResult, ExplainResult, GridResult, LadderResult, ProofOptions };
export type { Change, GapsResult };
export type { Letter, LettersResult, SummaryResult };
export type { LadderQuestion as LadderOptions, StepQuestion as StepOptions };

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

/** Asks for stability in the textbook sense, which has no quota. */
export interface Ordinary {
  readonly notion: 'ordinary';
  readonly quota?: undefined;
}

interface AtQuotaOrOrdinary extends AtQuota {
  readonly notion?: 'cutoff' | 'ordinary';
}

export interface SolveOptions extends AtQuota, RunOptions {
  readonly notion?: 'cutoff';
  /** Adds `objective` and `chosen` to the result. */
  readonly objective?: Objective;
  /** A stable matching of your own, to be certified as the decision. It comes back as `chosen`. */
  readonly matching?: readonly NamedPair[];
}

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

export interface SolvePairwiseOptions extends AtQuota, Omit<PairwiseQuestion, 'quota'> {
  readonly notion: 'pairwise';
}

export interface ExplainOptions
  extends AtQuotaOrOrdinary, Pick<ExplainQuestion, 'person' | 'side' | 'objective' | 'discreet'> {
  /** The recommended one by default. */
  readonly matching?: readonly NamedPair[];
}

export interface LettersOptions
  extends AtQuotaOrOrdinary, Wording, Pick<ExplainOptions, 'objective' | 'matching'> {}

export interface WorkbookOptions extends BundleOptions, Pick<RunOptions, 'certify'> {}

export interface WorkbookResult {
  /** The .xlsx file. */
  readonly bytes: Uint8Array;
  /** The text of the audit bundle. Null with `certify: false`, and for a matching that is not stable. */
  readonly bundle: string | null;
}

export interface GridOptions extends Omit<GridQuestion, 'matching'> {
  readonly matching?: readonly NamedPair[];
}

export type EraseOptions = Pick<ExplainQuestion, 'person' | 'side'>;

export interface EraseResult {
  readonly market: Market;
  readonly pseudonym: string;
  /** What is left in the market that could point to them, in sentences. */
  readonly cannotReach: readonly string[];
}

/** The arrays inside a market are no part of the library's interface. */
const indexed = new WeakMap<object, IndexedMarket>();

function published(index: IndexedMarket): Market {
  const { name, quota, reading, warnings } = index.roster;
  const market = { name, quota, reading, warnings, toJSON: () => nativeOf(index.roster) };
  indexed.set(market, index);
  return market;
}

const opened = (market: Market | NativeMarket): IndexedMarket =>
  indexed.get(market) ?? indexMarket(rosterOf(market));

const quotaOf = (
  { roster }: IndexedMarket,
  { quota, notion }: AtQuota & { notion?: string },
): number | null => quotaUnder(notion, quota, roster.quota);

/** For the questions whose result may have no quota: with none anywhere, they use the ordinary notion unasked. */
const quotaOrNone = (market: IndexedMarket, options: AtQuotaOrOrdinary): number | null =>
  (options.notion ?? options.quota ?? market.roster.quota) === null ? null : quotaOf(market, options);

function checkChoice(value: string | undefined, place: string, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value)) refuse(place, `Give one of: ${choices.join(', ')}.`);
}

const OPTIONS =
  'quota limit notion objective searchLimit from to method key market certify z3 seconds megabytes onProgress'.split(
    ' ',
  );

/** A misspelt option would get the answer to another question. One meant for another function does no harm. */
function checkOptions(options: unknown, ...further: string[]): void {
  if (typeof options !== 'object' || options === null) refuse('options', 'Give an object.');
  const known = [...OPTIONS, ...further];
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) refuse(unknown, `There is no such option. There are: ${known.join(', ')}.`);
  checkChoice((options as { notion?: string }).notion, 'notion', ['cutoff', 'pairwise', 'ordinary']);
}

function checkConflicts<Options>(
  options: Options,
  name: keyof Options & string,
  ...others: (keyof Options & string)[]
): void {
  const other = options[name] && others.find((each) => options[each]);
  if (other) refuse(name, `This cannot be given with ${other}.`);
}

function checkPerson({ person, side }: EraseOptions): void {
  if (typeof person !== 'string') refuse('person', "Give a person's id, as text.");
  if (side !== undefined && typeof side !== 'string') refuse('side', "Give left, right or a side's name.");
}

/** Values from a program go through the same validation as files from a person. */
const asFile = (name: string, value: unknown): InputFile => ({
  name,
  bytes: Buffer.from(JSON.stringify(value ?? null)),
});

const givenFrom = async (market: IndexedMarket, pairs: unknown, place: string): Promise<GivenMatching> =>
  givenMatchingOf(market, await readPairs(asFile(place, pairs)), place);

const inForceFrom = async (market: IndexedMarket, pairs: unknown, place: string): Promise<GivenMatching> =>
  matchingInForce(market, await readPairs(asFile(place, pairs)), place);

const matchingFrom = async (market: IndexedMarket, pairs: unknown): Promise<Matching | undefined> =>
  pairs === undefined
    ? undefined
    : matchingOf(market, await readPairs(asFile('matching', pairs)), 'matching');

async function decisionOf(
  market: IndexedMarket,
  options: Omit<SolveOptions, 'notion'>,
): Promise<{ given?: GivenMatching }> {
  checkChoice(options.objective, 'objective', OBJECTIVES);
  checkConflicts(options, 'objective', 'matching');
  if (options.matching === undefined) return {};
  return { given: await givenFrom(market, options.matching, 'matching') };
}

const isFile = (source: unknown): source is string | InputFile =>
  typeof source === 'string' || (source as InputFile | null)?.bytes instanceof Uint8Array;

type Source = string | InputFile | readonly (string | InputFile)[] | NativeMarket;

/** The command line's options. Fixed and forbidden pairs are a path, a file in memory, or the pairs themselves. */
export interface LibraryReadOptions extends Omit<ReadOptions, 'fixed' | 'forbidden'> {
  readonly fixed?: string | InputFile | readonly NamedPair[];
  readonly forbidden?: string | InputFile | readonly NamedPair[];
}

/** A source as files, with those of fixed and forbidden pairs among them. */
async function filesOf(source: unknown, options?: LibraryReadOptions): Promise<[InputFile[], ReadOptions]> {
  const opened = async (file: string | InputFile): Promise<InputFile[]> =>
    typeof file === 'string' ? readInputs([file]) : [file];
  const sources: unknown[] = Array.isArray(source) ? source : [source];
  const files = sources.every(isFile)
    ? (await Promise.all(sources.map(opened))).flat()
    : [asFile('market', source)];
  let named: unknown = options;
  for (const rule of ['fixed', 'forbidden'] as const) {
    const given = options?.[rule] ?? undefined;
    if (given === undefined || files.some(({ name }) => name === given)) continue;
    const [file] = isFile(given) ? await opened(given) : [asFile(rule, given)];
    files.push(file);
    named = { ...(named as object), [rule]: file.name };
  }
  return [files, checkReadOptions(named)];
}

async function rosterFrom(source: unknown, options?: LibraryReadOptions): Promise<Roster> {
  const isNative = ![source].flat().every(isFile);
  if (isNative && !options?.fixed && !options?.forbidden) return rosterOf(source, checkReadOptions(options));
  return readRoster(...(await filesOf(source, options)));
}

/** The first rows of each table with its columns' roles, and any problems, whether or not `read` would succeed. */
export async function preview(source: Source, options?: LibraryReadOptions): Promise<Preview> {
  return previewFiles(...(await filesOf(source, options)));
}

/** Reads one market: from paths, from files in memory, or from a native market. */
export async function read(source: Source, options?: LibraryReadOptions): Promise<Market> {
  return published(indexMarket(await rosterFrom(source, options)));
}

/** A new market with the changes made, in order. The old one stays as it is. */
export async function revise(market: Market | NativeMarket, changes: readonly Change[]): Promise<Market> {
  const { reviseRoster } = await import('./market/revise.js');
  return published(indexMarket(reviseRoster(opened(market).roster, changes)));
}

/** A new market in which a pseudonym stands for one person, who has no details. Every answer stays. */
export async function erase(given: Market | NativeMarket, options: EraseOptions): Promise<EraseResult> {
  checkOptions(options, 'person', 'side');
  checkPerson(options);
  const market = opened(given);
  const { eraseFromRoster, erasureOf, tracesLeft } = await import('./market/erase.js');
  const { roster } = market;
  const [side, person] = locate(market, options, { person: 'person', side: 'side' });
  const erasure = erasureOf(roster, side, roster[side].ids[person], 'person');
  return {
    market: published(indexMarket(eraseFromRoster(roster, erasure))),
    pseudonym: erasure.pseudonym,
    cannotReach: tracesLeft(roster, erasure),
  };
}

/** The stable set, with its certificate: what `qstable solve --json` prints. */
export async function solve(
  market: Market | NativeMarket,
  options: SolvePairwiseOptions,
): Promise<PairwiseResult>;
export async function solve(
  market: Market | NativeMarket,
  options: Omit<SolveOptions, 'notion'> & Ordinary,
): Promise<SolveResult<null>>;
export async function solve(market: Market | NativeMarket, options?: SolveOptions): Promise<SolveResult>;
export async function solve(
  given: Market | NativeMarket,
  options: (Omit<SolveOptions, 'notion'> & AtQuotaOrOrdinary) | SolvePairwiseOptions = {},
): Promise<SolveResult<number | null> | PairwiseResult> {
  checkOptions(options, ...(options?.notion === 'pairwise' ? [] : ['matching']));
  const [foreign, notion] =
    options.notion === 'pairwise' ? ['objective', 'cutoff'] : ['searchLimit', 'pairwise'];
  if (Reflect.get(options, foreign) !== undefined) refuse(foreign, `This is for the ${notion} notion.`);
  const market = opened(given);
  const quota = quotaOf(market, options);
  if (options.notion === 'pairwise')
    return reportPairwise(market, await answerPairwise(market, { ...options, quota: quota! }));
  return reportSolve(
    market,
    await answerSolve(market, { ...options, ...(await decisionOf(market, options)), quota }),
  );
}

/** What a change of quota keeps, loses and gains: what `qstable step --json` prints. */
export async function step(given: Market | NativeMarket, options: StepQuestion): Promise<StepResult> {
  checkOptions(options);
  checkChoice(options.method, 'method', ['walk', 'paper']);
  const market = opened(given);
  return reportStep(market, await answerStep(market, options));
}

/** Whether a matching is stable, and if not, why: what `qstable check --json` prints. */
export async function check(
  market: Market | NativeMarket,
  pairs: readonly NamedPair[],
  options: Ordinary & { readonly limit?: number },
): Promise<CheckResult<null>>;
export async function check(
  market: Market | NativeMarket,
  pairs: readonly NamedPair[],
  options?: AtQuota & { readonly limit?: number },
): Promise<CheckResult>;
export async function check(
  given: Market | NativeMarket,
  pairs: readonly NamedPair[],
  options: AtQuota & { readonly limit?: number } = {},
): Promise<CheckResult<number | null>> {
  checkOptions(options);
  const market = opened(given);
  const current = await givenFrom(market, pairs, 'pairs');
  return answerCheck(market, { ...options, ...current, quota: quotaOf(market, options) });
}

/** The stable matching that keeps the most of these pairs: what `qstable least-disruption --json` prints. */
export async function leastDisruption(
  given: Market | NativeMarket,
  pairs: readonly NamedPair[],
  options: AtQuotaOrOrdinary & Omit<RunOptions, 'limit'> = {},
): Promise<DisruptionResult> {
  checkOptions(options);
  const market = opened(given);
  const current = await inForceFrom(market, pairs, 'pairs');
  const question = { ...options, ...current, quota: quotaOrNone(market, options) };
  return reportDisruption(market, await answerDisruption(market, question));
}

/**
 * Keeps every pair in force that can still stand, and fills the empty places: what `qstable fill-gaps --json` prints.
 * It adds the `market` in which those pairs are fixed, whose bundle, letters and workbook are about this matching.
 */
export async function fillGaps(
  given: Market | NativeMarket,
  pairs: readonly NamedPair[],
  options: AtQuotaOrOrdinary & Omit<RunOptions, 'limit'> = {},
): Promise<GapsResult & { readonly market: Market }> {
  checkOptions(options);
  const market = opened(given);
  const current = await inForceFrom(market, pairs, 'pairs');
  const { answerGaps, reportGaps } = await import('./questions/fill-gaps.js');
  const answer = await answerGaps(market, { ...options, ...current, quota: quotaOrNone(market, options) });
  return { ...reportGaps(answer), market: published(answer.market) };
}

/** One person's result, and the reasons for it: what `qstable explain --json` prints. */
export async function explain(
  given: Market | NativeMarket,
  options: ExplainOptions,
): Promise<ExplainResult<number | null>> {
  checkOptions(options, 'person', 'side', 'matching', 'discreet');
  checkPerson(options);
  const market = opened(given);
  const { given: own } = await decisionOf(market, options);
  return answerExplain(market, {
    ...options,
    matching: undefined,
    ...own,
    quota: quotaOrNone(market, options),
  });
}

/** A letter for everybody: what `qstable letters --json` prints. */
export async function letters(
  given: Market | NativeMarket,
  options: LettersOptions = {},
): Promise<LettersResult> {
  checkOptions(options, 'matching', 'candid', 'template');
  const { objective, candid = false, template } = options;
  // A string such as "false" must not give away what is private.
  if (typeof candid !== 'boolean') refuse('candid', 'Give true or false.');
  if (template !== undefined && typeof template !== 'string') refuse('template', "Give the template's text.");
  const { answerLetters, reportLetters } = await import('./questions/letters.js');
  const market = opened(given);
  const { given: own } = await decisionOf(market, options);
  return reportLetters(
    answerLetters(market, { ...own, quota: quotaOrNone(market, options), objective, candid, template }),
  );
}

/** How many got their first, second and later choices in any matching, and how full each place is. */
export async function summary(
  given: Market | NativeMarket,
  pairs: readonly NamedPair[],
): Promise<SummaryResult> {
  const market = opened(given);
  return answerSummary(market, await givenFrom(market, pairs, 'pairs'));
}

/** The stable set at every quota of a range: what `qstable ladder --json` prints. */
export async function ladder(
  given: Market | NativeMarket,
  options: LadderQuestion = {},
): Promise<LadderResult> {
  checkOptions(options);
  return answerLadder(opened(given), options);
}

/** The market cut at every depth of the two merit lists: what `qstable grid --json` prints. */
export async function grid(given: Market | NativeMarket, options: GridOptions = {}): Promise<GridResult> {
  checkOptions(options, 'maxSide', 'sizes', 'cell', 'matching');
  checkConflicts(options, 'cell', 'from', 'to', 'maxSide', 'sizes', 'matching');
  checkConflicts(options, 'matching', 'sizes');
  for (const place of ['from', 'to', 'cell'] as const) {
    const cell = options[place];
    if (cell !== undefined && !(Array.isArray(cell) && cell.length === 2))
      refuse(place, 'A cell is two merit ranks, left then right, such as [2, 3].');
  }
  if (options.limit !== undefined) checkLimit(options.limit);
  const market = opened(given);
  return answerGrid(market, { ...options, matching: await matchingFrom(market, options.matching) });
}

/** Whether a list from other software is the whole stable set. */
export async function certify(
  given: Market | NativeMarket,
  claimed: { readonly matchings: readonly { readonly pairs: readonly NamedPair[] }[] },
  options: AtQuotaOrOrdinary & ProofOptions = {},
): Promise<Certificate> {
  checkOptions(options);
  const { answerCertify, claimedMatchings } = await import('./questions/certify.js');
  const market = opened(given);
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
  if (!options.current) return answerSolve(market, { ...question, ...(await decisionOf(market, options)) });
  const { matching, proof } = await answerDisruption(market, {
    ...question,
    ...(await inForceFrom(market, options.current, 'current')),
  });
  return { decision: matching, proof };
}

async function signingKeyOf({ key }: BundleOptions): Promise<SigningKey | undefined> {
  const { readSigningKey } = await import('./certificate/signing.js');
  return key === undefined ? undefined : readSigningKey(key, 'key');
}

/** Solves and certifies, and gives the text of the audit bundle. Its decision is the recommended matching by default. */
export async function bundle(given: Market | NativeMarket, options: BundleOptions = {}): Promise<string> {
  checkOptions(options, 'matching', 'current');
  const { bundleText } = await import('./questions/bundle.js');
  const key = await signingKeyOf(options);
  const market = opened(given);
  const { proof } = await decide(market, { ...options, certify: true }, quotaOf(market, options));
  return [...bundleText(market, proof!, key)].join('');
}

/** The decision as an .xlsx file for a committee, with the audit bundle whose hash it quotes. */
export async function workbook(
  given: Market | NativeMarket,
  options: WorkbookOptions = {},
): Promise<WorkbookResult> {
  checkOptions(options, 'matching', 'current');
  const { checkWorkbookFits, workbookBytes } = await import('./questions/workbook.js');
  const { bundleFile } = await import('./questions/bundle.js');
  const key = await signingKeyOf(options);
  const market = opened(given);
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
  const { readPublicKey } = await import('./certificate/signing.js');
  const { answerVerify } = await import('./questions/verify.js');
  const key = options.key === undefined ? undefined : readPublicKey(options.key, 'key');
  if (typeof bundle !== 'string' && !(bundle instanceof Uint8Array))
    refuse('bundle', "Give the text or the bytes of a bundle's file.");
  const market = options.market === undefined ? undefined : opened(options.market).roster;
  const pairs =
    options.matching === undefined ? undefined : await readPairs(asFile('matching', options.matching));
  return answerVerify({ ...options, bundle, key, market, pairs });
}
