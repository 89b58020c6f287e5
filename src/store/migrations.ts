import { readdirSync, readFileSync } from 'node:fs';
import { isDenied, type Sql } from './database.js';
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

/** Explains a migration that was refused for want of rights, and leaves other errors as they are. */
export function needsOwner(error: unknown): unknown {
  if (!isDenied(error)) return error;
  return new SetupError(
    `The database is not set up for this version of qstable and this role (${(error as Error).message}). ` +
      'Have its owner run "qstable migrate --grant ROLE".',
  );
}

export async function storedVersion(sql: Sql): Promise<number> {
  const [{ version }] = await sql<{ version: number }>(
    'SELECT coalesce(max(version), 0) AS version FROM qstable.migrations',
  );
  return version;
}

/** Even with IF NOT EXISTS, making what is there already needs the right to create. */
async function currentVersion(sql: Sql): Promise<number> {
  const [{ hasSchema, hasTable }] = await sql<Record<string, boolean>>(
    `SELECT EXISTS (SELECT FROM pg_namespace WHERE nspname = 'qstable') AS "hasSchema",
       EXISTS (SELECT FROM pg_tables WHERE schemaname = 'qstable' AND tablename = 'migrations') AS "hasTable"`,
  );
  if (!hasSchema) await sql('CREATE SCHEMA qstable');
  if (!hasTable) {
    await sql(`CREATE TABLE qstable.migrations (
      version integer PRIMARY KEY,
      applied_at timestamptz NOT NULL DEFAULT now()
    )`);
  }
  return storedVersion(sql);
}

/** Gives the version that it found. Call it in a transaction. Processes that start together take turns. */
export async function migrate(sql: Sql, target = SCHEMA_VERSION): Promise<number> {
  await sql(`SELECT pg_advisory_xact_lock(hashtext('qstable.migrations'))`);
  try {
    const version = await currentVersion(sql);
    checkVersion(version, 'The database');
    for (let next = version + 1; next <= target; next++) {
      await sql(readFileSync(new URL(MIGRATIONS[next - 1], FOLDER), 'utf8'));
      await sql('INSERT INTO qstable.migrations (version) VALUES ($1)', [next]);
    }
    return version;
  } catch (error) {
    throw needsOwner(error);
  }
}

/** Sets up an empty database. An older one is left as it is, so that its own version of qstable can still open it. */
export async function setUpIfEmpty(sql: Sql): Promise<void> {
  if ((await migrate(sql, 0)) === 0) await migrate(sql);
}
