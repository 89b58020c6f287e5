/** A round is an upload and its revisions, in one line. Whatever changes a round holds its workspace's lock. */
import { createHash } from 'node:crypto';
import type { LoggedChange } from '../market/changes.js';
import { refuse } from '../market/problems.js';
import { marketBlob, writeBlob } from './blobs.js';
import type { Sql } from './database.js';
import { findMarket, MARKET_COLUMNS, type MarketRow, erasedMeanwhile, recordOf, ROUND } from './markets.js';
import type { MarketRecord, PackedMarket } from './records.js';
import { lockWorkspace } from './submission.js';

const MAX_REVISIONS = 1000;

/** A revised market, ready for the store. */
export interface PackedRevision {
  readonly market: PackedMarket;
  readonly changes: readonly LoggedChange[];
}

/** The round's markets from one revision to another, in order. */
export async function listRevisions(
  sql: Sql,
  workspace: string,
  roundId: string,
  from = 1,
  to = MAX_REVISIONS,
): Promise<MarketRecord[]> {
  const rows = await sql<MarketRow>(
    `SELECT ${MARKET_COLUMNS} FROM qstable.markets
     WHERE workspace = $1 AND ${ROUND} = $2 AND revision BETWEEN $3 AND $4 ORDER BY revision`,
    [workspace, roundId, from, to],
  );
  return rows.map(recordOf);
}

export async function latestRevision(
  sql: Sql,
  workspace: string,
  roundId: string,
): Promise<MarketRecord | null> {
  const [row] = await sql<MarketRow>(
    `SELECT ${MARKET_COLUMNS} FROM qstable.markets WHERE workspace = $1 AND ${ROUND} = $2
     ORDER BY revision DESC LIMIT 1`,
    [workspace, roundId],
  );
  return row ? recordOf(row) : null;
}

export async function readChanges(sql: Sql, workspace: string, id: string): Promise<LoggedChange[]> {
  const [row] = await sql<{ changes: LoggedChange[] | null }>(
    'SELECT changes FROM qstable.markets WHERE workspace = $1 AND id = $2',
    [workspace, id],
  );
  return row?.changes ?? [];
}

/**
 * Call it in a transaction. Null if the parent is gone. A revision that is sent twice is stored once, but is never
 * taken for an upload, or for another revision that happens to hold the same.
 */
export async function createRevision(
  sql: Sql,
  workspace: string,
  parent: MarketRecord,
  { market, changes }: PackedRevision,
): Promise<MarketRecord | null> {
  await lockWorkspace(sql, workspace);
  const now = await findMarket(sql, workspace, parent.id);
  if (!now) return null;
  // It was made from bytes that still held a name.
  if (now.erasures !== parent.erasures) throw erasedMeanwhile();

  const digest = createHash('sha256').update(`${parent.id} ${market.digest}`).digest('hex');
  const latest = (await latestRevision(sql, workspace, parent.roundId))!;
  if (latest.id !== parent.id) {
    const same = await sql('SELECT FROM qstable.markets WHERE id = $1 AND digest = $2', [latest.id, digest]);
    if (same.length > 0) return latest;
    refuse(
      'marketId',
      `This is revision ${parent.revision}, and the round has moved on to revision ${latest.revision}. Only the latest can be revised.`,
    );
  }
  if (parent.revision === MAX_REVISIONS)
    refuse(
      'marketId',
      `A round has at most ${MAX_REVISIONS} revisions. Download this one, and upload it as a new round.`,
    );

  const { summary, bytes } = market;
  const [row] = await sql<MarketRow>(
    `INSERT INTO qstable.markets (workspace, digest, summary, acceptable_pairs, revises, revision, changes)
     VALUES ($1, $2, $3, $4, $5, $6, $7) RETURNING ${MARKET_COLUMNS}`,
    [
      workspace,
      digest,
      JSON.stringify(summary),
      summary.acceptablePairs,
      parent.roundId,
      parent.revision + 1,
      JSON.stringify(changes),
    ],
  );
  await writeBlob(sql, marketBlob(row.id), bytes);
  return recordOf(row);
}
