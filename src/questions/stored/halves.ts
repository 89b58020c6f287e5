/** The service asks a question in two halves, solving and certifying, so that an answer can be read before its proof. */
import type { CertifyOptions, NotionComparison } from '../../certificate/certify.js';
import type { Certificate } from '../../certificate/claim.js';
import type { Market } from '../../market/market.js';
import { joinLadders, ladder } from '../../solver/ladder.js';
import { listPairwise } from '../../solver/pairwise.js';
import { solve } from '../../solver/stable-set.js';
import { checkAnswered } from '../asked.js';
import { certifyList } from '../certify.js';
import { certifyDecision } from '../decision.js';
import type { Progressing } from '../options.js';
import { certifyPairwiseList } from '../pairwise.js';
import { certifyStableSet } from '../solve.js';
import { certifySplit, findStep } from '../step.js';
import { decodeAdopted } from './adopted.js';
import type { Question } from './question.js';
import { decodeMatchings, decodeResult, type RunResult } from './results.js';

export async function solvingHalf(
  market: Market,
  question: Question,
  options: Progressing,
): Promise<RunResult> {
  switch (question.kind) {
    case 'solve':
    case 'decision':
      return { kind: 'solve', stableSet: solve(market, question.quota, options) };
    case 'step':
      return { kind: 'step', ...(await findStep(market, question, options)) };
    case 'pairwise':
      return {
        kind: 'pairwise',
        ...listPairwise(market, question.quota, { limit: question.limit, ...options }),
      };
    case 'ladder':
      return { kind: 'ladder', ladder: ladder(market, question.from, question.to, options) };
    case 'certify':
      throw new Error('A claimed list has nothing to solve.');
  }
}

/**
 * `stored` is the run's result, or for `certify` the claimed list. These are the bytes that readers are given, so a
 * fault in storing them is caught too.
 */
export async function certifyingHalf(
  market: Market,
  question: Question,
  stored: Uint8Array,
  options: CertifyOptions,
): Promise<Certificate & { readonly comparison?: NotionComparison }> {
  if (question.kind === 'certify')
    return certifyList(market, question.quota, decodeMatchings(stored), options);
  const result = decodeResult(stored);
  if (result.kind === 'solve' && question.kind === 'solve') checkAnswered(question.quota, result.stableSet);
  if (result.kind === 'step' && question.kind === 'step') {
    checkAnswered(question.from, result.step.from);
    checkAnswered(question.to, result.step.to);
  }
  if (result.kind === 'solve') return certifyStableSet(market, result.stableSet, options);
  if (result.kind === 'step') return certifySplit(market, result.step, options);
  if (result.kind !== 'pairwise' || question.kind !== 'pairwise') throw new Error('A ladder has no proof.');
  const { certificate, comparison } = await certifyPairwiseList(market, question.quota, result, options);
  return { ...certificate, comparison };
}

/** The certifying half of a decision's run, whose result is the stable set. */
export async function certifyAdopted(
  market: Market,
  stored: Uint8Array,
  adopted: Uint8Array,
  options: CertifyOptions,
): Promise<Certificate> {
  const result = decodeResult(stored);
  if (result.kind !== 'solve') throw new Error("A decision's result is a stable set.");
  const { given, reason } = decodeAdopted(market, adopted);
  return (await certifyDecision(market, result.stableSet, given.matching, reason, options)).certificate;
}

/** The result of a ladder that was solved in parts. */
export function joinParts(stored: readonly Uint8Array[]): RunResult {
  const parts = stored.map(decodeResult).flatMap((part) => (part.kind === 'ladder' ? [part.ladder] : []));
  return { kind: 'ladder', ladder: joinLadders(parts) };
}
