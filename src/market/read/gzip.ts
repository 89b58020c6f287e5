import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/**
 * The size of gzip data once unpacked, or Infinity as soon as that passes `most`. Nothing is kept, so a small
 * file that unpacks to gigabytes costs no memory. The size that gzip itself records can be false, and is not
 * used. Rejects if the data is damaged.
 */
export async function unpackedSize(pieces: Iterable<Uint8Array>, most: number): Promise<number> {
  let size = 0;
  const count = async (chunks: AsyncIterable<Buffer>): Promise<void> => {
    for await (const { length } of chunks) if ((size += length) > most) return;
  };
  await pipeline(pieces, createGunzip({ chunkSize: 2 ** 18 }), count).catch((error: unknown) => {
    if (size <= most) throw error;
  });
  return size > most ? Infinity : size;
}
