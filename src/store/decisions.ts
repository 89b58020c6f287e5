import type { Objective } from '../market/objectives.js';
import type { Actor } from './audit-trail.js';
import { decisionBlob, writeBlob } from './blobs.js';
import type { Sql } from './database.js';
import { idOrNull, readPage } from './pages.js';
import type { MarketRecord, Page, PageRequest } from './records.js';

export type DecisionBasis =
  'recommended' | 'objective' | 'alternative' | 'least-disruption' | 'filled-gaps' | 'own';

interface DecisionFacts {
  /** Null for the ordinary notion. */
  readonly quota: number | null;
  readonly basis: DecisionBasis;
  readonly objective: Objective | null;
  readonly size: number;
  readonly isStable: boolean;
}

/** A decision, ready for the store. The bytes are from `encodeAdopted`. */
export interface PackedDecision extends DecisionFacts {
  readonly bytes: Uint8Array;
}

export interface DecisionRecord extends DecisionFacts {
  readonly id: string;
  readonly roundId: string;
  readonly marketId: string;
  /** The run that proves it. Null if it is not stable. */
  readonly runId: string | null;
  readonly adoptedAt: Date;
  /** Null where the server asks for no key. */
  readonly adoptedBy: { readonly keyId: string; readonly name: string | null } | null;
}

const COLUMNS = `id, round_id AS "roundId", market_id AS "marketId", quota, basis, objective, size,
  run_id IS NOT NULL AS "isStable", run_id AS "runId", adopted_at AS "adoptedAt",
  (SELECT json_build_object('keyId', keys.id, 'name', name) FROM qstable.keys WHERE keys.id = key_id) AS "adoptedBy"`;

/** Call it in a transaction. */
export async function createDecision(
  sql: Sql,
  { workspace, keyId }: Actor,
  market: MarketRecord,
  { quota, basis, objective, size, bytes }: PackedDecision,
  runId: string | null,
): Promise<DecisionRecord> {
  const [decision] = await sql<DecisionRecord>(
    `INSERT INTO qstable.decisions (workspace, round_id, market_id, quota, basis, objective, size, run_id, key_id)
     VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) RETURNING ${COLUMNS}`,
    [workspace, market.roundId, market.id, quota, basis, objective, size, runId, keyId],
  );
  await writeBlob(sql, decisionBlob(decision.id), bytes);
  return decision;
}

export async function findDecision(sql: Sql, workspace: string, id: string): Promise<DecisionRecord | null> {
  const rows = await sql<DecisionRecord>(
    `SELECT ${COLUMNS} FROM qstable.decisions WHERE workspace = $1 AND id = $2`,
    [workspace, idOrNull(id)],
  );
  return rows[0] ?? null;
}

export function listDecisions(
  sql: Sql,
  workspace: string,
  roundId: string,
  page: PageRequest,
): Promise<Page<DecisionRecord>> {
  const from = 'qstable.decisions WHERE workspace = $1 AND round_id = $2';
  return readPage(
    sql,
    { columns: COLUMNS, from, values: [workspace, roundId], key: 'serial', order: 'DESC' },
    page,
  );
}
