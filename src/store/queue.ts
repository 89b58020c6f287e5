import { setTimeout as sleep } from 'node:timers/promises';
import type { BackendFactory, ConnectionOptions, FlowJob, RedisQueueBackend } from 'bullmq';
import type { Logger } from 'pino';
import { bullmq } from './bullmq.js';
import type { Config } from '../service/config.js';
import { refuseSharedSessions } from './connect.js';
import type { Sql } from './database.js';
import { withTimeout } from '../service/timeout.js';
import { ServiceError } from '../service/errors.js';
import { flowRoots, type Lane, LANES, runOfJob } from './flows.js';
import { migrateQueue, postgresFactory } from './queue-postgres.js';
import { checkRedisRights, redisPrefix } from './queue-redis.js';
import { throttledWarning } from '../service/log.js';

/** What BullMQ's classes take. They behave alike on both backends, so both go under the types of Redis. */
export interface Backend {
  readonly name: 'redis' | 'postgres';
  readonly options: { readonly connection: ConnectionOptions; readonly prefix?: string };
  readonly factory: BackendFactory<RedisQueueBackend, ConnectionOptions>;
}

const RETRY_MS = 500;

/**
 * BullMQ's worker asks again at once after any error but a refused connection, and so would spin and starve
 * the event loop. Its producer hides the errors of an add.
 */
function withSafeErrors(factory: Backend['factory']): Backend['factory'] {
  return (...args) => {
    const backend = factory(...args);
    const [moveToActive, addFlow] = [backend.moveToActive.bind(backend), backend.addFlow.bind(backend)];
    backend.moveToActive = (...args) =>
      moveToActive(...args).catch(async (error: unknown) => {
        await sleep(RETRY_MS);
        throw error;
      });
    backend.addFlow = async (entries) => {
      const results = await addFlow(entries);
      for (const [error] of results ?? []) if (error) throw error;
      return results;
    };
    return backend;
  };
}

/** Makes sure that the queue can work, as far as that can be known at start-up. */
export async function chooseBackend(sql: Sql, databaseUrl: string, { redisUrl }: Config): Promise<Backend> {
  await refuseSharedSessions(sql, databaseUrl);
  if (!redisUrl) {
    await migrateQueue(databaseUrl);
    const factory = withSafeErrors(postgresFactory(databaseUrl) as unknown as Backend['factory']);
    return { name: 'postgres', options: { connection: {} }, factory };
  }
  const prefix = await redisPrefix(sql);
  await checkRedisRights(redisUrl, prefix);
  const connection = { url: redisUrl, retryStrategy: (tries: number) => Math.min(100 * tries, 1000) };
  return {
    name: 'redis',
    options: { connection, prefix },
    factory: withSafeErrors(bullmq.createRedisBackend),
  };
}

export interface QueuedFlow {
  readonly lane: Lane;
  readonly jobId: string;
}

/** Every call gives up within seconds. With Redis down, BullMQ itself would wait for ever. */
export interface JobQueue {
  add(flows: FlowJob[]): Promise<void>;
  /** The runs with a job that is running or will run. A parent waiting for its children does not count. */
  runsWithJobs(): Promise<Set<string>>;
  /** The last job of each flow that has a job waiting. */
  waitingFlows(): Promise<QueuedFlow[]>;
  /** Leaves a flow that has a job under way. Takes time in proportion to their number. */
  remove(flows: readonly QueuedFlow[]): Promise<void>;
  /** Fails if Redis would refuse a job, as it does when read-only or out of memory. */
  checkWritable(): Promise<void>;
  depth(): Promise<{ lane: Lane; state: string; jobs: number }[]>;
  close(): Promise<void>;
}

const RUNNABLE = ['waiting', 'prioritized', 'delayed', 'active'] as const;
const WAITING = ['waiting', 'prioritized', 'delayed', 'waiting-children'] as const;
const REMOVALS_AT_ONCE = 50;
export const PATIENCE_MS = 2000;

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
  // The Postgres backend checks its schema now, and would remember a failure. Redis may come up later.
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
    async waitingFlows() {
      const ids = await orUnavailable(
        Promise.all(queues.map((queue) => queue.getRanges([...WAITING], 0, -1))),
      );
      return LANES.flatMap((lane, k) => flowRoots(ids[k]).map((jobId) => ({ lane, jobId })));
    },
    async remove(flows) {
      for (let k = 0; k < flows.length; k += REMOVALS_AT_ONCE) {
        const some = flows.slice(k, k + REMOVALS_AT_ONCE);
        await orUnavailable(
          Promise.all(some.map(({ lane, jobId }) => queues[LANES.indexOf(lane)].remove(jobId))),
        );
      }
    },
    async checkWritable() {
      const [queue] = queues;
      if (name === 'postgres') return void (await orUnavailable(queue.getJobCounts('active')));
      const key = `${options.prefix}:probe`;
      await orUnavailable(queue.getBackend().client.then((client) => client.set(key, '', { PX: 1000 })));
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
