/**
 * Tasks are the record of what remains to be done; a job is only a prompt to try one. Whoever holds a task's
 * lease may store its outcome, once. So a job can be lost, repeated or delivered early without harm.
 * Every transaction here locks the run before its tasks.
 */
import { partBlob, resultBlob, writeBlob } from './blobs.js';
import type { Config } from '../service/config.js';
import type { Database, Sql } from './database.js';
import type { Work } from './plan.js';
import type { Failure, Headline, Question, StoredCertificate } from './records.js';
import { endRuns } from './runs.js';

export interface Lease {
  readonly runId: string;
  readonly position: number;
  readonly token: string;
}

export interface Task {
  readonly marketId: string;
  /** How often the market has been rewritten. */
  readonly erasures: number;
  readonly question: Question;
  readonly work: Work;
  /** The time that the run's finished tasks took. */
  readonly spentSeconds: number;
}

export interface Outcome {
  readonly result?: Uint8Array;
  readonly headline?: Headline;
  readonly certificate?: StoredCertificate;
}

export type ExceededLimit = 'TIME_LIMIT' | 'MEMORY_LIMIT';

const HELD = 'run_id = $1 AND position = $2 AND lease = $3';
const valuesOf = ({ runId, position, token }: Lease): unknown[] => [runId, position, token];
const leaseEnd = (milliseconds: string): string => `clock_timestamp() + ${milliseconds} * interval '1 ms'`;

async function lockRun(sql: Sql, id: string): Promise<void> {
  await sql('SELECT FROM qstable.runs WHERE id = $1 FOR NO KEY UPDATE', [id]);
}

/** False if the task is done, taken, cancelled or still waiting for others, and the run's failure if it ends here. */
export function claimTask(db: Database, lease: Lease, config: Config): Promise<boolean | Failure> {
  return db.transaction(async (sql) => {
    await lockRun(sql, lease.runId);
    const [task] = await sql<{ attempts: number; breach: ExceededLimit | null }>(
      `UPDATE qstable.tasks SET lease = $3, lease_until = ${leaseEnd('$4')},
         attempts = attempts + (lease IS DISTINCT FROM $3)::int
       WHERE run_id = $1 AND position = $2 AND NOT done
         AND (lease IS NULL OR lease = $3 OR lease_until < clock_timestamp())
         AND NOT (is_last AND EXISTS (SELECT FROM qstable.tasks WHERE run_id = $1 AND NOT done AND NOT is_last))
       RETURNING attempts, breach`,
      [...valuesOf(lease), config.lockMs],
    );
    if (!task) return false;
    if (task.attempts > config.attempts)
      return fail(sql, lease, failureOf(task.breach, 'lost worker', config));
    await sql(
      `UPDATE qstable.runs SET status = 'RUNNING', started_at = now() WHERE id = $1 AND status = 'QUEUED'`,
      [lease.runId],
    );
    return true;
  });
}

/** Null if the lease is lost. */
export async function readTask(sql: Sql, lease: Lease): Promise<Task | null> {
  const rows = await sql<Task>(
    `SELECT market_id AS "marketId", question, work,
       (SELECT erasures FROM qstable.markets WHERE markets.id = market_id),
       (SELECT sum(seconds) FROM qstable.tasks WHERE run_id = $1) AS "spentSeconds"
     FROM qstable.tasks JOIN qstable.runs ON id = run_id WHERE ${HELD}`,
    valuesOf(lease),
  );
  return rows[0] ?? null;
}

async function showProgress(sql: Sql, runId: string): Promise<void> {
  await sql(
    `UPDATE qstable.runs SET progress = tasks.mean
     FROM (SELECT avg(progress)::real AS mean FROM qstable.tasks WHERE run_id = $1) tasks
     WHERE id = $1 AND progress < tasks.mean`,
    [runId],
  );
}

