import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { type Database, isDenied, isOutage, openDatabase, type Sql } from './database.js';
import { SetupError } from '../service/errors.js';
import { reasonOf } from '../service/log.js';

/** How long a process that starts beside its database waits for it. */
const STARTUP_MS = 5000;

const NO_LIMITS = {
  statement_timeout: '0',
  lock_timeout: '0',
  idle_in_transaction_session_timeout: '0',
};

/** For start-up and maintenance: one connection, no limit on a statement, and plain words if it fails. */
export async function withMaintenanceConnection<T>(
  url: string,
  work: (db: Database) => Promise<T>,
): Promise<T> {
  const db = openDatabase(url, { connections: 1, timeoutMs: 0, settings: NO_LIMITS });
  try {
    for (const until = Date.now() + STARTUP_MS; Date.now() < until; await sleep(250)) {
      if (await db.sql('SELECT').then(Boolean, (error) => !isOutage(error))) break;
    }
    return await work(db);
  } catch (error) {
    if (!isOutage(error) && !(error instanceof pg.DatabaseError)) throw error;
    const advice = isDenied(error) ? ' Its owner gives the rights with "qstable migrate --grant ROLE".' : '';
    throw new SetupError(`Cannot use the database: ${reasonOf(error)}.${advice}`);
  } finally {
    await db.close();
  }
}

/**
 * A pooler in transaction mode gives idle clients the same server connection. Settings and prepared statements
 * would be lost there, and runs would wait for ever.
 */
export async function refuseSharedSessions(sql: Sql, url: string): Promise<void> {
  const other = openDatabase(url, { connections: 1 });
  const text = 'SELECT pg_backend_pid(), pg_postmaster_start_time()';
  try {
    if (JSON.stringify(await other.sql(text)) !== JSON.stringify(await sql(text))) return;
  } finally {
    await other.close();
  }
  throw new SetupError(
    'DATABASE_URL leads to a pooler that shares sessions between clients. Set its pool_mode to session, ' +
      'or connect to Postgres directly.',
  );
}
