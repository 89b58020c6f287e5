/** market/read/tables/zip.ts without Node's own modules. fflate, too, stops at a declared size. */
import { unzipSync } from 'fflate';
import { Buffer } from './node.js';

interface ZipEntry {
  readonly path: string;
  readonly size: number;
  readonly read: () => Promise<Buffer>;
}

export function entriesOf(bytes: Uint8Array, most: number): Promise<ZipEntry[] | null> {
  const entries: ZipEntry[] = [];
  const unpacked = (path: string): Buffer =>
    Buffer.from(unzipSync(bytes, { filter: ({ name }) => name === path })[path]);
  unzipSync(bytes, {
    filter: ({ name, originalSize }) =>
      !entries.push({ path: name, size: originalSize, read: () => Promise.resolve(unpacked(name)) }),
  });
  return Promise.resolve(entries.length > most ? null : entries);
}
