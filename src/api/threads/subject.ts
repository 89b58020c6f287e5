import { decodeRoster } from '../../market/binary.js';
import { indexMarket, type Market } from '../../market/market.js';
import type { StableSet } from '../../market/result.js';
import { decodeResult, type RunResult } from '../../worker/results.js';
import { boundedCache } from './cache.js';

/** Stored bytes never change, and ids are never reused. The bytes are shared between threads, not copied. */
export interface Stored {
  readonly id: string;
  readonly bytes: Uint8Array;
}

/** What a task is about: a market, and perhaps the result of one of its runs. */
export interface Subject {
  readonly market: Stored;
  readonly result: Stored | null;
}

/** Roughly how much larger each is once decoded. A result is stored compressed. */
const GROWTH = { market: 5, result: 40 };

const decoded = boundedCache<{ value: unknown; bytes: number }>(({ bytes }) => bytes);

function open<T>({ id, bytes }: Stored, kind: keyof typeof GROWTH, decode: (bytes: Uint8Array) => T): T {
  const entry = decoded.get(kind + id) ?? { value: decode(bytes), bytes: GROWTH[kind] * bytes.length };
  decoded.set(kind + id, entry);
  return entry.value as T;
}

export function marketOf({ market }: Subject): Market {
  return open(market, 'market', (bytes) => indexMarket(decodeRoster(bytes)));
}

export function resultOf<Kind extends RunResult['kind']>(
  subject: Subject,
  kind: Kind,
): Extract<RunResult, { kind: Kind }> {
  const result = subject.result && open(subject.result, 'result', decodeResult);
  if (result?.kind !== kind) throw new Error(`Expected the result of a ${kind} run.`);
  return result as Extract<RunResult, { kind: Kind }>;
}

export function stableSetOf(subject: Subject): StableSet {
  return resultOf(subject, 'solve').stableSet;
}
