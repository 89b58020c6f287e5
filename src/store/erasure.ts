/**
 * Erasure is the one thing that rewrites what is stored. Decisions, claimed lists, the audit trail, webhook
 * deliveries and the queue hold no names, so they stay as they are.
 */
import {
  eraseFromChange,
  eraseFromProblem,
  type Erasure,
  isWord,
  unlessNaming,
  withoutName,
} from '../market/erase.js';
import type { Problem } from '../market/problems.js';
import { ServiceError } from '../service/errors.js';
import { type BlobKey, CHUNK_BYTES, marketBlob, readBlob, rewriteBlob } from './blobs.js';
import type { Database, Sql } from './database.js';
import { listMarkets, ROUND } from './markets.js';
import type { Failure, MarketRecord, MarketSummary, StoredCertificate } from './records.js';
import { listRevisions, readChanges } from './revisions.js';
import { lockWorkspace } from './submission.js';

export interface ErasedMarket {
  readonly bytes: Uint8Array;
  /** The parts of its summary that change. */
  readonly summary: Pick<MarketSummary, 'name' | 'hash' | 'reading' | 'warnings'>;
  /** How many of its people are erased by now. */
  readonly erased: number;
}

/** Rewrites the stored forms that the store does not open itself. */
export interface Eraser {
  readonly erasure: Erasure;
  market(stored: Uint8Array): Promise<ErasedMarket>;
  result(stored: Uint8Array): Promise<Uint8Array>;
  certificate(stored: StoredCertificate, erased: number): StoredCertificate;
}

/** How many of each were gone through. */
export interface Erased {
  readonly revisions: number;
  readonly runs: number;
}

const RUNS_OF_ROUND = `SELECT id FROM qstable.runs WHERE market_id IN (SELECT id FROM qstable.markets WHERE ${ROUND} = $1)`;

type Read = (blob: BlobKey) => Promise<Uint8Array>;

async function eraseFromRun(sql: Sql, read: Read, id: string, eraser: Eraser, erased: number): Promise<void> {
  const [{ kind, certificate, failure }] = await sql<{
    kind: string;
    certificate: StoredCertificate | null;
    failure: Failure | null;
  }>(`SELECT question->>'kind' AS kind, certificate, failure FROM qstable.runs WHERE id = $1`, [id]);
  await sql('UPDATE qstable.runs SET certificate = $2, failure = $3 WHERE id = $1', [
    id,
    certificate && JSON.stringify(eraser.certificate(certificate, erased)),
    failure && JSON.stringify({ ...failure, message: unlessNaming(failure.message, eraser.erasure) }),
  ]);
  if (kind !== 'ladder' && kind !== 'step') return;
  const blobs = await sql<{ name: string }>(
    'SELECT name FROM qstable.run_chunks WHERE owner = $1 AND position = 0',
    [id],
  );
  for (const { name } of blobs) {
    const blob: BlobKey = { table: 'run_chunks', owner: id, name };
    await rewriteBlob(sql, blob, await eraser.result(await read(blob)));
  }
}

async function eraseFromMarket(
  sql: Sql,
  read: Read,
  workspace: string,
  id: string,
  eraser: Eraser,
): Promise<void> {
  const { bytes, summary, erased } = await eraser.market(await read(marketBlob(id)));
  await rewriteBlob(sql, marketBlob(id), bytes);
  const [stored] = await sql<{ summary: MarketSummary }>(
    'SELECT summary FROM qstable.markets WHERE id = $1',
    [id],
  );
  const changes = (await readChanges(sql, workspace, id)).map((change) =>
    eraseFromChange(change, eraser.erasure),
  );
  // The old digest would confirm a guess at the name, and give this round to whoever sent the old files again.
  await sql(
    `UPDATE qstable.markets SET summary = $2, changes = $3, digest = gen_random_uuid(), erasures = erasures + 1
     WHERE id = $1`,
    [id, JSON.stringify({ ...stored.summary, ...summary }), JSON.stringify(changes)],
  );
  for (const run of await sql<{ id: string }>('SELECT id FROM qstable.runs WHERE market_id = $1', [id]))
    await eraseFromRun(sql, read, run.id, eraser, erased);
}

interface ItemRow {
  readonly batch: string;
  readonly position: number;
  readonly label: string | null;
  readonly problems: readonly Problem[] | null;
}

