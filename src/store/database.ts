import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { ServiceError } from '../service/errors.js';
import { openPool, type PoolOptions } from './session.js';

/** Runs one statement and gives its rows. */
export type Sql = <Row = never>(text: string, values?: readonly unknown[]) => Promise<Row[]>;

export interface Database {
  readonly sql: Sql;
  /** All or nothing. `work` runs again after a deadlock, so it must have no other effect. */
  transaction<T>(work: (sql: Sql) => Promise<T>): Promise<T>;
  /** Runs a COPY TO STDOUT. Postgres sends each row as one message. */
  copyOut(text: string): Promise<Buffer[]>;
  close(): Promise<void>;
}

const DEADLOCK = '40P01';
/** SQLSTATEs of a server that is unreachable, out of room or connections, stopping, starting, slow or a standby. */
const OUTAGE = /^(08|53|57|25006|25P03|55P03)/;

/** What a caller is told, by SQLSTATE, where the database did answer. */
const REFUSALS: Record<string, string | undefined> = {
  '53100': "The database's disk is full. Try again when the server's operator has made room.",
  '53200': 'The database is out of memory. Try again in a moment.',
  '53300': 'The database has too many connections. Try again in a moment.',
  '25006': 'The database is read-only at present. Try again later.',
};

/** The driver fails with a DatabaseError if the server answered, and with a plain Error if it did not. */
export function translateError(cause: unknown): never {
  const state = cause instanceof pg.DatabaseError ? (cause.code ?? '') : null;
  if (state !== null && !OUTAGE.test(state)) throw cause;
  const message = REFUSALS[state ?? ''] ?? 'The database is not answering. Try again in a moment.';
  throw new ServiceError('UNAVAILABLE', message, { cause });
}

export function isOutage(error: unknown): boolean {
  return error instanceof ServiceError && error.code === 'UNAVAILABLE';
}

export const isDenied = (error: unknown): boolean =>
  error instanceof pg.DatabaseError && error.code === '42501';

/** Waits out any outage, unless `signal` aborts. `work` must be safe to repeat. */
export async function retryOutages<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (let pause = 250; ; pause = Math.min(1000, pause + 50)) {
    try {
      return await work();
    } catch (error) {
      if (!isOutage(error) || signal?.aborted) throw error;
      await sleep(pause);
    }
  }
}

interface Options extends Partial<PoolOptions> {
  /** For a process that repeats a few statements, which find their rows by key: each is planned only once. */
  readonly prepare?: boolean;
  readonly onOutage?: (error: unknown) => void;
}

/** A plan that was made while a table was small must stay good when a batch fills it. */
const LASTING_PLANS = { enable_seqscan: 'off', jit: 'off' };

/** A statement that takes over `timeoutMs` counts as an outage. */
export function openDatabase(url: string, { prepare, onOutage, ...options }: Options = {}): Database {
  const settings = prepare ? LASTING_PLANS : {};
  const pool = openPool(url, { connections: 10, timeoutMs: 6000, settings, ...options });
  const names = new Map<string, string>();
  function nameOf(text: string): string {
    if (!names.has(text)) names.set(text, `s${names.size}`);
    return names.get(text)!;
  }

  function translate(cause: unknown): never {
    if (!(cause instanceof pg.DatabaseError) || OUTAGE.test(cause.code ?? '')) onOutage?.(cause);
    return translateError(cause);
  }

  const through =
    (client: pg.Pool | pg.PoolClient): Sql =>
    (text, values) =>
      client
        .query({ text, values: values as unknown[], name: prepare && values ? nameOf(text) : undefined })
        .then(({ rows }) => rows as never[], translate);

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

  async function copyOut(text: string): Promise<Buffer[]> {
    const messages: Buffer[] = [];
    // The driver hands a COPY's messages to this method of the query, and then reuses their memory.
    const handleCopyData = ({ chunk }: { chunk: Buffer }): void => void messages.push(Buffer.from(chunk));
    const query = Object.assign(new pg.Query(text), { handleCopyData });
    await Promise.resolve<unknown>(pool.query(query)).catch(translate);
    return messages;
  }

  return { sql: through(pool), transaction, copyOut, close: () => pool.end() };
}
