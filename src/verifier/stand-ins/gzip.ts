/** market/read/gzip.ts, on the browser's streams. */
export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

export async function unpackedSize(pieces: Iterable<Uint8Array<ArrayBuffer>>, most: number): Promise<number> {
  const reader = new Blob([...pieces]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    if ((size += chunk.value.length) > most) return Infinity;
  }
  return size;
}
