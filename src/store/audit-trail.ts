import type { Sql } from './database.js';
import { idOrNull, readPage } from './pages.js';
import type { Page, PageRequest } from './records.js';

/** The table has the same list, as a constraint. */
export type AuditAction =
  'UPLOAD' | 'SOLVE' | 'CANCEL' | 'ADOPT' | 'REVISE' | 'DOWNLOAD' | 'ERASE' | 'DELETE' | 'EXPIRE';

export interface Actor {
  readonly workspace: string;
  /** Null where the server asks for no key, and for what it does by itself. */
  readonly keyId: string | null;
}

/** An entry can never be changed, and people can be erased, so it has ids and no place for anybody's text. */
export interface AuditEvent {
  readonly action: AuditAction;
  readonly marketId?: string | null;
  readonly runId?: string | null;
  readonly batchId?: string | null;
  /** The product's own name for what was downloaded, such as "bundle.json". */
  readonly file?: string | null;
}

export interface AuditEntry extends Required<AuditEvent> {
  readonly id: string;
  readonly at: Date;
  readonly keyId: string | null;
}

export type AuditFilter = {
  readonly [Name in 'action' | 'keyId' | 'marketId' | 'runId' | 'batchId']?: AuditEntry[Name] | null;
};

/** Call it in the transaction that does the deed, so that there is never one without the other. */
export async function audit(sql: Sql, actor: Actor, event: AuditEvent): Promise<void> {
  const { action, marketId, runId, batchId, file } = event;
  await sql(
    `INSERT INTO qstable.audit_trail (workspace, key_id, action, market_id, run_id, batch_id, file)
     VALUES ($1, $2, $3, $4, $5, $6, $7)`,
    [actor.workspace, actor.keyId, action, marketId, runId, batchId, file],
  );
}

/** A batch gets one entry, and so does each run that it asks for. */
export async function auditBatch(sql: Sql, actor: Actor, batchId: string): Promise<void> {
  await audit(sql, actor, { action: 'SOLVE', batchId });
  await sql(
    `INSERT INTO qstable.audit_trail (workspace, key_id, action, market_id, run_id, batch_id)
     SELECT $1, $2, 'SOLVE', market_id, run_id, batch_id
     FROM qstable.batch_items JOIN qstable.runs ON runs.id = run_id WHERE batch_id = $3 ORDER BY position`,
    [actor.workspace, actor.keyId, batchId],
  );
}

const COLUMNS = `id, at, key_id AS "keyId", action, market_id AS "marketId", run_id AS "runId",
  batch_id AS "batchId", file`;

export async function findAuditEntry(sql: Sql, workspace: string, id: string): Promise<AuditEntry | null> {
  const rows = await sql<AuditEntry>(
    `SELECT ${COLUMNS} FROM qstable.audit_trail WHERE workspace = $1 AND id = $2`,
    [workspace, idOrNull(id)],
  );
  return rows[0] ?? null;
}

export function listAuditTrail(
  sql: Sql,
  workspace: string,
  { action, keyId, marketId, runId, batchId }: AuditFilter,
  page: PageRequest,
): Promise<Page<AuditEntry>> {
  const wanted = Object.entries({
    workspace,
    action,
    key_id: keyId,
    market_id: marketId,
    run_id: runId,
    batch_id: batchId,
  }).flatMap(([column, value]) => (value == null ? [] : [{ column, value }]));
  const from = `qstable.audit_trail WHERE ${wanted.map(({ column }, k) => `${column} = $${k + 1}`).join(' AND ')}`;
  // Text that cannot be an id matches nothing, and must not reach Postgres.
  const values = wanted.map(({ column, value }) =>
    /^(market|run|batch)_id$/.test(column) ? idOrNull(value) : /^[\w.-]+$/.test(value) ? value : null,
  );
  return readPage(sql, { columns: COLUMNS, from, values, key: 'serial', order: 'DESC' }, page);
}
