import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { withMaintenanceConnection } from '../store/connect.js';
import { openDatabase } from '../store/database.js';
import { withTimeout } from '../service/timeout.js';
import { LANES } from '../store/flows.js';
import { outageWarning, throttledWarning } from '../service/log.js';
import { migrate } from '../store/migrations.js';
import type { ConnectedConfig } from '../store/open.js';
import { chooseBackend, type JobQueue, openQueue } from '../store/queue.js';
import { readinessCheck } from '../store/readiness.js';
import type { Readiness } from '../store/service.js';
import { dropDeadJobs, sweep } from '../store/dispatch.js';
import { returnTask } from '../store/tasks.js';
import { passOverHistory } from '../store/webhooks.js';
import { openLane, type WorkerContext } from './lane.js';
import { keepExpiring } from './retention.js';
import { keepSendingWebhooks } from './webhooks.js';

export interface RunningWorker {
  readiness(): Promise<Readiness>;
  /** Takes no more jobs, lets those under way finish until `drainSeconds` or `hurry`, and hands back the rest. */
  close(hurry?: AbortSignal): Promise<void>;
}

async function keepSweeping({ config, db, log, stopping }: WorkerContext, queue: JobQueue): Promise<void> {
  const onError = throttledWarning(log, 'Cannot look for runs without a job');
  do {
    await sweep(db.sql, queue, config.sweepMs).then((runIds) => {
      for (const runId of runIds) log.info({ runId }, 'A run had no job, and was queued again');
    }, onError);
    await dropDeadJobs(db.sql, queue).catch(onError);
  } while (await sleep(config.sweepMs, true, { signal: stopping }).catch(() => false));
}

export async function startWorker(config: ConnectedConfig, log: Logger): Promise<RunningWorker> {
  const { backend, queue } = await withMaintenanceConnection(config.databaseUrl, async (db) => {
    await db.transaction(migrate);
    if (config.webhooks.length > 0) await db.transaction(passOverHistory);
    const backend = await chooseBackend(db.sql, config.databaseUrl, config);
    return { backend, queue: await openQueue(backend, log) };
  });
  const db = openDatabase(config.databaseUrl, {
    connections: 4,
    prepare: true,
    onOutage: outageWarning(log),
  });
  const stop = new AbortController();
  const context: WorkerContext = { config, db, backend, log, held: new Set(), stopping: stop.signal };
  const lanes = LANES.map((lane) => openLane(lane, context));
  if (backend.name === 'postgres') await Promise.all(lanes.map((lane) => lane.waitUntilReady()));
  void keepSweeping(context, queue);
  void keepExpiring(db, config, log, stop.signal);
  const webhooks = keepSendingWebhooks(context);
  log.info({ queue: backend.name, concurrency: config.concurrency }, 'Worker started');

  return {
    readiness: readinessCheck(db.sql, queue, log),
    async close(hurry) {
      stop.abort();
      const closed = Promise.all(lanes.map((lane) => lane.close()));
      log.info({ tasks: context.held.size }, 'Worker stopping');
      // With the queue down BullMQ never finishes closing, so the leases say when the work is over.
      const until = Date.now() + 1000 * config.drainSeconds;
      do await Promise.race([closed, sleep(50)]);
      while (context.held.size > 0 && Date.now() < until && !hurry?.aborted);
      const unfinished = [...context.held];
      for (const { runId } of unfinished) log.warn({ runId }, 'A task was handed back unfinished');
      await Promise.allSettled(unfinished.map((lease) => returnTask(db.sql, lease)));
      await Promise.allSettled([withTimeout(3000, closed), withTimeout(3000, webhooks), queue.close()]);
      await Promise.allSettled([withTimeout(1000, db.close())]);
    },
  };
}
