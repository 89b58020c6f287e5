import type { Sql } from './database.js';

/**
 * Takes `spent` requests from the key's token bucket, which all API processes share, and gives what is left.
 * That is negative if together they let too many through, and the key then waits for longer.
 */
export async function spendRequests(
  sql: Sql,
  keyId: string,
  spent: number,
  perMinute: number,
): Promise<number> {
  const [{ tokens }] = await sql<{ tokens: number }>(
    `UPDATE qstable.keys SET tokens_at = now(),
       tokens = least($3::float8, tokens + greatest(0, extract(epoch FROM now() - tokens_at)) * $3 / 60) - $2
     WHERE id = $1 RETURNING tokens`,
    [keyId, spent, perMinute],
  );
  return tokens;
}
