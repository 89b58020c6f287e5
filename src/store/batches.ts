import { InputError, type Problem } from '../market/problems.js';
import type { Sql } from './database.js';
import { idOrNull, readPage } from './pages.js';
import {
  type BatchItem,
  type BatchRecord,
  type BatchRequest,
  type Page,
  type PageRequest,
  type RunRecord,
  type RunRequest,
  type RunStatus,
} from './records.js';
import { endRuns, RUN_COLUMNS } from './runs.js';
import { type Admission, admit, checkQuestion, lockWorkspace } from './submission.js';

/** Every item with its status, which follows from its run's. */
const ITEMS = `(
  SELECT item.*, run.progress, CASE
    WHEN item.problems IS NOT NULL THEN 'FAILED'
    WHEN item.cancelled OR run.id IS NULL THEN 'CANCELLED'
    ELSE run.status END AS status
  FROM qstable.batch_items item LEFT JOIN qstable.runs run ON run.id = item.run_id
) items`;
const UNFINISHED = `status IN ('QUEUED', 'RUNNING')`;

function problemsOf(item: BatchRequest): readonly Problem[] | null {
  if ('problems' in item) return item.problems;
  try {
    checkQuestion(item.question);
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}

/** Call it in a transaction. */
export async function createBatch(
  sql: Sql,
  admission: Admission,
  name: string | null,
  items: readonly BatchRequest[],
): Promise<{ id: string; toQueue: string[] }> {
  const problems = items.map(problemsOf);
  const sound = items.filter((_, k) => !problems[k]) as RunRequest[];
  const admitted = await admit(sql, admission, sound);
  let next = 0;
  const runIds = problems.map((found) => (found ? null : admitted.runIds[next++]));
  const unknownMarket = [{ place: 'marketId', message: 'There is no market with this id.' }];
  const [{ id }] = await sql<{ id: string }>(
    'INSERT INTO qstable.batches (workspace, name) VALUES ($1, $2) RETURNING id',
    [admission.workspace, JSON.stringify(name)],
  );
  await sql(
    `INSERT INTO qstable.batch_items (batch_id, position, label, run_id, problems)
     SELECT $1, n - 1, label, run_id, problems
     FROM unnest($2::json[], $3::uuid[], $4::json[]) WITH ORDINALITY AS item (label, run_id, problems, n)`,
    [
      id,
      items.map(({ label }) => JSON.stringify(label)),
      runIds,
      runIds.map((runId, k) => (runId ? null : JSON.stringify(problems[k] ?? unknownMarket))),
    ],
  );
  return { id, toQueue: admitted.toQueue };
}

type BatchRow = Pick<BatchRecord, 'id' | 'name' | 'createdAt'>;
const COLUMNS = 'id, name, created_at AS "createdAt"';

async function summarise(sql: Sql, batch: BatchRow): Promise<BatchRecord> {
  const rows = await sql<{ status: RunStatus; count: number; progress: number; cancelled: boolean }>(
    `SELECT status, count(*)::int, bool_or(cancelled) AS cancelled,
       sum(CASE WHEN ${UNFINISHED} THEN progress ELSE 1 END::float8) AS progress
     FROM ${ITEMS} WHERE batch_id = $1 GROUP BY status`,
    [batch.id],
  );
  const counts = { QUEUED: 0, RUNNING: 0, DONE: 0, FAILED: 0, CANCELLED: 0 };
  for (const { status, count } of rows) counts[status] = count;
  const total = rows.reduce((sum, { count }) => sum + count, 0);
  const progress = total ? rows.reduce((sum, row) => sum + row.progress, 0) / total : 1;
  let status: RunStatus = counts.QUEUED === total ? 'QUEUED' : 'RUNNING';
  if (counts.QUEUED + counts.RUNNING === 0) status = rows.some((row) => row.cancelled) ? 'CANCELLED' : 'DONE';
  return { ...batch, status, progress, total, counts };
}

export async function findBatch(sql: Sql, workspace: string, id: string): Promise<BatchRecord | null> {
  const [row] = await sql<BatchRow>(
    `SELECT ${COLUMNS} FROM qstable.batches WHERE workspace = $1 AND id = $2`,
    [workspace, idOrNull(id)],
  );
  return row ? summarise(sql, row) : null;
}

export async function listBatches(
  sql: Sql,
  workspace: string,
  request: PageRequest,
): Promise<Page<BatchRecord>> {
  const from = 'qstable.batches WHERE workspace = $1';
  const listing = { columns: COLUMNS, from, values: [workspace], key: 'serial', order: 'DESC' } as const;
  const page = await readPage<BatchRow>(sql, listing, request);
  const items = [];
  for (const { cursor, node } of page.items) items.push({ cursor, node: await summarise(sql, node) });
  return { ...page, items };
}

type ItemRow = Omit<BatchItem, 'run'> & { runId: string | null };
const ITEM_COLUMNS = `position AS index, label, status, run_id AS "runId", coalesce(problems, '[]') AS problems`;

async function withRuns(sql: Sql, rows: readonly ItemRow[]): Promise<BatchItem[]> {
  const runs = await sql<RunRecord>(`SELECT ${RUN_COLUMNS} FROM qstable.runs WHERE id = ANY($1)`, [
    rows.map(({ runId }) => runId),
  ]);
  const byId = new Map<string | null, RunRecord>(runs.map((run) => [run.id, run]));
  return rows.map(({ runId, ...item }) => ({ ...item, run: byId.get(runId) ?? null }));
}

export async function listItems(
  sql: Sql,
  workspace: string,
  id: string,
  request: PageRequest,
): Promise<Page<BatchItem>> {
  const from = `${ITEMS} WHERE batch_id = (SELECT id FROM qstable.batches WHERE workspace = $1 AND id = $2)`;
  const values = [workspace, idOrNull(id)];
  const listing = { columns: ITEM_COLUMNS, from, values, key: 'position', order: 'ASC' } as const;
  const page = await readPage<ItemRow>(sql, listing, request);
  const items = await withRuns(
    sql,
    page.items.map(({ node }) => node),
  );
  return { ...page, items: items.map((node, k) => ({ cursor: page.items[k].cursor, node })) };
}

/** The items that have ended, but for those at the indexes `seen`. */
export async function endedItems(sql: Sql, id: string, seen: readonly number[]): Promise<BatchItem[]> {
  const rows = await sql<ItemRow>(
    `SELECT ${ITEM_COLUMNS} FROM ${ITEMS}
     WHERE batch_id = $1 AND NOT ${UNFINISHED} AND position NOT IN (SELECT unnest($2::int[]))
     ORDER BY position`,
    [id, seen],
  );
  return withRuns(sql, rows);
}

/** Call it in a transaction. */
export async function cancelBatch(sql: Sql, workspace: string, id: string): Promise<BatchRecord | null> {
  await lockWorkspace(sql, workspace);
  if (!(await findBatch(sql, workspace, id))) return null;
  await sql(
    `UPDATE qstable.batch_items SET cancelled = true FROM qstable.runs
     WHERE batch_id = $1 AND runs.id = run_id AND finished_at IS NULL`,
    [id],
  );
  const unwanted = await sql<{ id: string }>(
    `SELECT id FROM qstable.runs
     WHERE id IN (SELECT run_id FROM qstable.batch_items WHERE batch_id = $1) AND NOT asked_alone
       AND NOT EXISTS (SELECT FROM qstable.batch_items WHERE run_id = runs.id AND NOT cancelled)`,
    [id],
  );
  await endRuns(
    sql,
    unwanted.map((run) => run.id),
    { status: 'CANCELLED' },
  );
  return findBatch(sql, workspace, id);
}

/** Cancels the batch, and forgets its name, labels and problems. Call it in a transaction. */
export async function deleteBatch(sql: Sql, workspace: string, id: string): Promise<boolean> {
  if (!(await cancelBatch(sql, workspace, id))) return false;
  await sql('DELETE FROM qstable.batches WHERE id = $1', [id]);
  return true;
}
