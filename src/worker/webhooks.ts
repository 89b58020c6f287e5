import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Webhook as Signer } from 'standardwebhooks';
import { reasonOf, throttledWarning } from '../service/log.js';
import { withTimeout } from '../service/timeout.js';
import type { Webhook } from '../service/webhook-setting.js';
import { bullmq } from '../store/bullmq.js';
import {
  type Attempt,
  beginAttempt,
  collectEvents,
  dueAttempts,
  endDelivery,
  retryLater,
} from '../store/webhooks.js';
import type { WorkerContext } from './lane.js';

const QUEUE = 'webhooks';
const AT_ONCE = 16;
const LOOK_EVERY_MS = 1000;
const ANSWER_SECONDS = 15;
const GONE = 410;

const [MINUTE, HOUR] = [60, 3600];
/** The wait after each failure, in seconds: a little over three days in all. */
const RETRIES = [5, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, 10 * HOUR, 14 * HOUR, 20 * HOUR, 24 * HOUR];

type JobData = Attempt & { readonly webhook: string };

const idOf = ({ url, workspace }: Webhook): string =>
  createHash('sha256')
    .update(JSON.stringify([url, workspace]))
    .digest('hex');

/** Gives the answer's status. A redirect is not followed, since it leads to a URL that nobody configured. */
async function post({ url, secret }: Webhook, id: string, body: string): Promise<number> {
  const now = new Date();
  const response = await fetch(url, {
    method: 'POST',
    redirect: 'manual',
    signal: AbortSignal.timeout(1000 * ANSWER_SECONDS),
    headers: {
      'content-type': 'application/json',
      'user-agent': 'qstable',
      'webhook-id': id,
      'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
      'webhook-signature': new Signer(secret).sign(id, now, body),
    },
    body,
  });
  await response.body?.cancel();
  return response.status;
}

async function deliver({ db, log }: WorkerContext, webhook: Webhook, attempt: Attempt): Promise<void> {
  const body = await beginAttempt(db.sql, attempt, 4 * ANSWER_SECONDS);
  if (body === null) return;
  const answer = await post(webhook, attempt.id, body).catch(reasonOf);
  if (typeof answer === 'number' && answer >= 200 && answer < 300) return endDelivery(db.sql, attempt);

  // The rest of a URL may be a secret.
  const facts = {
    host: new URL(webhook.url).host,
    webhookId: attempt.id,
    attempt: attempt.attempts + 1,
    answer,
  };
  const wait = answer === GONE ? undefined : RETRIES.at(attempt.attempts);
  if (wait === undefined) {
    await endDelivery(db.sql, attempt);
    return log.error({ ...facts, event: body }, 'A webhook was not received, and is given up');
  }
  // Spread out, so that a receiver that comes back is not met by all its events at once.
  await retryLater(db.sql, attempt, wait * (1 + Math.random() / 10));
  log.warn(facts, 'A webhook was not received, and will be sent again');
}

/** BullMQ's words for a job's lock that ran out or ended. That stops nothing: the store decides who makes an attempt. */
const LOST_LOCK = /^(could not renew lock|Missing lock|Lock mismatch) for job /;

/** Tells the configured webhooks of runs and batches that end. Resolves once it has stopped. */
export async function keepSendingWebhooks(context: WorkerContext): Promise<void> {
  const { config, backend, db, log, stopping } = context;
  const webhooks = new Map(config.webhooks.map((webhook) => [idOf(webhook), webhook]));
  if (webhooks.size === 0) return;
  const recipients = [...webhooks].map(([id, { workspace }]) => ({ id, workspace }));
  const onError = throttledWarning(log, 'Cannot send webhooks for now');

  // On Postgres, a Queue's addBulk needs the right to create things even for jobs with ids. This one's does not.
  const queue = new bullmq.FlowProducer(backend.options, backend.factory).on('error', onError);
  const options = {
    ...backend.options,
    concurrency: AT_ONCE,
    lockDuration: config.lockMs,
    stalledInterval: Math.ceil(config.lockMs / 2),
    runRetryDelay: 500,
  };
  const worker = new bullmq.Worker<JobData>(
    QUEUE,
    async ({ data }) => {
      // Another worker, with other settings, may have queued it.
      const webhook = webhooks.get(data.webhook);
      if (webhook) await deliver(context, webhook, data).catch(onError);
    },
    options,
    backend.factory,
  ).on('error', (error) => LOST_LOCK.test(error.message) || onError(error));

  async function queueWhatIsDue(): Promise<void> {
    await collectEvents(db, recipients);
    for (const webhook of webhooks.keys()) {
      const jobs = (await dueAttempts(db.sql, webhook)).map(({ id, attempts }) => ({
        name: 'deliver',
        queueName: QUEUE,
        data: { id, attempts, webhook } satisfies JobData,
        // The id keeps an attempt from being queued twice, and the priority keeps retries behind news.
        opts: {
          jobId: `${id}_${attempts}`,
          priority: attempts + 1,
          removeOnComplete: true,
          removeOnFail: true,
        },
      }));
      if (jobs.length > 0) await withTimeout(5000, queue.addBulk(jobs));
    }
  }

  do await queueWhatIsDue().catch(onError);
  while (await sleep(Math.min(LOOK_EVERY_MS, config.sweepMs), true, { signal: stopping }).catch(() => false));
  await Promise.allSettled([worker.close(), queue.close()]);
}
