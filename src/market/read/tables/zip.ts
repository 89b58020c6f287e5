import { promisify } from 'node:util';
import { constants, inflateRaw } from 'node:zlib';
import yauzl from 'yauzl';

export interface ZipEntry {
  readonly path: string;
  /** Unpacked, as the archive declares it. Reading fails if that is untrue. */
  readonly size: number;
  readonly read: () => Promise<Buffer>;
}

const DEFLATED = 8;

/** What an archive holds, or null if it has more than `most` entries. */
export async function entriesOf(bytes: Buffer, most: number): Promise<ZipEntry[] | null> {
  const zip = await yauzl.fromBufferPromise(bytes);
  if (zip.entryCount > most) return null;
  const entries: ZipEntry[] = [];
  for await (const entry of zip.eachEntry()) {
    const { fileName: path, uncompressedSize: size } = entry;
    const read = async (): Promise<Buffer> => {
      if (!entry.canDecodeFileData()) throw new Error(`${path} is packed in an unknown way.`);
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      const packed = bytes.subarray(fileDataStart, fileDataStart + entry.compressedSize);
      // One chunk holds it all, so nothing is copied, and it is filled on another thread.
      const room = { chunkSize: size + constants.Z_MIN_CHUNK, maxOutputLength: size + 1 };
      const part = entry.compressionMethod === DEFLATED ? await promisify(inflateRaw)(packed, room) : packed;
      if (part.length !== size) throw new Error(`${path} has another size than is declared.`);
      return part;
    };
    entries.push({ path, size, read });
  }
  return entries;
}
