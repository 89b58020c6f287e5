import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { ServiceError } from '../service/errors.js';

/** Runs one statement and gives its rows. */
export type Sql = <Row = never>(text: string, values?: readonly unknown[]) => Promise<Row[]>;

export interface Database {
  readonly sql: Sql;
  /** All or nothing. `work` runs again after a deadlock, so it must have no other effect. */
  transaction<T>(work: (sql: Sql) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

const DEADLOCK = '40P01';
/** SQLSTATEs of a server that is unreachable, out of room or connections, stopping, starting, or a standby. */
const OUTAGE = /^(08|53|57|25006|25P03)/;

export function connectionOptions(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    connectionTimeoutMillis: 4000,
    keepAlive: true,
    application_name: 'qstable',
  };
}

/** The driver fails with a DatabaseError if the server answered, and with a plain Error if it did not. */
function translate(cause: unknown): never {
  if (cause instanceof pg.DatabaseError && !OUTAGE.test(cause.code ?? '')) throw cause;
  throw new ServiceError('UNAVAILABLE', 'The database is not answering. Try again in a moment.', { cause });
}

export function isOutage(error: unknown): boolean {
  return error instanceof ServiceError && error.code === 'UNAVAILABLE';
}

/** Waits out any outage, unless `signal` aborts. `work` must be safe to repeat. */
export async function retryOutages<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!isOutage(error) || signal?.aborted) throw error;
      await sleep(250);
    }
  }
}

/** A statement that takes over `timeoutMs` counts as an outage. 0 is no limit. */
export function openDatabase(url: string, { connections = 10, timeoutMs = 6000 } = {}): Database {
  const pool = new pg.Pool({ ...connectionOptions(url), max: connections, query_timeout: timeoutMs });
  // A lost connection also fails the statement that uses it, and is reported there.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));

  const through =
    (client: pg.Pool | pg.PoolClient): Sql =>
    (text, values) =>
      client.query(text, values as unknown[]).then(({ rows }) => rows as never[], translate);

  async function transaction<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    const client = await pool.connect().catch(translate);
    const sql = through(client);
    try {
      await sql('BEGIN');
      const value = await work(sql);
      await sql('COMMIT');
      client.release();
      return value;
    } catch (error) {
      // Closing the connection rolls back, whatever state it is in.
      client.release(true);
      if (error instanceof pg.DatabaseError && error.code === DEADLOCK) return transaction(work);
      throw error;
    }
  }

  return { sql: through(pool), transaction, close: () => pool.end() };
}
