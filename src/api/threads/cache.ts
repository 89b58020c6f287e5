import { LRUCache } from 'lru-cache';

/** Also how long a deleted market can stay in memory, where no request can reach it. */
const UNUSED_MS = 120_000;
const MAX_BYTES = 512 * 2 ** 20;

/**
 * Keeps the markets or results used last. One larger than the whole cache is still kept, alone: loading a
 * large market again for every page would be the worse cost.
 */
export function boundedCache<Value extends object>(
  bytesOf: (value: Value) => number,
): LRUCache<string, Value> {
  return new LRUCache({
    max: 1000,
    maxSize: MAX_BYTES,
    sizeCalculation: (value) => Math.min(MAX_BYTES, bytesOf(value) + 1),
    ttl: UNUSED_MS,
    ttlAutopurge: true,
    updateAgeOnGet: true,
  });
}
