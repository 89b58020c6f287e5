/** Keeps the queue in step with the runs: a job for each that is unfinished, and none for the others. */
import type { Sql } from './database.js';
import { runFlows, runOfJob } from './flows.js';
import { type JobQueue, PATIENCE_MS } from './queue.js';

/** Few enough that adding them takes a small part of the queue's patience. */
const RUNS_AN_ADD = 100;

/**
 * Gives the runs that it queued. Each slice is claimed just before it is added, by moving `queued_at` to the
 * time by which the add will have ended, so no two processes queue the same run.
 */
async function queueInSlices(
  sql: Sql,
  queue: JobQueue,
  runIds: readonly string[],
  isFree: string,
  values: readonly unknown[] = [],
): Promise<string[]> {
  const queued = [];
  for (let k = 0; k < runIds.length; k += RUNS_AN_ADD) {
    const rows = await sql<{ id: string }>(
      `UPDATE qstable.runs SET queued_at = now() + interval '${PATIENCE_MS} ms' WHERE id IN (
         SELECT id FROM qstable.runs WHERE id = ANY($${values.length + 1}) AND ${isFree}
         FOR NO KEY UPDATE SKIP LOCKED
       ) RETURNING id`,
      [...values, runIds.slice(k, k + RUNS_AN_ADD)],
    );
    const ids = rows.map(({ id }) => id);
    if (ids.length > 0) await queue.add(await runFlows(sql, ids));
    queued.push(...ids);
  }
  return queued;
}

/** For the new runs of a batch. Those that a sweep reaches first are left to it. */
export async function queueNewRuns(sql: Sql, queue: JobQueue, runIds: readonly string[]): Promise<void> {
  await queueInSlices(sql, queue, runIds, 'finished_at IS NULL AND queued_at = created_at');
}

/** Removes the jobs of runs that were cancelled or deleted, so that no other run waits behind them. */
export async function dropDeadJobs(sql: Sql, queue: JobQueue): Promise<void> {
  // A run is stored before it has jobs, so one that is not found afterwards has ended.
  const flows = await queue.waitingFlows();
  if (flows.length === 0) return;
  const rows = await sql<{ id: string }>('SELECT id FROM qstable.runs WHERE finished_at IS NULL');
  const unfinished = new Set(rows.map(({ id }) => id));
  await queue.remove(flows.filter(({ jobId }) => !unfinished.has(runOfJob(jobId))));
}

/**
 * Queues again every unfinished run that has no job and that nobody is working on, and gives their ids.
 * A run is left alone for `graceMs` after it was queued.
 */
export async function sweep(sql: Sql, queue: JobQueue, graceMs: number): Promise<string[]> {
  const [{ before }] = await sql<{ before: string }>(
    `SELECT (now() - $1 * interval '1 ms')::text AS before`,
    [graceMs],
  );
  const idle = `finished_at IS NULL AND queued_at < $1
    AND NOT EXISTS (SELECT FROM qstable.tasks WHERE run_id = runs.id AND lease_until > now())`;
  const waiting = await sql<{ id: string }>(`SELECT id FROM qstable.runs WHERE ${idle} ORDER BY serial`, [
    before,
  ]);
  if (waiting.length === 0) return [];
  const withJobs = await queue.runsWithJobs();
  const lost = waiting.map(({ id }) => id).filter((id) => !withJobs.has(id));
  return queueInSlices(sql, queue, lost, idle, [before]);
}
