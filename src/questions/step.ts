/** What does a change of quota keep, lose and gain? */
import type { CertifyOptions } from '../certificate/certify.js';
import type { Certificate } from '../certificate/claim.js';
import type { Market } from '../market/market.js';
import { checkQuota } from '../market/quota.js';
import { type GroupReport, type MatchingReport, reportGroups, reportMatching } from '../market/report.js';
import type { GroupSet, Measured, Step } from '../market/result.js';
import type { PaperTrace } from '../solver/paper-trace.js';
import { solve, solveWithWitness } from '../solver/stable-set.js';
import {
  lossReason,
  type LossReason,
  outlookChanges,
  type OutlookChanges,
  splitStep,
} from '../solver/step.js';
import { checkAnswered } from './asked.js';
import { firstMatchings } from './listing.js';
import { type MarketNotes, marketNotes } from './notes.js';
import {
  certifyingOptionsFor,
  type EarlyAnswer,
  partOf,
  type Progressing,
  type RunOptions,
  solvingOptions,
} from './options.js';

export { type PaperTrace, traceLines } from '../solver/paper-trace.js';
export type { LossReason };

export type StepMethod = 'walk' | 'paper';

export interface StepQuestion extends RunOptions {
  readonly from: number;
  readonly to: number;
  readonly method?: StepMethod;
}

/** What a step tells its user, and so what its certificate is about. */
export interface StepAnswer {
  readonly step: Step;
  readonly listed: Readonly<Record<'kept' | 'lost' | 'gained', Measured[]>>;
  /** One for each lost matching that is listed. */
  readonly reasons: LossReason[];
  readonly changes: OutlookChanges;
  /** Null for the walk. */
  readonly trace: PaperTrace | null;
  readonly certificate: Certificate | null;
}

interface Share<Listed = MatchingReport> {
  readonly count: string;
  readonly countIsExact: boolean;
  readonly groups: readonly GroupReport[];
  readonly matchings: readonly Listed[];
}

export interface StepResult extends MarketNotes {
  readonly from: number;
  readonly to: number;
  readonly notion: 'cutoff';
  readonly method: StepMethod;
  readonly kept: Share;
  readonly lost: Share<MatchingReport & { readonly loss: LossReason }>;
  readonly gained: Share;
  readonly outlookChanges: OutlookChanges;
  readonly trace: PaperTrace | null;
  readonly certificate: Certificate | null;
}

/** By the walk. */
export function solveStep(market: Market, from: number, to: number, options: Progressing = {}): Step {
  checkQuota(from, 'from');
  checkQuota(to, 'to');
  return splitStep(solve(market, from, partOf(options, 0, 2)), solve(market, to, partOf(options, 1, 2)));
}

/** The solving half, by either method. */
export async function findStep(
  market: Market,
  { from, to, method }: StepQuestion,
  options: Progressing,
): Promise<Pick<StepAnswer, 'step' | 'trace'>> {
  if (method !== 'paper') return { step: solveStep(market, from, to, options), trace: null };
  return (await import('../solver/paper.js')).paperStep(market, from, to, options);
}

function uncertified(market: Market, step: Step, limit?: number): StepAnswer {
  const listed = {
    kept: firstMatchings(market, step.kept, limit),
    lost: firstMatchings(market, step.lost, limit),
    gained: firstMatchings(market, step.gained, limit),
  };
  const reasons = listed.lost.map(({ matching }) => lossReason(market, matching, step.to.quota));
  return { step, listed, reasons, changes: outlookChanges(market, step), trace: null, certificate: null };
}

async function certificateOf(
  market: Market,
  answer: StepAnswer,
  options: CertifyOptions,
): Promise<Certificate> {
  const { certifyStep } = await import('../certificate/certify.js');
  const { step, listed, reasons, changes } = answer;
  const witnesses = {
    from: solveWithWitness(market, step.from.quota).witness,
    to: solveWithWitness(market, step.to.quota).witness,
  };
  return certifyStep(market, step, { witnesses, listed, reasons, changes }, options);
}

/** The certifying half. It judges the step that it is given, by whichever method that was found. */
export function certifySplit(market: Market, step: Step, options: CertifyOptions = {}): Promise<Certificate> {
  return certificateOf(market, uncertified(market, step), options);
}

export async function answerStep(
  market: Market,
  question: StepQuestion & EarlyAnswer<StepAnswer>,
): Promise<StepAnswer> {
  const { step, trace } = await findStep(market, question, solvingOptions(question));
  checkAnswered(question.from, step.from);
  checkAnswered(question.to, step.to);
  const answer = { ...uncertified(market, step, question.limit), trace };
  if (question.certify === false) return answer;
  return {
    ...answer,
    certificate: await certificateOf(market, answer, certifyingOptionsFor(question, answer)),
  };
}

function shareOf<Listed>({ count, countIsExact, groups }: GroupSet, matchings: Listed[]): Share<Listed> {
  return { count: String(count), countIsExact, groups: reportGroups(groups), matchings };
}

export function reportStep(market: Market, answer: StepAnswer, name = reportMatching): StepResult {
  const { step, listed, reasons, changes, trace, certificate } = answer;
  const named = (share: Measured[]): MatchingReport[] => share.map((measured) => name(market, measured));
  const lost = named(listed.lost).map((matching, i) => Object.assign(matching, { loss: reasons[i] }));
  return {
    from: step.from.quota,
    to: step.to.quota,
    notion: 'cutoff',
    method: trace ? 'paper' : 'walk',
    kept: shareOf(step.kept, named(listed.kept)),
    lost: shareOf(step.lost, lost),
    gained: shareOf(step.gained, named(listed.gained)),
    outlookChanges: changes,
    trace,
    certificate,
    ...marketNotes(market, Math.max(step.from.quota, step.to.quota)),
  };
}
