import pg from 'pg';
import type { Sql } from './database.js';

/** Gives a role what the service needs on the tables as they are now, and nothing that changes their shape. */
export async function grantServiceRights(sql: Sql, role: string): Promise<void> {
  const name = pg.escapeIdentifier(role);
  const schemas = await sql<{ schema: string }>(
    `SELECT nspname AS schema FROM pg_namespace WHERE nspname IN ('qstable', 'bullmq')`,
  );
  for (const { schema } of schemas) {
    await sql(`
      GRANT USAGE ON SCHEMA ${schema} TO ${name};
      GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA ${schema} TO ${name};
      GRANT USAGE, SELECT ON ALL SEQUENCES IN SCHEMA ${schema} TO ${name};
      GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA ${schema} TO ${name}`);
  }
  await sql(`REVOKE INSERT, UPDATE, DELETE ON qstable.migrations FROM ${name}`);
  await sql(`REVOKE UPDATE, DELETE ON qstable.audit_trail FROM ${name}`);
}
