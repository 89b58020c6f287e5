import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { Refusal } from '../refusal.js';

const MINUTE = 60_000;
const SHARE_EVERY_MS = 1000;

interface Bucket {
  tokens: number;
  at: number;
  /** Requests that the other processes have not been told of. */
  unshared: number;
  isSharing: boolean;
}

interface Options {
  /** Takes tokens from a bucket that other processes use too, and gives what is left in it. */
  readonly share?: (caller: string, spent: number) => Promise<number>;
  readonly now?: () => number;
}

/**
 * A token bucket for each caller, which holds a minute's requests. Counting one throws if it is empty.
 * No request waits for `share`: it is called behind them, at most once a second for a caller.
 */
export function rateLimiter(
  perMinute: number,
  { share, now = () => performance.now() }: Options = {},
): (caller: string) => void {
  const buckets = new LRUCache<string, Bucket>({ max: 100_000 });

  async function keepSharing(
    caller: string,
    bucket: Bucket,
    spend: NonNullable<Options['share']>,
  ): Promise<void> {
    bucket.isSharing = true;
    while (bucket.unshared > 0) {
      const spent = bucket.unshared;
      bucket.unshared = 0;
      // If the store fails, this process's own count still holds.
      const left = await spend(caller, spent).catch(() => null);
      if (left !== null) Object.assign(bucket, { tokens: left - bucket.unshared, at: now() });
      await sleep(SHARE_EVERY_MS, undefined, { ref: false });
    }
    bucket.isSharing = false;
  }

  return (caller) => {
    const at = now();
    const bucket = buckets.get(caller) ?? { tokens: perMinute, at, unshared: 0, isSharing: false };
    const tokens = Math.min(perMinute, bucket.tokens + ((at - bucket.at) * perMinute) / MINUTE);
    if (tokens < 1) {
      const seconds = Math.ceil(((1 - tokens) * 60) / perMinute);
      const message = `The limit is ${perMinute} requests a minute. Try again in ${seconds} s.`;
      throw new Refusal('RATE_LIMITED', message, undefined, seconds);
    }
    buckets.set(caller, Object.assign(bucket, { tokens: tokens - 1, at, unshared: bucket.unshared + 1 }));
    if (share && !bucket.isSharing) void keepSharing(caller, bucket, share);
  };
}
