import type { Sql } from './database.js';
import { tally } from './tallies.js';
import { idOrNull, readPage } from './pages.js';
import type { Failure, Page, PageRequest, RunRecord, StoredCertificate } from './records.js';
import type { RunFilter } from './service.js';

export const RUN_COLUMNS = `id, market_id AS "marketId", question, status, progress, has_result AS "hasResult",
  headline, verdict, failure, created_at AS "createdAt", started_at AS "startedAt", finished_at AS "finishedAt"`;

export async function findRun(sql: Sql, workspace: string, id: string): Promise<RunRecord | null> {
  const rows = await sql<RunRecord>(
    `SELECT ${RUN_COLUMNS} FROM qstable.runs WHERE workspace = $1 AND id = $2`,
    [workspace, idOrNull(id)],
  );
  return rows[0] ?? null;
}

export function listRuns(
  sql: Sql,
  workspace: string,
  { marketId, kind, quota, ordinary, status }: RunFilter,
  page: PageRequest,
): Promise<Page<RunRecord>> {
  const from = `qstable.runs WHERE workspace = $1 AND ($2 OR market_id = $3) AND question @> $4
    AND ($5::text IS NULL OR status = $5)`;
  const question = JSON.stringify({ kind: kind ?? undefined, quota: quota ?? (ordinary ? null : undefined) });
  const values = [workspace, marketId == null, idOrNull(marketId ?? ''), question, status];
  return readPage(sql, { columns: RUN_COLUMNS, from, values, key: 'serial', order: 'DESC' }, page);
}

export async function readCertificate(
  sql: Sql,
  workspace: string,
  id: string,
): Promise<StoredCertificate | null> {
  const rows = await sql<{ certificate: StoredCertificate | null }>(
    'SELECT certificate FROM qstable.runs WHERE workspace = $1 AND id = $2',
    [workspace, idOrNull(id)],
  );
  return rows[0]?.certificate ?? null;
}

export type Ending = { status: 'DONE' | 'CANCELLED' } | { status: 'FAILED'; failure: Failure };

/**
 * The only way for a run to end, so it ends once. Its tasks go, and with them every lease, which is how
 * running work learns that it must stop. Call it in a transaction.
 */
export async function endRuns(sql: Sql, ids: readonly string[], ending: Ending): Promise<void> {
  const ended = await sql<RunRecord>(
    `UPDATE qstable.runs SET status = $2, failure = $3, finished_at = clock_timestamp(),
       progress = CASE WHEN $2 = 'DONE' THEN 1 ELSE progress END
     WHERE id = ANY($1) AND finished_at IS NULL RETURNING ${RUN_COLUMNS}`,
    [ids, ending.status, ending.status === 'FAILED' ? JSON.stringify(ending.failure) : null],
  );
  await sql(
    `WITH parts AS (DELETE FROM qstable.run_chunks WHERE owner = ANY($1) AND name LIKE 'part-%')
     DELETE FROM qstable.tasks WHERE run_id = ANY($1)`,
    [ids],
  );
  await tally(sql, ended);
}
