/** Shares the quotas of a wide ladder among threads. */
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { encodeRoster } from '../market/binary.js';
import type { Market } from '../market/market.js';
import { InputError } from '../market/problems.js';
import { joinLadders, type Ladder } from '../solver/ladder.js';
import type { PartOutcome } from './ladder-thread.js';
import type { Progressing } from './options.js';

/** The parts do not depend on the machine, so neither does the answer. Each thread holds a copy of the market. */
const PARTS = 12;
const MOST_THREADS = 4;

export async function ladderInThreads(
  market: Market,
  from: number,
  to: number,
  { onProgress }: Progressing,
): Promise<Ladder> {
  const pool = new Piscina<[number, number], PartOutcome>({
    filename: new URL('./ladder-thread.js', import.meta.url).href,
    maxThreads: Math.min(availableParallelism(), MOST_THREADS),
    minThreads: 0,
    idleTimeout: 1000,
    workerData: encodeRoster(market.roster),
  });
  const start = (part: number): number => from + Math.floor((part * (to - from + 1)) / PARTS);
  let done = 0;
  try {
    const parts = Array.from({ length: PARTS }, async (_, part) => {
      const outcome = await pool.run([start(part), start(part + 1) - 1]);
      if ('problems' in outcome) throw new InputError(outcome.problems);
      onProgress?.(++done / PARTS);
      return outcome;
    });
    return joinLadders(await Promise.all(parts));
  } finally {
    await pool.destroy();
  }
}
