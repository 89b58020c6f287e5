import pg from 'pg';
import type { Database, Sql } from './database.js';

/** Small pieces keep a read or a write from holding the event loop, and each statement short. */
export const CHUNK_BYTES = 256 * 1024;
const CHUNKS_A_READ = 32;

/** Names a blob: a market or a result as bytes, kept in chunks. Only erasure rewrites it. It goes with its owner. */
export interface BlobKey {
  readonly table: 'market_chunks' | 'run_chunks' | 'decision_chunks';
  readonly owner: string;
  readonly name: string;
}

export const marketBlob = (owner: string): BlobKey => ({ table: 'market_chunks', owner, name: 'roster' });
export const givenBlob = (owner: string): BlobKey => ({ table: 'run_chunks', owner, name: 'given' });
export const resultBlob = (owner: string): BlobKey => ({ table: 'run_chunks', owner, name: 'result' });
export const decisionBlob = (owner: string): BlobKey => ({ table: 'decision_chunks', owner, name: 'pairs' });
export function partBlob(owner: string, position: number): BlobKey {
  return { table: 'run_chunks', owner, name: `part-${position}` };
}

/** Call it in a transaction. */
export async function writeBlob(sql: Sql, { table, owner, name }: BlobKey, bytes: Uint8Array): Promise<void> {
  for (let position = 0; position * CHUNK_BYTES < bytes.length; position++) {
    const chunk = bytes.subarray(position * CHUNK_BYTES, (position + 1) * CHUNK_BYTES);
    await sql(`INSERT INTO qstable.${table} (owner, name, position, bytes) VALUES ($1, $2, $3, $4)`, [
      owner,
      name,
      position,
      Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length),
    ]);
  }
}

/** Call it in a transaction. */
export async function rewriteBlob(sql: Sql, key: BlobKey, bytes: Uint8Array): Promise<void> {
  await sql(`DELETE FROM qstable.${key.table} WHERE owner = $1 AND name = $2`, [key.owner, key.name]);
  await writeBlob(sql, key, bytes);
}

/** In binary COPY, the first row follows a header. Each has a count of fields, and a length before each field. */
const COPY_HEADER_BYTES = 19;
const [TOTAL_AT, CHUNK_AT] = [2 + 4, 2 + 4 + 8 + 4];

/**
 * Null if there is nothing, or if the owner is deleted meanwhile. It reads by COPY, since a SELECT's bytes
 * come as hex: twice the traffic, and work at both ends.
 */
export async function readBlob(db: Database, { table, owner, name }: BlobKey): Promise<Uint8Array | null> {
  const blob = `qstable.${table} WHERE owner = ${pg.escapeLiteral(owner)} AND name = ${pg.escapeLiteral(name)}`;
  const total = `SELECT sum(octet_length(bytes)) FROM ${blob}`;
  let [whole, filled] = [new Uint8Array(new SharedArrayBuffer(0)), 0];
  for (let position = 0; position === 0 || filled < whole.length; position += CHUNKS_A_READ) {
    const rows = `SELECT (${position === 0 ? total : 0})::int8, bytes FROM ${blob}
      AND position >= ${position} AND position < ${position + CHUNKS_A_READ} ORDER BY position`;
    const messages = await db.copyOut(`COPY (${rows}) TO STDOUT (FORMAT binary)`);
    // The last message only marks the end.
    if (messages.length < 2) return null;
    messages[0] = messages[0].subarray(COPY_HEADER_BYTES);
    if (position === 0)
      whole = new Uint8Array(new SharedArrayBuffer(Number(messages[0].readBigInt64BE(TOTAL_AT))));
    for (const row of messages.slice(0, -1)) {
      whole.set(row.subarray(CHUNK_AT), filled);
      filled += row.length - CHUNK_AT;
    }
  }
  return whole;
}
