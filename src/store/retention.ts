import { audit } from './audit-trail.js';
import { deleteBatch } from './batches.js';
import type { Database } from './database.js';
import { deleteMarket } from './markets.js';
import { lockWorkspace } from './submission.js';

const AT_A_TIME = 100;
const CUTOFF = `now() - $1 * interval '24 hours'`;

/** The first markets of old rounds. A round's age counts from its latest upload, revision or decision in the audit trail. */
const OLD_MARKETS = `qstable.markets WHERE revision = 1 AND created_at < ${CUTOFF} AND NOT EXISTS (
  SELECT FROM qstable.markets member JOIN qstable.audit_trail ON market_id = member.id
  WHERE coalesce(member.revises, member.id) = markets.id AND action IN ('UPLOAD', 'REVISE', 'ADOPT') AND at >= ${CUTOFF})`;

interface Stored {
  readonly id: string;
  readonly workspace: string;
}

function expireMarket(db: Database, { id, workspace }: Stored, days: number): Promise<boolean> {
  return db.transaction(async (sql) => {
    await lockWorkspace(sql, workspace);
    // An upload of the same market holds this lock until its entry is in the trail.
    await sql('SELECT FROM qstable.markets WHERE id = $1 FOR UPDATE', [id]);
    if ((await sql(`SELECT FROM ${OLD_MARKETS} AND id = $2`, [days, id])).length === 0) return false;
    await deleteMarket(sql, workspace, id);
    await audit(sql, { workspace, keyId: null }, { action: 'EXPIRE', marketId: id });
    return true;
  });
}

function expireBatch(db: Database, { id, workspace }: Stored): Promise<boolean> {
  return db.transaction(async (sql) => {
    if (!(await deleteBatch(sql, workspace, id))) return false;
    await audit(sql, { workspace, keyId: null }, { action: 'EXPIRE', batchId: id });
    return true;
  });
}

/**
 * Deletes the rounds that are older than `days`, with their runs, and the batches too, whose labels and
 * problems can name people. Gives each as it goes. Any number of workers may do this at once.
 */
export async function* expire(
  db: Database,
  days: number,
): AsyncGenerator<{ marketId: string } | { batchId: string }> {
  const oldest = (from: string): Promise<Stored[]> =>
    db.sql(`SELECT id, workspace FROM ${from} ORDER BY serial LIMIT ${AT_A_TIME}`, [days]);
  for (;;) {
    const markets = await oldest(OLD_MARKETS);
    const batches = await oldest(`qstable.batches WHERE created_at < ${CUTOFF}`);
    if (markets.length + batches.length === 0) return;
    for (const market of markets) if (await expireMarket(db, market, days)) yield { marketId: market.id };
    for (const batch of batches) if (await expireBatch(db, batch)) yield { batchId: batch.id };
  }
}
