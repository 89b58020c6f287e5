import type { BackendFactory, ConnectionOptions, FlowJob, RedisQueueBackend } from 'bullmq';
import type { Logger } from 'pino';
import { bullmq } from './bullmq.js';
import type { Config } from '../service/config.js';
import { connectionOptions, type Sql } from './database.js';
import { withTimeout } from '../service/timeout.js';
import { ServiceError } from '../service/errors.js';
import { type Lane, LANES, runOfJob } from './flows.js';
import { throttledWarning } from '../service/log.js';

/** What BullMQ's classes take. They behave alike on both backends, so both go under the types of Redis. */
export interface Backend {
  readonly name: 'redis' | 'postgres';
  readonly options: { readonly connection: ConnectionOptions; readonly prefix?: string };
  readonly factory: BackendFactory<RedisQueueBackend, ConnectionOptions>;
}

export async function chooseBackend(sql: Sql, databaseUrl: string, { redisUrl }: Config): Promise<Backend> {
  if (!redisUrl) {
    const connection = { ...connectionOptions(databaseUrl), migrate: true, max: 2, query_timeout: 30_000 };
    return {
      name: 'postgres',
      options: { connection },
      factory: bullmq.createPostgresBackend,
    } as unknown as Backend;
  }
  // Services on different databases can share one Redis.
  const [{ name }] = await sql<{ name: string }>('SELECT current_database() AS name');
  const connection = { url: redisUrl, retryStrategy: (tries: number) => Math.min(100 * tries, 1000) };
  return { name: 'redis', options: { connection, prefix: `qstable-${name}` } } as Backend;
}

/** Every call gives up within seconds. With Redis down, BullMQ itself would wait for ever. */
export interface JobQueue {
  add(flows: FlowJob[]): Promise<void>;
  /** The runs with a job that is running or will run. A parent waiting for its children does not count. */
  runsWithJobs(): Promise<Set<string>>;
  depth(): Promise<{ lane: Lane; state: string; jobs: number }[]>;
  close(): Promise<void>;
}

const RUNNABLE = ['waiting', 'prioritized', 'delayed', 'active'] as const;
const PATIENCE_MS = 2000;

async function orUnavailable<T>(work: Promise<T>): Promise<T> {
  try {
    return await withTimeout(PATIENCE_MS, work);
  } catch (cause) {
    throw new ServiceError('UNAVAILABLE', 'The queue is not answering. Try again in a moment.', { cause });
  }
}

export async function openQueue({ name, options, factory }: Backend, log: Logger): Promise<JobQueue> {
  const onError = throttledWarning(log, 'The queue is not answering');
  const producer = new bullmq.FlowProducer(options, factory).on('error', onError);
  const queues = LANES.map((lane) => new bullmq.Queue(lane, options, factory).on('error', onError));
  const parts = [producer, ...queues];
  const close = async (): Promise<void> => {
    await Promise.allSettled(parts.map((part) => withTimeout(PATIENCE_MS, part.close())));
  };
  // The Postgres backend migrates now, and would remember a failure. Redis may come up later.
  if (name === 'postgres') {
    try {
      await Promise.all(parts.map((part) => part.waitUntilReady()));
    } catch (error) {
      await close();
      throw error;
    }
  }

  return {
    async add(flows) {
      if (flows.length > 0) await orUnavailable(producer.addBulk(flows));
    },
    async runsWithJobs() {
      const ids = await orUnavailable(
        Promise.all(queues.map((queue) => queue.getRanges([...RUNNABLE], 0, -1))),
      );
      return new Set(ids.flat().map(runOfJob));
    },
    async depth() {
      const counts = await orUnavailable(
        Promise.all(queues.map((queue) => queue.getJobCounts(...RUNNABLE, 'waiting-children'))),
      );
      return LANES.flatMap((lane, k) => [
        { lane, state: 'waiting', jobs: counts[k].waiting + counts[k].prioritized + counts[k].delayed },
        { lane, state: 'blocked', jobs: counts[k]['waiting-children'] },
        { lane, state: 'active', jobs: counts[k].active },
      ]);
    },
    close,
  };
}
