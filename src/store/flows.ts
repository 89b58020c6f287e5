import { randomBytes } from 'node:crypto';
import type { FlowJob } from 'bullmq';
import type { Sql } from './database.js';
import type { Work } from './plan.js';

/**
 * Workers keep separate slots for the two queues, so that no amount of bulk work delays a quick run: one that
 * was asked for alone, on a small market, and is not split.
 */
export const LANES = ['quick', 'bulk'] as const;
export type Lane = (typeof LANES)[number];
const MOST_QUICK_PAIRS = 100_000;

/** Jobs carry ids only. Version 0.1 also queued a job for each batch, which has nothing to do. */
export type JobData = { readonly runId: string; readonly position: number } | { readonly batchId: string };

interface Remaining {
  id: string;
  alone: boolean;
  pairs: number;
  tasks: { position: number; work: Work }[];
}

const OPTIONS = {
  removeOnComplete: true,
  removeOnFail: true,
  // A parent always gets its turn, and finds out from the store whether there is anything to do.
  removeDependencyOnFailure: true,
  // The store counts the attempts that matter, and ends the run long before these are used.
  attempts: 1000,
  backoff: { type: 'fixed', delay: 100 },
};

/** Lower is sooner. A person wants the answer before the proof; a batch wants each run finished in turn. */
function priorityOf(alone: boolean, { stage }: Work): number {
  if (alone) return { solve: 1, join: 1, certify: 2, part: 3 }[stage];
  return { join: 4, certify: 4, solve: 5, part: 5 }[stage];
}

function flowOf({ id, alone, pairs, tasks }: Remaining, nonce: string): FlowJob {
  const isSplit = tasks.some(({ work }) => work.stage === 'join');
  const queueName: Lane = alone && !isSplit && pairs <= MOST_QUICK_PAIRS ? 'quick' : 'bulk';
  const jobs = tasks.map(({ position, work }) => ({
    name: work.stage,
    queueName,
    data: { runId: id, position } satisfies JobData,
    opts: { ...OPTIONS, jobId: `${id}_${position}_${nonce}`, priority: priorityOf(alone, work) },
  }));
  return { ...jobs[jobs.length - 1], children: jobs.slice(0, -1) };
}

export const runOfJob = (jobId: string): string => jobId.split('_')[0];

/** Of each run's flow among these jobs, the last job, to which the others belong. */
export function flowRoots(jobIds: readonly string[]): string[] {
  const last = new Map<string, number>();
  for (const [run, position, nonce] of jobIds.map((id) => id.split('_'))) {
    if (nonce) last.set(`${run}_${nonce}`, Math.max(last.get(`${run}_${nonce}`) ?? 0, Number(position)));
  }
  return [...last].map(([flow, position]) => flow.replace('_', `_${position}_`));
}

/** One flow for each of these runs that is unfinished, over the tasks that it has left. */
export async function runFlows(sql: Sql, runIds: readonly string[]): Promise<FlowJob[]> {
  const runs = await sql<Remaining>(
    `SELECT run.id, asked_alone AS alone, acceptable_pairs AS pairs,
       json_agg(json_build_object('position', position, 'work', work) ORDER BY position) AS tasks
     FROM qstable.runs run
       JOIN qstable.markets market ON market.id = market_id
       JOIN qstable.tasks ON run_id = run.id AND NOT done
     WHERE run.id = ANY($1) GROUP BY run.id, market.id ORDER BY run.serial`,
    [runIds],
  );
  const nonce = randomBytes(4).toString('hex');
  return runs.map((run) => flowOf(run, nonce));
}
