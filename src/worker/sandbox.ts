/** BullMQ's sandboxed processor: a child process that performs one leased task at a time. */
import { Worker as Thread } from 'node:worker_threads';
import type { SandboxedJob } from 'bullmq';
import { InputError } from '../market/problems.js';
import { readBlob, type BlobKey } from '../store/blobs.js';
import { openDatabase, retryOutages } from '../store/database.js';
import { createLog, outageWarning } from '../service/log.js';
import { abandonTask, completeTask, type Lease, readTask, type Task } from '../store/tasks.js';
import { perform } from './perform.js';
import { readSandboxSettings } from './sandbox-settings.js';
import type { Assignment, WatchdogData } from './watchdog.js';

/** A sandbox that has grown past this ends after its task, which gives the memory back. */
const RETIRE_MEGABYTES = 1024;

const settings = readSandboxSettings();
const { config } = settings;
const log = createLog(settings.logLevel);
const db = openDatabase(config.databaseUrl, {
  connections: 1,
  prepare: true,
  timeoutMs: 60_000,
  onOutage: outageWarning(log),
});
const progress = new Float32Array(new SharedArrayBuffer(4));
const watchdog = new Thread(new URL('./watchdog.js', import.meta.url), {
  workerData: { settings, progress } satisfies WatchdogData,
});

async function read(blob: BlobKey): Promise<Uint8Array> {
  const bytes = await retryOutages(() => readBlob(db, blob));
  if (!bytes) throw new Error(`The stored ${blob.name} is gone.`);
  return bytes;
}

async function attempt(lease: Lease, task: Task): Promise<void> {
  const { runId } = lease;
  const started = performance.now();
  const left = config.maxRunSeconds - task.spentSeconds;
  progress[0] = 0;
  watchdog.postMessage({ lease, deadline: Date.now() + 1000 * left } satisfies Assignment);
  const outcome = await perform(lease, task, {
    read,
    seconds: left,
    megabytes: config.maxRunMegabytes,
    onProgress: (fraction) => (progress[0] = fraction),
  });
  const seconds = (performance.now() - started) / 1000;
  // Waiting for the database to take the outcome is not the run's time.
  watchdog.postMessage({ lease, deadline: Infinity } satisfies Assignment);
  if (!(await retryOutages(() => completeTask(db, lease, outcome, seconds)))) return;

  const { certificate } = outcome;
  const facts = { runId, kind: task.question.kind, stage: task.work.stage, verdict: certificate?.verdict };
  log.info({ ...facts, milliseconds: Math.round(1000 * seconds) }, 'Task done');
  // To refute somebody else's list is an ordinary answer.
  if (certificate?.verdict === 'REFUTED' && task.question.kind !== 'certify') {
    const claims = certificate.claims
      .filter(({ status }) => status === 'REFUTED')
      .map(({ name, by }) => ({ name, by }));
    log.error(
      { ...facts, claims },
      "A cross-check refuted qstable's own answer. The run keeps the counterexample",
    );
  }
}

export default async function processJob(
  job: SandboxedJob<Omit<Lease, 'token'>>,
  token: string,
): Promise<void> {
  const lease = { ...job.data, token };
  const task = await retryOutages(() => readTask(db.sql, lease));
  try {
    if (task) await attempt(lease, task);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { message } = error;
    await retryOutages(() => abandonTask(db, lease, { code: 'BAD_USER_INPUT', message }, config));
    log.info({ runId: lease.runId, code: 'BAD_USER_INPUT' }, 'Run failed');
  } finally {
    watchdog.postMessage(null);
  }
  if (process.memoryUsage.rss() / 2 ** 20 > Math.min(RETIRE_MEGABYTES, config.maxRunMegabytes / 2)) {
    // The worker asks the store how the task went, so it takes this for the success that it is.
    process.kill(process.pid, 'SIGKILL');
  }
}
