import type { Logger } from 'pino';
import type { Config } from '../service/config.js';
import { erasedMeanwhile } from '../store/markets.js';
import type { MarketRecord } from '../store/records.js';
import type { Service, Workspace } from '../store/service.js';
import { found } from './refusal.js';
import { boundedCache } from './threads/cache.js';
import { createPool, type Pool } from './threads/pool.js';
import type { Questions } from './threads/question-thread.js';
import type { Readers } from './threads/reader-thread.js';
import type { Stored, StoredSource } from './threads/stored-source.js';
import type { Tasks } from './threads/tasks.js';
import type { Writers } from './threads/writer-thread.js';

/** A download mostly waits for its client to read, so many share a thread. */
const WRITER_THREADS = 4;
const DOWNLOADS_A_THREAD = 256;

export interface ApiOptions {
  readonly service: Service;
  readonly config: Config;
  readonly log: Logger;
}

/** The ids of a view's source. They come from records that the caller's workspace returned, never from the caller. */
export interface Scope {
  readonly marketId: string;
  readonly runId?: string;
}

/** What all requests share. The pools are apart so that no upload or download makes a query wait. */
export interface Backend extends ApiOptions {
  readonly questions: Pool<Questions>;
  readonly readers: Pool<Readers>;
  readonly writers: Pool<Writers>;
  /** Aborts when the server begins to close. */
  readonly stopping: AbortSignal;
  /** `market` is the scope's, as it was read for this request. */
  sourceOf(workspace: Workspace, market: MarketRecord, runId?: string): Promise<StoredSource>;
  close(): Promise<void>;
}

export function startBackend(options: ApiOptions, stopping: AbortSignal): Backend {
  const { apiThreads, maxRunMegabytes } = options.config;
  const pool = <T extends Tasks>(name: string, threads: number, tasksEach = 1): Pool<T> =>
    createPool(new URL(`threads/${name}-thread.js`, import.meta.url), threads, maxRunMegabytes, tasksEach);
  const questions = pool<Questions>('question', apiThreads);
  const readers = pool<Readers>('reader', apiThreads);
  const writers = pool<Writers>('writer', WRITER_THREADS, DOWNLOADS_A_THREAD);

  const cache = boundedCache<Stored>(({ bytes }) => bytes.length);

  /** Erasure rewrites stored bytes, perhaps through another process, so every cache's key counts the erasures. */
  async function sourceOf(
    workspace: Workspace,
    { id: marketId, erasures }: MarketRecord,
    runId?: string,
  ): Promise<StoredSource> {
    async function stored(
      what: 'market' | 'run',
      owner: string,
      load: () => Promise<Uint8Array | null>,
    ): Promise<Stored> {
      const id = `${what} ${owner} ${erasures}`;
      const known = cache.get(id);
      if (known) return known;
      const bytes = await load();
      // A large blob is read in several statements, and could be half old and half new.
      if (found(await workspace.market(marketId), 'market').erasures !== erasures) throw erasedMeanwhile();
      const entry = { id, bytes: found(bytes, what) };
      cache.set(id, entry);
      return entry;
    }
    return {
      market: await stored('market', marketId, () => workspace.marketBytes(marketId)),
      result: runId === undefined ? null : await stored('run', runId, () => workspace.resultBytes(runId)),
    };
  }

  return {
    ...options,
    questions,
    readers,
    writers,
    stopping,
    sourceOf,
    close: async () => void (await Promise.all([questions.close(), readers.close(), writers.close()])),
  };
}
