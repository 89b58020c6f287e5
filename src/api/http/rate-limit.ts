import { LRUCache } from 'lru-cache';
import { Refusal } from '../refusal.js';

const MINUTE = 60_000;

/** A token bucket for each caller, which holds a minute's requests. Counting one throws if it is empty. */
export function rateLimiter(perMinute: number, now = () => performance.now()): (caller: string) => void {
  const buckets = new LRUCache<string, { tokens: number; at: number }>({ max: 100_000 });
  return (caller) => {
    const at = now();
    const last = buckets.get(caller) ?? { tokens: perMinute, at };
    const tokens = Math.min(perMinute, last.tokens + ((at - last.at) * perMinute) / MINUTE);
    if (tokens < 1) {
      const seconds = Math.ceil(((1 - tokens) * 60) / perMinute);
      const message = `The limit is ${perMinute} requests a minute. Try again in ${seconds} s.`;
      throw new Refusal('RATE_LIMITED', message, undefined, seconds);
    }
    buckets.set(caller, { tokens: tokens - 1, at });
  };
}
