/** The little of Node's own modules that the list reader uses. */
import { Buffer } from 'buffer/index.js';
import { gunzipSync as gunzip } from 'fflate';

export { Buffer };

/** node:buffer */
export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** node:zlib */
export const constants = { Z_MIN_CHUNK: 64 };
export const gunzipSync = (bytes: Uint8Array): Buffer => Buffer.from(gunzip(bytes));

/** node:v8. A browser does not tell, and a list is small. */
export const getHeapStatistics = (): { heap_size_limit: number } => ({ heap_size_limit: Infinity });
