/** The calls that the workbook reader makes of yauzl, which needs Node's streams. fflate, too, stops at a declared size. */
import { unzipSync } from 'fflate';

interface Entry {
  readonly fileName: string;
  readonly uncompressedSize: number;
}

interface Archive {
  readonly entryCount: number;
  eachEntry(): Iterable<Entry>;
  openReadStreamPromise(entry: Entry): Uint8Array;
}

function fromBufferPromise(bytes: Uint8Array): Archive {
  const entries: Entry[] = [];
  unzipSync(bytes, {
    filter: ({ name, originalSize }) => !entries.push({ fileName: name, uncompressedSize: originalSize }),
  });
  return {
    entryCount: entries.length,
    eachEntry: () => entries,
    openReadStreamPromise: ({ fileName }) =>
      unzipSync(bytes, { filter: ({ name }) => name === fileName })[fileName],
  };
}

export default { fromBufferPromise };
