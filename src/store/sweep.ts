import type { Sql } from './database.js';
import { runFlows } from './flows.js';
import type { JobQueue } from './queue.js';

const RUNS_AN_ADD = 500;

/**
 * Queues again every unfinished run that has no job and that nobody is working on, and gives their ids.
 * A run is left alone for `graceMs` after it was queued, which also keeps two workers from both doing this.
 */
export async function sweep(sql: Sql, queue: JobQueue, graceMs: number): Promise<string[]> {
  const idle = `finished_at IS NULL AND queued_at < now() - $1 * interval '1 ms'
    AND NOT EXISTS (SELECT FROM qstable.tasks WHERE run_id = runs.id AND lease_until > now())`;
  const waiting = await sql<{ id: string }>(`SELECT id FROM qstable.runs WHERE ${idle} ORDER BY serial`, [
    graceMs,
  ]);
  if (waiting.length === 0) return [];
  const withJobs = await queue.runsWithJobs();
  const lost = waiting.map(({ id }) => id).filter((id) => !withJobs.has(id));

  const queued = [];
  for (let k = 0; k < lost.length; k += RUNS_AN_ADD) {
    const rows = await sql<{ id: string }>(
      `UPDATE qstable.runs SET queued_at = now() WHERE id IN (
         SELECT id FROM qstable.runs WHERE id = ANY($2) AND ${idle} FOR NO KEY UPDATE SKIP LOCKED
       ) RETURNING id`,
      [graceMs, lost.slice(k, k + RUNS_AN_ADD)],
    );
    const ids = rows.map(({ id }) => id);
    await queue.add(await runFlows(sql, ids));
    queued.push(...ids);
  }
  return queued;
}
