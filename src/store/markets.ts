import { ServiceError } from '../service/errors.js';
import { marketBlob, writeBlob } from './blobs.js';
import type { Sql } from './database.js';
import { idOrNull, mapPage, readPage } from './pages.js';
import type { MarketRecord, MarketSummary, PackedMarket, Page, PageRequest } from './records.js';
import { lockWorkspace } from './submission.js';

export type MarketRow = Omit<MarketRecord, keyof MarketSummary> & { summary: MarketSummary };

/** The id of a market's round. An index holds this expression. */
export const ROUND = 'coalesce(revises, id)';
export const MARKET_COLUMNS = `id, summary, created_at AS "createdAt", ${ROUND} AS "roundId", revision, erasures`;
export const recordOf = ({ summary, ...row }: MarketRow): MarketRecord => ({ ...summary, ...row });

export const erasedMeanwhile = (): ServiceError =>
  new ServiceError('UNAVAILABLE', 'Somebody was erased from this round meanwhile. Try again.');

/** Call it in a transaction. */
export async function createMarket(sql: Sql, workspace: string, market: PackedMarket): Promise<MarketRecord> {
  const { summary, bytes, digest } = market;
  // The empty update makes a conflict return its row. A row that was inserted has no xmax.
  const [{ isNew, ...row }] = await sql<MarketRow & { isNew: boolean }>(
    `INSERT INTO qstable.markets (workspace, digest, summary, acceptable_pairs) VALUES ($1, $2, $3, $4)
       ON CONFLICT (workspace, digest) DO UPDATE SET acceptable_pairs = excluded.acceptable_pairs
       RETURNING ${MARKET_COLUMNS}, xmax = 0 AS "isNew"`,
    [workspace, digest, JSON.stringify(summary), summary.acceptablePairs],
  );
  if (isNew) await writeBlob(sql, marketBlob(row.id), bytes);
  return recordOf(row);
}

export async function findMarket(sql: Sql, workspace: string, id: string): Promise<MarketRecord | null> {
  const [row] = await sql<MarketRow>(
    `SELECT ${MARKET_COLUMNS} FROM qstable.markets WHERE workspace = $1 AND id = $2`,
    [workspace, idOrNull(id)],
  );
  return row ? recordOf(row) : null;
}

export async function listMarkets(
  sql: Sql,
  workspace: string,
  page: PageRequest,
  latestOnly = false,
): Promise<Page<MarketRecord>> {
  const isLatest = `NOT EXISTS (SELECT FROM qstable.markets later
    WHERE ${ROUND} = coalesce(markets.revises, markets.id) AND revision > markets.revision)`;
  const from = `qstable.markets WHERE workspace = $1${latestOnly ? ` AND ${isLatest}` : ''}`;
  const listing = {
    columns: MARKET_COLUMNS,
    from,
    values: [workspace],
    key: 'serial',
    order: 'DESC',
  } as const;
  return mapPage(await readPage<MarketRow>(sql, listing, page), recordOf);
}

/**
 * Deletes the market's whole round. Call it in a transaction. Runs, decisions, tasks and bytes go by cascade. A
 * running task loses its lease, and stops.
 */
export async function deleteMarket(sql: Sql, workspace: string, id: string): Promise<boolean> {
  await lockWorkspace(sql, workspace);
  const market = await findMarket(sql, workspace, id);
  if (!market) return false;
  const round = `qstable.markets WHERE ${ROUND} = $1`;
  await sql(
    `UPDATE qstable.batch_items SET label = NULL
       WHERE run_id IN (SELECT id FROM qstable.runs WHERE market_id IN (SELECT id FROM ${round}))`,
    [market.roundId],
  );
  await sql(`DELETE FROM ${round}`, [market.roundId]);
  return true;
}
