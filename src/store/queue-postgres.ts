/** BullMQ's Postgres backend, on connections that qstable makes. */
import pg from 'pg';
import { SetupError } from '../service/errors.js';
import { bullmq } from './bullmq.js';
import { translateError } from './database.js';
import { needsOwner } from './migrations.js';
import { openPool } from './session.js';

/** Two for statements, and one on which a worker listens for jobs. */
function openQueuePool(url: string, timeoutMs: number): pg.Pool {
  return openPool(url, { connections: 3, timeoutMs, settings: { search_path: bullmq.DEFAULT_SCHEMA } });
}

export const postgresFactory =
  (url: string): typeof bullmq.createPostgresBackend =>
  (name, options, more) => {
    const pool = openQueuePool(url, 30_000);
    const backend = bullmq.createPostgresBackend(name, { ...options, connection: pool }, more);
    backend.on('close', () => void pool.end());
    return backend;
  };

async function schemaVersion(client: pg.PoolClient): Promise<number> {
  try {
    return await bullmq.assertSchemaCompatibility(client);
  } catch (error) {
    if (error instanceof bullmq.SchemaMigrationRequiredError) return 0;
    throw error instanceof bullmq.SchemaVersionMismatchError ? new SetupError(error.message) : error;
  }
}

/** Needs no right to create anything where the queue's tables are up to date. */
export async function migrateQueue(url: string): Promise<void> {
  const pool = openQueuePool(url, 0);
  const client = await pool.connect().catch(translateError);
  try {
    if ((await schemaVersion(client)) < bullmq.LATEST_SCHEMA_VERSION) await bullmq.runMigrations(client);
  } catch (error) {
    throw needsOwner(error);
  } finally {
    client.release();
    await pool.end();
  }
}
