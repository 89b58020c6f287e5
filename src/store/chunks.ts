import type { Sql } from './database.js';

/** Bytes arrive from Postgres as hex. Small pieces keep the decoding from holding the event loop. */
const CHUNK_BYTES = 256 * 1024;
const CHUNKS_A_READ = 4;

/** Where some bytes are kept. They are written once, and go when their owner does. */
export interface Shelf {
  readonly table: 'market_chunks' | 'run_chunks';
  readonly owner: string;
  readonly name: string;
}

export const marketShelf = (owner: string): Shelf => ({ table: 'market_chunks', owner, name: 'roster' });
export const givenShelf = (owner: string): Shelf => ({ table: 'run_chunks', owner, name: 'given' });
export const resultShelf = (owner: string): Shelf => ({ table: 'run_chunks', owner, name: 'result' });
export function partShelf(owner: string, position: number): Shelf {
  return { table: 'run_chunks', owner, name: `part-${position}` };
}

/** Call it in a transaction. */
export async function writeChunks(sql: Sql, { table, owner, name }: Shelf, bytes: Uint8Array): Promise<void> {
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
export async function readChunks(sql: Sql, { table, owner, name }: Shelf): Promise<Uint8Array | null> {
  const shelf = `qstable.${table} WHERE owner = $1 AND name = $2`;
  const [{ length }] = await sql<{ length: number | null }>(
    `SELECT sum(octet_length(bytes))::float8 AS length FROM ${shelf}`,
    [owner, name],
  );
  if (length === null) return null;
  const whole = new Uint8Array(new SharedArrayBuffer(length));
  for (let position = 0, filled = 0; filled < length; position += CHUNKS_A_READ) {
    const rows = await sql<{ bytes: Buffer }>(
      `SELECT bytes FROM ${shelf} AND position >= $3 ORDER BY position LIMIT ${CHUNKS_A_READ}`,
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
