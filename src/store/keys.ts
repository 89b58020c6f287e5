import { createHash, randomBytes } from 'node:crypto';
import { refuse } from '../market/problems.js';
import type { Sql } from './database.js';
import type { KeyRecord } from './records.js';

const COLUMNS = 'id, name, workspace, access, created_at AS "createdAt", revoked_at AS "revokedAt"';

/** A secret is 256 random bits, so a fast hash is enough. */
const hashOf = (secret: string): string => createHash('sha256').update(secret).digest('hex');

/** The secret is given here and never again. It starts with the key's id, so a found one can be revoked. */
export async function createKey(
  sql: Sql,
  { name, workspace, access }: Pick<KeyRecord, 'name' | 'workspace' | 'access'>,
): Promise<KeyRecord & { secret: string }> {
  if (!/^[a-z0-9][a-z0-9._-]{0,62}$/.test(workspace)) {
    refuse('workspace', 'A name has up to 63 small letters, digits, dots, hyphens and underscores.');
  }
  const id = randomBytes(6).toString('hex');
  const secret = `qs_${id}_${randomBytes(32).toString('base64url')}`;
  const [key] = await sql<KeyRecord>(
    `INSERT INTO qstable.keys (id, secret_hash, name, workspace, access) VALUES ($1, $2, $3, $4, $5)
     RETURNING ${COLUMNS}`,
    [id, hashOf(secret), JSON.stringify(name), workspace, access],
  );
  return { ...key, secret };
}

export function listKeys(sql: Sql): Promise<KeyRecord[]> {
  return sql(`SELECT ${COLUMNS} FROM qstable.keys ORDER BY created_at`);
}

export async function revokeKey(sql: Sql, id: string): Promise<KeyRecord | null> {
  const rows = await sql<KeyRecord>(
    `UPDATE qstable.keys SET revoked_at = coalesce(revoked_at, now()) WHERE id = $1 RETURNING ${COLUMNS}`,
    [id],
  );
  return rows[0] ?? null;
}

export async function authenticate(sql: Sql, secret: string): Promise<KeyRecord | null> {
  const rows = await sql<KeyRecord>(
    `SELECT ${COLUMNS} FROM qstable.keys WHERE secret_hash = $1 AND revoked_at IS NULL`,
    [hashOf(secret)],
  );
  return rows[0] ?? null;
}

export async function hasKeys(sql: Sql): Promise<boolean> {
  return (await sql('SELECT FROM qstable.keys LIMIT 1')).length > 0;
}