/** False if the lease is lost: the run was cancelled or deleted, or another worker has the task. */
export async function renewLease(sql: Sql, lease: Lease, lockMs: number, progress: number): Promise<boolean> {
  const held = await sql(
    `UPDATE qstable.tasks SET lease_until = ${leaseEnd('$4')}, progress = $5 WHERE ${HELD} RETURNING 1`,
    [...valuesOf(lease), lockMs, progress],
  );
  if (held.length > 0) await showProgress(sql, lease.runId);
  return held.length > 0;
}

/** Stores all of the outcome or, if the lease is lost, none of it. */
export function completeTask(
  db: Database,
  lease: Lease,
  outcome: Outcome,
  seconds: number,
): Promise<boolean> {
  const { runId, position } = lease;
  const { result, headline, certificate } = outcome;
  return db.transaction(async (sql) => {
    await lockRun(sql, runId);
    const [task] = await sql<{ work: Work; isLast: boolean }>(
      `UPDATE qstable.tasks SET done = true, progress = 1, seconds = $4, lease = NULL, lease_until = NULL
       WHERE ${HELD} RETURNING work, is_last AS "isLast"`,
      [...valuesOf(lease), seconds],
    );
    if (!task) return false;
    if (result && task.work.stage === 'part') await writeBlob(sql, partBlob(runId, position), result);
    else if (result) {
      await writeBlob(sql, resultBlob(runId), result);
      await sql('UPDATE qstable.runs SET has_result = true, headline = $2 WHERE id = $1', [runId, headline]);
    }
    if (certificate) {
      await sql('UPDATE qstable.runs SET verdict = $2, certificate = $3 WHERE id = $1', [
        runId,
        certificate.verdict,
        JSON.stringify(certificate),
      ]);
    }
    await (task.isLast ? endRuns(sql, [runId], { status: 'DONE' }) : showProgress(sql, runId));
    return true;
  });
}

/** A sandbox's last word before it ends itself. */
export async function recordExceededLimit(sql: Sql, lease: Lease, breach: ExceededLimit): Promise<void> {
  await sql(`UPDATE qstable.tasks SET breach = $4 WHERE ${HELD}`, [...valuesOf(lease), breach]);
}

function failureOf(breach: ExceededLimit | null, cause: string, config: Config): Failure {
  const message = {
    TIME_LIMIT: `The run took more than this server's limit of ${config.maxRunSeconds} s.`,
    MEMORY_LIMIT: `The run needed more than this server's limit of ${config.maxRunMegabytes} MB of memory.`,
    CRASHED: `The run stopped unexpectedly on every try (${config.attempts} in all). Last cause: ${cause}.`,
  };
  const code = breach ?? 'CRASHED';
  return { code, message: message[code] };
}

async function fail(sql: Sql, { runId }: Lease, failure: Failure): Promise<Failure> {
  await endRuns(sql, [runId], { status: 'FAILED', failure });
  return failure;
}

/**
 * After an attempt that stored nothing. `cause` is a crash in a few words, or a failure that no retry can mend.
 * Gives 'gone' if the lease was lost, or given up by storing the outcome.
 */
export function abandonTask(
  db: Database,
  lease: Lease,
  cause: string | Failure,
  config: Config,
): Promise<'gone' | 'retry' | Failure> {
  return db.transaction(async (sql) => {
    await lockRun(sql, lease.runId);
    const [task] = await sql<{ attempts: number; breach: ExceededLimit | null }>(
      `UPDATE qstable.tasks SET lease = NULL, lease_until = NULL WHERE ${HELD} RETURNING attempts, breach`,
      valuesOf(lease),
    );
    if (!task) return 'gone';
    if (typeof cause !== 'string') return fail(sql, lease, cause);
    // Memory is tried again, since a sandbox may have been holding what earlier jobs left.
    if (task.attempts < config.attempts && task.breach !== 'TIME_LIMIT') return 'retry';
    return fail(sql, lease, failureOf(task.breach, cause, config));
  });
}

/** Gives the task back at no cost in attempts, and leaves its run to the next sweep. */
export async function returnTask(sql: Sql, lease: Lease): Promise<void> {
  await sql(
    `UPDATE qstable.tasks SET lease = NULL, lease_until = NULL, attempts = attempts - 1 WHERE ${HELD}`,
    valuesOf(lease),
  );
}
