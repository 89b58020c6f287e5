import type { Job, Worker, WorkerOptions } from 'bullmq';
import type { Logger } from 'pino';
import { bullmq } from '../store/bullmq.js';
import { type Database, retryOutages } from '../store/database.js';
import type { JobData, Lane } from '../store/flows.js';
import { throttledWarning } from '../service/log.js';
import type { ConnectedConfig } from '../store/open.js';
import type { Backend } from '../store/queue.js';
import type { Failure } from '../store/records.js';
import { abandonTask, claimTask, type Lease } from '../store/tasks.js';
import { heapFlags, sandboxEnvironment } from './sandbox-settings.js';

export interface WorkerContext {
  readonly config: ConnectedConfig;
  readonly db: Database;
  readonly backend: Backend;
  readonly log: Logger;
  /** The leases that this process holds or is asking for. */
  readonly held: Set<Lease>;
  readonly stopping: AbortSignal;
}

/** A crash in words that are safe to show: an error's own message may hold anything. */
function causeOf(error: unknown): string {
  const exit = /^Unexpected exit code: (\w+) signal: (\w+)$/.exec((error as Error).message);
  if (!exit) return 'an internal error, which is in the log';
  return exit[2] === 'null' ? `exit status ${exit[1]}` : `signal ${exit[2]}`;
}

/** Takes the task's lease, lets the sandbox work, and settles an attempt that stored nothing. */
async function supervise(context: WorkerContext, lease: Lease, sandbox: () => Promise<void>): Promise<void> {
  const { config, db, log, stopping } = context;
  const { runId, position } = lease;
  const failed = ({ code }: Failure, err?: unknown): void => log.error({ runId, code, err }, 'Run failed');
  const claim = await retryOutages(() => claimTask(db, lease, config), stopping);
  if (claim !== true) return claim ? failed(claim) : undefined;
  log.debug({ runId, position }, 'Task started');
  try {
    await sandbox();
  } catch (err) {
    const next = await retryOutages(() => abandonTask(db, lease, causeOf(err), config), stopping);
    if (next === 'gone') return;
    if (next !== 'retry') return failed(next, err);
    log.warn({ runId, position, err }, 'A task stopped, and will be tried again');
    throw err;
  }
}

export function openLane(lane: Lane, context: WorkerContext): Worker<JobData, void> {
  const { config, backend, log } = context;

  class SupervisingWorker extends bullmq.Worker<JobData, void> {
    protected override async callProcessJob(job: Job<JobData, void>, token: string): Promise<void> {
      if ('batchId' in job.data) return;
      const lease = { ...job.data, token };
      context.held.add(lease);
      try {
        await supervise(context, lease, () => super.callProcessJob(job, token));
      } finally {
        context.held.delete(lease);
      }
    }
  }

  const options = {
    ...backend.options,
    concurrency: config.concurrency,
    lockDuration: config.lockMs,
    stalledInterval: Math.ceil(config.lockMs / 2),
    // The store bounds the attempts, and says why a run failed.
    maxStalledCount: 1000,
    runRetryDelay: 500,
    drainDelay: Math.min(5, config.sweepMs / 1000),
    workerForkOptions: {
      env: sandboxEnvironment({ config, logLevel: log.level, workerPid: process.pid }),
      execArgv: heapFlags(config.maxRunMegabytes),
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    },
  };
  const processor = new URL('./sandbox.js', import.meta.url);
  const worker = new SupervisingWorker(lane, processor, options as WorkerOptions, backend.factory);
  return worker.on('error', throttledWarning(log, 'The queue reported an error'));
}
