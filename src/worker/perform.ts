import { type CertifyOptions, DEFAULT_MEGABYTES, DEFAULT_SECONDS } from '../certificate/certify.js';
import type { Market } from '../market/market.js';
import { checkLadderRange } from '../questions/ladder.js';
import type { Progressing } from '../questions/options.js';
import { certifyAdopted, certifyingHalf, joinParts, solvingHalf } from '../questions/stored/halves.js';
import { encodeResult, isReleasedResult, type RunResult } from '../questions/stored/results.js';
import { givenBlob, partBlob, resultBlob, type BlobKey } from '../store/blobs.js';
import type { Headline, Question } from '../store/records.js';
import type { Lease, Outcome, Task } from '../store/tasks.js';
import { loadMarket } from './latest-market.js';

export interface TaskContext extends Required<Progressing> {
  read(blob: BlobKey): Promise<Uint8Array>;
  /** What is left of the run's limits. */
  readonly seconds: number;
  readonly megabytes: number;
}

function headlineOf(result: RunResult): Headline | undefined {
  if (result.kind !== 'solve') return undefined;
  const { count, countIsExact, groups, recommended } = result.stableSet;
  return { count: String(count), countIsExact, groups: groups.length, size: recommended.size };
}

/** Z3's budget stays well inside the run's limits, so that running out gives PARTIAL and not FAILED. */
function certifyOptions(question: Question, { seconds, megabytes, onProgress }: TaskContext): CertifyOptions {
  const asked = ('proof' in question && question.proof) || {};
  return {
    z3: asked.z3,
    seconds: Math.min(asked.seconds ?? DEFAULT_SECONDS, seconds * (question.kind === 'pairwise' ? 0.4 : 0.8)),
    megabytes: Math.min(DEFAULT_MEGABYTES, Math.floor(megabytes / 2)),
    onProgress,
  };
}

export async function perform(
  { runId, position }: Lease,
  { marketId, erasures, question, work }: Task,
  context: TaskContext,
): Promise<Outcome> {
  const marketAs = (isReleased: boolean): Promise<Market> =>
    loadMarket(marketId, erasures, (blob) => context.read(blob), isReleased);
  if (work.stage === 'join') {
    // The parts are the tasks before this one.
    const parts = [];
    for (let k = 0; k < position; k++) parts.push(await context.read(partBlob(runId, k)));
    // A ladder that qstable 0.1 began is solved again, whole.
    if (!parts.some(isReleasedResult)) return { result: encodeResult(joinParts(parts)) };
  }
  if (question.kind === 'ladder') checkLadderRange(question.from, question.to);
  if (work.stage === 'certify') {
    const stored = await context.read(question.kind === 'certify' ? givenBlob(runId) : resultBlob(runId));
    const market = await marketAs(isReleasedResult(stored));
    const options = certifyOptions(question, context);
    if (question.kind !== 'decision')
      return { certificate: await certifyingHalf(market, question, stored, options) };
    return {
      certificate: await certifyAdopted(market, stored, await context.read(givenBlob(runId)), options),
    };
  }
  const asked: Question = work.stage === 'part' ? { kind: 'ladder', from: work.from, to: work.to } : question;
  const result = await solvingHalf(await marketAs(false), asked, { onProgress: context.onProgress });
  return { result: encodeResult(result), headline: headlineOf(result) };
}
