import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { isOutage } from './database.js';
import { connectionOptions } from './session.js';

/** Postgres announces each change of a run. That only hastens a watcher, which also looks once a second. */
export interface Changes {
  /** Hears of one run, or with null of all. Returns the function that stops it. */
  listen(runId: string | null, listener: () => void): () => void;
  close(): Promise<void>;
}

const POLL_MS = 1000;
/** A large batch is slow to read. Its watcher pauses for longer, to read for only this share of the time. */
const BUSY_SHARE = 0.05;

export function openChanges(url: string): Changes {
  const listeners = new Map<string | null, Set<() => void>>();
  let client: pg.Client | null = null;

  function connect(): void {
    const fresh = (client = new pg.Client(connectionOptions(url)));
    const drop = (): void => {
      if (client === fresh) client = null;
      void fresh.end();
    };
    fresh.on('error', drop).on('notification', ({ payload }) => {
      for (const key of [payload ?? '', null]) listeners.get(key)?.forEach((listener) => listener());
    });
    fresh
      .connect()
      .then(() => fresh.query('LISTEN qstable'))
      .catch(drop);
  }
  connect();
  const reconnect = setInterval(() => client ?? connect(), POLL_MS);

  return {
    listen(runId, listener) {
      const set = listeners.get(runId) ?? new Set();
      listeners.set(runId, set.add(listener));
      return () => set.delete(listener) && set.size === 0 && listeners.delete(runId);
    },
    async close() {
      clearInterval(reconnect);
      await client?.end();
    },
  };
}

export interface Watch<T> {
  readonly runId: string | null;
  /** Null when there is nothing to watch any more. */
  readonly read: () => Promise<T | null>;
  readonly isLast: (value: T) => boolean;
  /** The least time between two reads. */
  readonly pauseMs: number;
}

/** Gives the value now, and again whenever it differs. Once started, it outlasts an outage. */
export async function* watch<T>(changes: Changes, what: Watch<T>, signal: AbortSignal): AsyncGenerator<T> {
  let wake = (): void => {};
  const onChange = (): void => wake();
  const stop = changes.listen(what.runId, onChange);
  signal.addEventListener('abort', onChange);
  let timer;
  try {
    for (let last = null, pause = what.pauseMs; !signal.aborted; await sleep(pause)) {
      const began = performance.now();
      // Made before the read, so that a change during the read is not missed.
      const changed = new Promise<void>((resolve) => (wake = resolve));
      try {
        const value = await what.read();
        if (value === null) return;
        pause = Math.min(
          POLL_MS,
          Math.max(what.pauseMs, what.runId ? 0 : (performance.now() - began) / BUSY_SHARE),
        );
        const text = JSON.stringify(value);
        if (text !== last) yield value;
        last = text;
        if (what.isLast(value)) return;
      } catch (error) {
        if (last === null || !isOutage(error)) throw error;
      }
      timer = setTimeout(onChange, POLL_MS);
      await changed;
      clearTimeout(timer);
    }
  } finally {
    stop();
    signal.removeEventListener('abort', onChange);
  }
}
