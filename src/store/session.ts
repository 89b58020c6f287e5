/** How every connection to Postgres is made, whatever the server, the role or the URL has set. */
import pg from 'pg';

/**
 * What the driver's parsers and the store's locking rely on. They are set by a statement, since a pooler
 * refuses or drops start-up options, and a URL's own `?options=` replaces them.
 */
const SETTINGS = {
  client_encoding: 'UTF8',
  DateStyle: 'ISO, MDY',
  IntervalStyle: 'postgres',
  TimeZone: 'UTC',
  bytea_output: 'hex',
  extra_float_digits: '1',
  array_nulls: 'on',
  standard_conforming_strings: 'on',
  default_transaction_isolation: 'read committed',
  search_path: 'pg_catalog',
};

/** An acknowledged run must be on disk. Every other value of this setting sees to that. */
const DURABLE = `SELECT set_config('synchronous_commit', 'on', false)
  WHERE current_setting('synchronous_commit') = 'off'`;

export function connectionOptions(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    connectionTimeoutMillis: 4000,
    keepAlive: true,
    application_name: 'qstable',
  };
}

export interface PoolOptions {
  readonly connections: number;
  /** How long to wait for a statement's answer. 0 is for ever. */
  readonly timeoutMs: number;
  readonly settings?: Readonly<Record<string, string>>;
}

export function openPool(url: string, { connections, timeoutMs, settings }: PoolOptions): pg.Pool {
  const statements = Object.entries({ ...SETTINGS, ...settings }).map(
    ([name, value]) => `SET ${name} = '${value}'`,
  );
  // A lost connection also fails the statement that uses it, and is reported there.
  const ignore = (): void => {};
  const onConnect = (client: pg.ClientBase): unknown =>
    client.on('error', ignore).query([...statements, DURABLE].join('; '));
  const options = { ...connectionOptions(url), max: connections, query_timeout: timeoutMs, onConnect };
  return new pg.Pool(options).on('error', ignore);
}
