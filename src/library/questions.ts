/** The questions about one market. */
import type { NamedPair } from '../market/names.js';
import type { NativeMarket } from '../market/native.js';
import type { Objective } from '../market/objectives.js';
import { refuse } from '../market/problems.js';
import { answerCheck, type CheckResult } from '../questions/check.js';
import { answerExplain, type ExplainQuestion, type ExplainResult } from '../questions/explain.js';
import { answerGrid, type GridQuestion, type GridResult } from '../questions/grid.js';
import { answerLadder, type LadderQuestion, type LadderResult } from '../questions/ladder.js';
import type { LettersResult, Wording } from '../questions/letters.js';
import { checkLimit } from '../questions/listing.js';
import type { RunOptions } from '../questions/options.js';
import {
  answerPairwise,
  type PairwiseQuestion,
  type PairwiseResult,
  reportPairwise,
} from '../questions/pairwise.js';
import { answerSolve, reportSolve, type SolveResult } from '../questions/solve.js';
import { answerStep, reportStep, type StepQuestion, type StepResult } from '../questions/step.js';
import { answerSummary, type SummaryResult } from '../questions/summary.js';
import { givenDecisionOf, givenFrom, matchingFrom } from './given.js';
import { indexOf, type Market } from './market.js';
import {
  type AtQuota,
  type AtQuotaOrOrdinary,
  checkChoice,
  checkConflicts,
  checkOptions,
  checkPerson,
  type Ordinary,
  quotaOf,
  quotaOrNone,
} from './options.js';

export interface SolveOptions extends AtQuota, RunOptions {
  readonly notion?: 'cutoff';
  /** Adds `objective` and `chosen` to the result. */
  readonly objective?: Objective;
  /** A stable matching of your own, to be certified as the decision. It comes back as `chosen`. */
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

export interface GridOptions extends Omit<GridQuestion, 'matching'> {
  readonly matching?: readonly NamedPair[];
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
  const market = indexOf(given);
  const quota = quotaOf(market, options);
  if (options.notion === 'pairwise')
    return reportPairwise(market, await answerPairwise(market, { ...options, quota: quota! }));
  return reportSolve(
    market,
    await answerSolve(market, { ...options, given: await givenDecisionOf(market, options), quota }),
  );
}

/** What a change of quota keeps, loses and gains: what `qstable step --json` prints. */
export async function step(given: Market | NativeMarket, options: StepQuestion): Promise<StepResult> {
  checkOptions(options);
  checkChoice(options.method, 'method', ['walk', 'paper']);
  const market = indexOf(given);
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
  const market = indexOf(given);
  const current = await givenFrom(market, pairs, 'pairs');
  return answerCheck(market, { ...options, ...current, quota: quotaOf(market, options) });
}

/** One person's result, and the reasons for it: what `qstable explain --json` prints. */
export async function explain(
  given: Market | NativeMarket,
  options: ExplainOptions,
): Promise<ExplainResult<number | null>> {
  checkOptions(options, 'person', 'side', 'matching', 'discreet');
  checkPerson(options);
  const market = indexOf(given);
  const own = await givenDecisionOf(market, options);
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
  const { answerLetters, reportLetters } = await import('../questions/letters.js');
  const market = indexOf(given);
  const own = await givenDecisionOf(market, options);
  return reportLetters(
    answerLetters(market, { ...own, quota: quotaOrNone(market, options), objective, candid, template }),
  );
}

/** How many got their first, second and later choices in any matching, and how full each place is. */
export async function summary(
  given: Market | NativeMarket,
  pairs: readonly NamedPair[],
): Promise<SummaryResult> {
  const market = indexOf(given);
  return answerSummary(market, await givenFrom(market, pairs, 'pairs'));
}

/** The stable set at every quota of a range: what `qstable ladder --json` prints. */
export async function ladder(
  given: Market | NativeMarket,
  options: LadderQuestion = {},
): Promise<LadderResult> {
  checkOptions(options);
  return answerLadder(indexOf(given), options);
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
  const market = indexOf(given);
  return answerGrid(market, { ...options, matching: await matchingFrom(market, options.matching) });
}
