import { decodeRoster, isReleasedRoster } from '../../market/binary.js';
import { indexMarket } from '../../market/market.js';
import { releasedIndex } from '../../market/released.js';
import { decodeResult, isReleasedResult } from '../../questions/stored/results.js';
import type { ViewSource } from '../../questions/views/source.js';
import { boundedCache } from './cache.js';

/** The same id always goes with the same bytes. The bytes are shared between threads, not copied. */
export interface Stored {
  readonly id: string;
  readonly bytes: Uint8Array;
}

/** A view's source as it is stored: a market, and perhaps the result of one of its runs. */
export interface StoredSource {
  readonly market: Stored;
  readonly result: Stored | null;
}

/** Roughly how much larger each is once decoded. A result is stored compressed. */
const GROWTH = { market: 5, released: 5, result: 40 };

const decoded = boundedCache<{ value: unknown; bytes: number }>(({ bytes }) => bytes);

function open<T>({ id, bytes }: Stored, kind: keyof typeof GROWTH, decode: (bytes: Uint8Array) => T): T {
  const entry = decoded.get(kind + id) ?? { value: decode(bytes), bytes: GROWTH[kind] * bytes.length };
  decoded.set(kind + id, entry);
  return entry.value as T;
}

/** Each part is decoded only if a view uses it. */
export function decodeSource({ market, result }: StoredSource): ViewSource {
  const indexes = {
    get people() {
      return open(market, 'market', (bytes) => indexMarket(decodeRoster(bytes)));
    },
    get released() {
      return open(market, 'released', (bytes) => releasedIndex(decodeRoster(bytes)));
    },
  };
  const isOld = isReleasedRoster(market.bytes);
  const index = isOld && result && isReleasedResult(result.bytes) ? 'released' : 'people';
  return {
    indexes: isOld ? indexes : undefined,
    get market() {
      return indexes[index];
    },
    get result() {
      return result && open(result, 'result', decodeResult);
    },
  };
}
