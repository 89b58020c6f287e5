import { marketBlob, writeBlob } from './blobs.js';
import type { Sql } from './database.js';
import { idOrNull, mapPage, readPage } from './pages.js';
import type { MarketRecord, MarketSummary, PackedMarket, Page, PageRequest } from './records.js';

interface Row {
  id: string;
  summary: MarketSummary;
  createdAt: Date;
}

const COLUMNS = 'id, summary, created_at AS "createdAt"';
const recordOf = ({ id, summary, createdAt }: Row): MarketRecord => ({ ...summary, id, createdAt });

/** Call it in a transaction. */
export async function createMarket(sql: Sql, workspace: string, market: PackedMarket): Promise<MarketRecord> {
  const { summary, bytes, digest } = market;
  // The empty update makes a conflict return its row. A row that was inserted has no xmax.
  const [row] = await sql<Row & { isNew: boolean }>(
    `INSERT INTO qstable.markets (workspace, digest, summary, acceptable_pairs) VALUES ($1, $2, $3, $4)
       ON CONFLICT (workspace, digest) DO UPDATE SET acceptable_pairs = excluded.acceptable_pairs
       RETURNING ${COLUMNS}, xmax = 0 AS "isNew"`,
    [workspace, digest, JSON.stringify(summary), summary.acceptablePairs],
  );
  if (row.isNew) await writeBlob(sql, marketBlob(row.id), bytes);
  return recordOf(row);
}

export async function findMarket(sql: Sql, workspace: string, id: string): Promise<MarketRecord | null> {
  const [row] = await sql<Row>(`SELECT ${COLUMNS} FROM qstable.markets WHERE workspace = $1 AND id = $2`, [
    workspace,
    idOrNull(id),
  ]);
  return row ? recordOf(row) : null;
}

export async function listMarkets(
  sql: Sql,
  workspace: string,
  page: PageRequest,
): Promise<Page<MarketRecord>> {
  const from = 'qstable.markets WHERE workspace = $1';
  const listing = { columns: COLUMNS, from, values: [workspace], key: 'serial', order: 'DESC' } as const;
  return mapPage(await readPage<Row>(sql, listing, page), recordOf);
}

/** Call it in a transaction. Runs, tasks and bytes go by cascade. A running task loses its lease, and stops. */
export async function deleteMarket(sql: Sql, workspace: string, id: string): Promise<boolean> {
  const mine = 'qstable.markets WHERE workspace = $1 AND id = $2';
  const found = await sql(`SELECT 1 FROM ${mine} FOR UPDATE`, [workspace, idOrNull(id)]);
  if (found.length === 0) return false;
  await sql(
    `UPDATE qstable.batch_items SET label = NULL
       WHERE run_id IN (SELECT id FROM qstable.runs WHERE market_id = $1)`,
    [id],
  );
  await sql(`DELETE FROM ${mine}`, [workspace, id]);
  return true;
}
