import { readdirSync, readFileSync } from 'node:fs';
import type { Sql } from './database.js';
import { SetupError } from '../service/errors.js';

const FOLDER = new URL('./migrations/', import.meta.url);

/** File n takes the database from version n - 1 to version n. Never edit a released one: add the next. */
const MIGRATIONS = readdirSync(FOLDER)
  .filter((name) => /^\d{3}-.*\.sql$/.test(name))
  .sort();

export const SCHEMA_VERSION = MIGRATIONS.length;

export function checkVersion(version: number, what: string): void {
  if (version <= SCHEMA_VERSION) return;
  throw new SetupError(
    `${what} is from a newer version of qstable: its schema is ${version}, and this version knows ` +
      `up to ${SCHEMA_VERSION}. Upgrade qstable. Nothing was changed.`,
  );
}

/** Call it in a transaction. Processes that start together take turns. */
export async function migrate(sql: Sql, target = SCHEMA_VERSION): Promise<void> {
  await sql(`SELECT pg_advisory_xact_lock(hashtext('qstable.migrations'))`);
  await sql(`
    CREATE SCHEMA IF NOT EXISTS qstable;
    CREATE TABLE IF NOT EXISTS qstable.migrations (
      version integer PRIMARY KEY,
      applied_at timestamptz NOT NULL DEFAULT now()
    )`);
  const [{ version }] = await sql<{ version: number }>(
    'SELECT coalesce(max(version), 0) AS version FROM qstable.migrations',
  );
  checkVersion(version, 'The database');
  for (let next = version + 1; next <= target; next++) {
    await sql(readFileSync(new URL(MIGRATIONS[next - 1], FOLDER), 'utf8'));
    await sql('INSERT INTO qstable.migrations (version) VALUES ($1)', [next]);
  }
}
