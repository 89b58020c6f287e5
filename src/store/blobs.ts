import type { Sql } from './database.js';

/** Bytes arrive from Postgres as hex. Small pieces keep the decoding from holding the event loop. */
const CHUNK_BYTES = 256 * 1024;
const CHUNKS_A_READ = 4;

/** Names a blob: a market or a result as bytes, kept in chunks. It is written once, and goes with its owner. */
export interface BlobKey {
  readonly table: 'market_chunks' | 'run_chunks';
  readonly owner: string;
  readonly name: string;
}

export const marketBlob = (owner: string): BlobKey => ({ table: 'market_chunks', owner, name: 'roster' });
export const givenBlob = (owner: string): BlobKey => ({ table: 'run_chunks', owner, name: 'given' });
export const resultBlob = (owner: string): BlobKey => ({ table: 'run_chunks', owner, name: 'result' });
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

/** Null if there is nothing, or if the owner is deleted meanwhile. */
export async function readBlob(sql: Sql, { table, owner, name }: BlobKey): Promise<Uint8Array | null> {
  const blob = `qstable.${table} WHERE owner = $1 AND name = $2`;
  const [{ length }] = await sql<{ length: number | null }>(
    `SELECT sum(octet_length(bytes))::float8 AS length FROM ${blob}`,
    [owner, name],
  );
  if (length === null) return null;
  const whole = new Uint8Array(new SharedArrayBuffer(length));
  for (let position = 0, filled = 0; filled < length; position += CHUNKS_A_READ) {
    const rows = await sql<{ bytes: Buffer }>(
      `SELECT bytes FROM ${blob} AND position >= $3 ORDER BY position LIMIT ${CHUNKS_A_READ}`,
      [owner, name, position],
    );
    if (rows.length === 0) return null;
    for (const { bytes } of rows) {
      whole.set(bytes, filled);
      filled += bytes.length;
    }
  }
  return whole;
}
