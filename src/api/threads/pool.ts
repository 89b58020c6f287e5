import type { Transferable } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { InputError } from '../../market/problems.js';
import { Refusal } from '../refusal.js';
import type { Call, Outcome, Tasks } from './tasks.js';

const MAX_WAITING = 1000;
const IDLE_MS = 60_000;

interface RunOptions {
  /** Waiting for a thread counts too. */
  readonly seconds: number;
  /** Aborting ends a thread that is not shared, and so loses what it has cached. */
  readonly signal?: AbortSignal;
  readonly transfer?: Transferable[];
}

export interface Pool<T extends Tasks> {
  run<Name extends keyof T & string>(
    name: Name,
    args: Parameters<T[Name]>,
    options: RunOptions,
  ): Promise<Awaited<ReturnType<T[Name]>>>;
  close(): Promise<void>;
}

/** Piscina would fill one thread before it starts another, so that one long task held up all the rest. */
function spreadOver(threads: number, tasksEach: number): Piscina['options']['loadBalancer'] {
  return (_task, workers) => {
    const least = [...workers].sort((a, b) => a.currentUsage - b.currentUsage).at(0);
    const room = workers.length < threads ? 1 : tasksEach;
    return least && least.currentUsage < room ? least : null;
  };
}

/**
 * Threads that run the tasks of `file`. They start when needed, and end when idle. With `tasksEach` above 1 a
 * thread is shared, so it is never ended for one task: the caller stops waiting, and must tell the task itself.
 */
export function createPool<T extends Tasks>(
  file: URL,
  threads: number,
  megabytes: number,
  tasksEach = 1,
): Pool<T> {
  const piscina = new Piscina<Call, Outcome>({
    filename: file.href,
    minThreads: 0,
    maxThreads: threads,
    concurrentTasksPerWorker: tasksEach,
    loadBalancer: tasksEach === 1 ? undefined : spreadOver(threads, tasksEach),
    idleTimeout: IDLE_MS,
    resourceLimits: { maxOldGenerationSizeMb: megabytes },
    // With atomics an idle thread blocks, and its cache would never expire.
    atomics: 'disabled',
    recordTiming: false,
  });
  // A thread that dies in a task fails that task. One that dies idle is replaced when next needed.
  piscina.on('error', () => undefined);

  return {
    async run(name, args, { seconds, signal, transfer }) {
      if (piscina.queueSize >= MAX_WAITING)
        throw new Refusal('UNAVAILABLE', 'The server is busy. Try again.');
      const stop = new AbortController();
      const timeUp = (): void =>
        stop.abort(new Refusal('TIME_LIMIT', "This ran past the server's time limit."));
      const abandon = (): void => stop.abort(new Refusal('UNAVAILABLE', 'The request was abandoned.'));
      const timer = setTimeout(timeUp, seconds * 1000);
      if (signal?.aborted) abandon();
      signal?.addEventListener('abort', abandon);
      try {
        stop.signal.throwIfAborted();
        const outcome = await new Promise<Outcome>((resolve, reject) => {
          stop.signal.addEventListener('abort', reject);
          const options = { signal: tasksEach === 1 ? stop.signal : null, transferList: transfer as never };
          piscina.run({ name, args }, options).then(resolve, reject);
        });
        if ('problems' in outcome) throw new InputError(outcome.problems);
        return outcome.value as never;
      } catch (error) {
        stop.signal.throwIfAborted();
        if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
        throw new Refusal('MEMORY_LIMIT', `This needs more than the server's limit of ${megabytes} MB.`);
      } finally {
        clearTimeout(timer);
        signal?.removeEventListener('abort', abandon);
      }
    },
    close: () => piscina.destroy(),
  };
}