/** The batches that ran the round. An item that could not be read belongs to no round, so all those are searched. */
async function eraseFromBatches(
  sql: Sql,
  workspace: string,
  roundId: string,
  erasure: Erasure,
): Promise<void> {
  const ofRound = `SELECT batch_id FROM qstable.batch_items WHERE run_id IN (${RUNS_OF_ROUND})`;
  const batches = await sql<{ id: string; name: string | null }>(
    `SELECT id, name FROM qstable.batches WHERE id IN (${ofRound})`,
    [roundId],
  );
  for (const { id, name } of batches)
    await sql('UPDATE qstable.batches SET name = $2 WHERE id = $1', [
      id,
      JSON.stringify(name && withoutName(name, erasure)),
    ]);
  const items = await sql<ItemRow>(
    `SELECT batch_id AS batch, position, label, problems FROM qstable.batch_items
     WHERE batch_id IN (${ofRound})
       OR ($3 AND problems IS NOT NULL AND batch_id IN (SELECT id FROM qstable.batches WHERE workspace = $2))`,
    [roundId, workspace, isWord(erasure.id)],
  );
  for (const item of items) {
    const label = item.label && withoutName(item.label, erasure);
    const problems =
      item.problems && JSON.stringify(item.problems.map((each) => eraseFromProblem(each, erasure)));
    if (label === item.label && problems === (item.problems && JSON.stringify(item.problems))) continue;
    await sql(
      'UPDATE qstable.batch_items SET label = $3, problems = $4 WHERE batch_id = $1 AND position = $2',
      [item.batch, item.position, JSON.stringify(label), problems],
    );
  }
}

/** Call it in a transaction, whose statements `sql` runs. Null if the round is gone. */
export async function eraseFromRound(
  db: Database,
  sql: Sql,
  workspace: string,
  latest: MarketRecord,
  eraser: Eraser,
): Promise<Erased | null> {
  const { roundId } = latest;
  await lockWorkspace(sql, workspace);
  const markets = await listRevisions(sql, workspace, roundId);
  if (markets.length === 0) return null;
  if (markets.length !== latest.revision || markets.at(-1)?.erasures !== latest.erasures)
    throw new ServiceError(
      'UNAVAILABLE',
      'The round was changed meanwhile, and nobody was erased. Try again.',
    );

  const runs = await sql(`${RUNS_OF_ROUND} FOR NO KEY UPDATE`, [roundId]);
  // A task under way has read the name. It loses its lease, so nothing of it is stored, and a sweep starts it again.
  await sql(
    `UPDATE qstable.tasks SET lease = NULL, lease_until = NULL, attempts = attempts - 1
     WHERE lease IS NOT NULL AND run_id IN (${RUNS_OF_ROUND})`,
    [roundId],
  );
  // The locks keep every blob as it is, so another connection can read it.
  const read: Read = async (blob) => (await readBlob(db, blob))!;
  for (const { id } of markets) await eraseFromMarket(sql, read, workspace, id, eraser);
  await eraseFromBatches(sql, workspace, roundId, eraser.erasure);
  return { revisions: markets.length, runs: runs.length };
}

const MOST_NAMING = 100;

/** Names are in the JSON at the start of a market's bytes, whose length is the third word. A name may span two chunks. */
const HOLDS_NAME = `
  SELECT FROM qstable.market_chunks head
    JOIN qstable.market_chunks chunk USING (owner, name)
    LEFT JOIN qstable.market_chunks next ON next.owner = chunk.owner AND next.position = chunk.position + 1
  WHERE head.owner = $1 AND head.position = 0
    AND chunk.position::int8 * ${CHUNK_BYTES} <= 12 + (
      SELECT sum(get_byte(head.bytes, 8 + k)::int8 << (8 * k)) FROM generate_series(0, 3) k)
    AND position($2::bytea IN chunk.bytes || coalesce(substring(next.bytes FOR length($2::bytea)), '')) > 0
  LIMIT 1`;

/** The latest revisions of the workspace's other rounds that hold this very id, newest first. */
export async function roundsNaming(
  sql: Sql,
  workspace: string,
  roundId: string,
  id: string,
): Promise<MarketRecord[]> {
  const name = Buffer.from(JSON.stringify(id));
  const naming: MarketRecord[] = [];
  for (let after: string | undefined, hasMore = true; hasMore && naming.length < MOST_NAMING;) {
    const page = await listMarkets(sql, workspace, { first: MOST_NAMING, after }, true);
    for (const { node } of page.items)
      if (node.roundId !== roundId && (await sql(HOLDS_NAME, [node.id, name])).length > 0) naming.push(node);
    [after, hasMore] = [page.items.at(-1)?.cursor, page.hasMore];
  }
  return naming.slice(0, MOST_NAMING);
}
