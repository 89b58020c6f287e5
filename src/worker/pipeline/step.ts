import type { CertifyOptions } from '../../certificate/certify.js';
import type { Certificate } from '../../certificate/claim.js';
import type { Market } from '../../market/market.js';
import type { Warning } from '../../market/problems.js';
import { checkQuota } from '../../market/quota.js';
import {
  type GroupReport,
  type MatchingReport,
  reportGroups,
  reportMatching,
  warningsAt,
} from '../../market/report.js';
import type { GroupSet, Measured, Step } from '../../market/result.js';
import type { Reading } from '../../market/roster.js';
import type { PaperTrace } from '../../solver/paper-trace.js';
import { solve, solveWithWitness } from '../../solver/stable-set.js';
import {
  lossReason,
  type LossReason,
  outlookChanges,
  type OutlookChanges,
  splitStep,
} from '../../solver/step.js';
import { firstMatchings } from './limit.js';
import {
  certifyingOptions,
  partOf,
  type Progressing,
  type RunOptions,
  solvingOptions,
} from './run-options.js';

export type StepMethod = 'walk' | 'paper';

/** What a step tells its user, and so what its certificate is about. */
export interface StepAnswer {
  readonly step: Step;
  readonly listed: Readonly<Record<'kept' | 'lost' | 'gained', Measured[]>>;
  /** One for each lost matching that is listed. */
  readonly reasons: LossReason[];
  readonly changes: OutlookChanges;
}

export interface Stepped {
  readonly answer: StepAnswer;
  /** Null for the walk. */
  readonly trace: PaperTrace | null;
  readonly certificate: Certificate | null;
}

export interface Share<Listed = MatchingReport> {
  readonly count: string;
  readonly countIsExact: boolean;
  readonly groups: readonly GroupReport[];
  readonly matchings: readonly Listed[];
}

export interface LostMatching extends MatchingReport {
  readonly loss: LossReason;
}

/** What `step --json` prints. */
export interface StepResult {
  readonly from: number;
  readonly to: number;
  readonly notion: 'cutoff';
  readonly method: StepMethod;
  readonly kept: Share;
  readonly lost: Share<LostMatching>;
  readonly gained: Share;
  readonly outlookChanges: OutlookChanges;
  readonly trace: PaperTrace | null;
  readonly certificate: Certificate | null;
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
}

/** The solving half, by the walk. */
export function solveStep(market: Market, from: number, to: number, options: Progressing = {}): Step {
  checkQuota(from, 'from');
  checkQuota(to, 'to');
  return splitStep(solve(market, from, partOf(options, 0, 2)), solve(market, to, partOf(options, 1, 2)));
}

export function stepAnswerOf(market: Market, step: Step, limit?: number): StepAnswer {
  const listed = {
    kept: firstMatchings(market, step.kept, limit),
    lost: firstMatchings(market, step.lost, limit),
    gained: firstMatchings(market, step.gained, limit),
  };
  const reasons = listed.lost.map(({ matching }) => lossReason(market, matching, step.to.quota));
  return { step, listed, reasons, changes: outlookChanges(market, step) };
}

async function certifyAnswer(
  market: Market,
  answer: StepAnswer,
  options: CertifyOptions,
): Promise<Certificate> {
  const { certifyStep } = await import('../../certificate/certify.js');
  const { step, ...shown } = answer;
  const witnesses = {
    from: solveWithWitness(market, step.from.quota).witness,
    to: solveWithWitness(market, step.to.quota).witness,
  };
  return certifyStep(market, step, { witnesses, ...shown }, options);
}

/** The certifying half. It judges the step that it is given, by whichever method that was found. */
export async function certifySplit(
  market: Market,
  step: Step,
  { limit, ...options }: CertifyOptions & { readonly limit?: number } = {},
): Promise<Certificate> {
  return certifyAnswer(market, stepAnswerOf(market, step, limit), options);
}

/** Both halves. */
export async function runStep(
  market: Market,
  from: number,
  to: number,
  options: RunOptions & { readonly method?: StepMethod } = {},
): Promise<Stepped> {
  const { step, trace } =
    options.method === 'paper'
      ? (await import('../../solver/paper.js')).paperStep(market, from, to, solvingOptions(options))
      : { step: solveStep(market, from, to, solvingOptions(options)), trace: null };
  const answer = stepAnswerOf(market, step, options.limit);
  if (options.certify === false) return { answer, trace, certificate: null };
  return { answer, trace, certificate: await certifyAnswer(market, answer, certifyingOptions(options)) };
}

function shareOf<Listed>({ count, countIsExact, groups }: GroupSet, matchings: Listed[]): Share<Listed> {
  return { count: String(count), countIsExact, groups: reportGroups(groups), matchings };
}

export function reportStepped(market: Market, stepped: Stepped, name = reportMatching): StepResult {
  const { step, listed, reasons, changes } = stepped.answer;
  const named = (share: Measured[]): MatchingReport[] => share.map((measured) => name(market, measured));
  const lost = named(listed.lost).map((matching, i) => Object.assign(matching, { loss: reasons[i] }));
  return {
    from: step.from.quota,
    to: step.to.quota,
    notion: 'cutoff',
    method: stepped.trace ? 'paper' : 'walk',
    kept: shareOf(step.kept, named(listed.kept)),
    lost: shareOf(step.lost, lost),
    gained: shareOf(step.gained, named(listed.gained)),
    outlookChanges: changes,
    trace: stepped.trace,
    certificate: stepped.certificate,
    reading: market.roster.reading,
    warnings: warningsAt(market, Math.max(step.from.quota, step.to.quota)),
  };
}
