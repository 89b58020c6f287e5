import { type CertifyOptions, DEFAULT_MEGABYTES, DEFAULT_SECONDS } from '../certificate/certify.js';
import type { Market } from '../market/market.js';
import { checkLadderRange, joinLadders, ladder } from '../solver/ladder.js';
import { listPairwise } from '../solver/pairwise.js';
import { paperStep } from '../solver/paper.js';
import { solve } from '../solver/stable-set.js';
import { givenBlob, partBlob, resultBlob, type BlobKey } from '../store/blobs.js';
import type { Headline, Question, StoredCertificate } from '../store/records.js';
import type { Lease, Outcome, Task } from '../store/tasks.js';
import { loadMarket } from './latest-market.js';
import { certifyList } from './pipeline/claimed.js';
import { certifyPairwiseList } from './pipeline/pairwise.js';
import type { Progressing } from './pipeline/run-options.js';
import { certifyStableSet } from './pipeline/solve.js';
import { certifySplit, solveStep } from './pipeline/step.js';
import { decodeMatchings, decodeResult, encodeResult, type RunResult } from './results.js';

export interface Means extends Required<Progressing> {
  read(blob: BlobKey): Promise<Uint8Array>;
  /** What is left of the run's limits. */
  readonly seconds: number;
  readonly megabytes: number;
}

function solveQuestion(market: Market, question: Question, options: Progressing): RunResult {
  switch (question.kind) {
    case 'solve':
      return { kind: 'solve', stableSet: solve(market, question.quota, options) };
    case 'step':
      return question.method === 'paper'
        ? { kind: 'step', ...paperStep(market, question.from, question.to, options) }
        : { kind: 'step', step: solveStep(market, question.from, question.to, options), trace: null };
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

function headlineOf(result: RunResult): Headline | undefined {
  if (result.kind !== 'solve') return undefined;
  const { count, countIsExact, groups, recommended } = result.stableSet;
  return { count: String(count), countIsExact, groups: groups.length, size: recommended.size };
}

/** Z3's budget stays well inside the run's limits, so that running out gives PARTIAL and not FAILED. */
function certifyOptions(question: Question, { seconds, megabytes, onProgress }: Means): CertifyOptions {
  const asked = ('proof' in question && question.proof) || {};
  return {
    z3: asked.z3,
    seconds: Math.min(asked.seconds ?? DEFAULT_SECONDS, seconds * (question.kind === 'pairwise' ? 0.4 : 0.8)),
    megabytes: Math.min(DEFAULT_MEGABYTES, Math.floor(megabytes / 2)),
    onProgress,
  };
}

/** Judges the bytes that readers are given, so a fault in storing them is caught too. */
async function certify(
  market: Market,
  runId: string,
  question: Question,
  means: Means,
): Promise<StoredCertificate> {
  const options = certifyOptions(question, means);
  if (question.kind === 'certify') {
    return certifyList(market, question.quota, decodeMatchings(await means.read(givenBlob(runId))), options);
  }
  const result = decodeResult(await means.read(resultBlob(runId)));
  if (result.kind === 'solve') return certifyStableSet(market, result.stableSet, options);
  if (result.kind === 'step') return certifySplit(market, result.step, options);
  if (result.kind !== 'pairwise' || question.kind !== 'pairwise') throw new Error('A ladder has no proof.');
  const { certificate, comparison } = await certifyPairwiseList(market, question.quota, result, options);
  return { ...certificate, comparison };
}

/** The parts are the tasks before this one. */
async function join({ runId, position }: Lease, means: Means): Promise<RunResult> {
  const parts = [];
  for (let k = 0; k < position; k++) {
    const part = decodeResult(await means.read(partBlob(runId, k)));
    if (part.kind === 'ladder') parts.push(part.ladder);
  }
  return { kind: 'ladder', ladder: joinLadders(parts) };
}

export async function perform(
  lease: Lease,
  { marketId, question, work }: Task,
  means: Means,
): Promise<Outcome> {
  if (work.stage === 'join') return { result: encodeResult(await join(lease, means)) };
  if (question.kind === 'ladder') checkLadderRange(question.from, question.to);
  const market = await loadMarket(marketId, (blob) => means.read(blob));
  if (work.stage === 'certify') return { certificate: await certify(market, lease.runId, question, means) };
  const asked: Question = work.stage === 'part' ? { kind: 'ladder', from: work.from, to: work.to } : question;
  const result = solveQuestion(market, asked, { onProgress: means.onProgress });
  return { result: encodeResult(result), headline: headlineOf(result) };
}
