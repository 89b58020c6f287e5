import type { Logger } from 'pino';
import { throttledWarning } from '../service/log.js';
import { withTimeout } from '../service/timeout.js';
import type { Sql } from './database.js';
import type { JobQueue } from './queue.js';
import type { Readiness } from './service.js';

/**
 * A small write succeeds on a full disk, in a page that has room. So this makes Postgres spill half a megabyte
 * to a temporary file beside its tables, which needs no right and leaves nothing behind.
 */
const FIND_ROOM = `
  SELECT count(*), current_setting('transaction_read_only')::boolean AS "isReadOnly"
  FROM set_config('work_mem', '64kB', true) AS memory, set_config('temp_tablespaces', '', true) AS place,
    unnest(array_fill(repeat(memory || place, 16384), '{8}'))`;

/** The SQLSTATE of a role's own limit on temporary files, which says nothing of the disk. */
const LIMITED = '53400';

async function checkDatabase(sql: Sql): Promise<void> {
  const rows = await sql<{ isReadOnly: boolean }>(FIND_ROOM).catch((error: Error) => {
    if ((error.cause as { code?: string } | undefined)?.code !== LIMITED) throw error;
    return sql<{ isReadOnly: boolean }>(
      `SELECT current_setting('transaction_read_only')::boolean AS "isReadOnly"`,
    );
  });
  if (rows[0].isReadOnly) throw new Error('The database is read-only');
}

/** Ready means that a run could be stored and queued now. The reason why not goes to the log. */
export function readinessCheck(sql: Sql, queue: JobQueue, log: Logger): () => Promise<Readiness> {
  const warnings = ['database', 'queue'].map((part) => throttledWarning(log, `The ${part} is not ready`));
  // Anybody may ask, so those who ask together share one check.
  let pending: Promise<Readiness> | null = null;
  async function check(): Promise<Readiness> {
    const answers = await Promise.allSettled([withTimeout(2000, checkDatabase(sql)), queue.checkWritable()]);
    pending = null;
    answers.forEach((answer, k) => answer.status === 'rejected' && warnings[k](answer.reason));
    const [hasDatabase, hasQueue] = answers.map(({ status }) => status === 'fulfilled');
    return { ready: hasDatabase && hasQueue, database: hasDatabase, queue: hasQueue };
  }
  return () => (pending ??= check());
}
