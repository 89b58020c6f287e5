/**
 * A delivery is one event that is owed to one webhook. Like a task, it is the record of what remains to be done,
 * and its job is only a prompt: the queue can lose or repeat jobs without losing an event.
 */
import { findBatch } from './batches.js';
import type { Database, Sql } from './database.js';
import type { RunRecord } from './records.js';
import { RUN_COLUMNS } from './runs.js';

const AT_A_TIME = 200;
/** Well past the last retry. What is left by then was for a webhook that no worker has any more. */
const FORGOTTEN_AFTER = `interval '7 days'`;

/** The store never holds a webhook's URL, which may have a secret in it. */
export interface Recipient {
  readonly id: string;
  /** Without one, it hears of every workspace. */
  readonly workspace?: string;
}

/** One try at a delivery. */
export interface Attempt {
  readonly id: string;
  /** How many came before it. */
  readonly attempts: number;
}

/** Ids and states alone: no name, label or message, any of which could name a person. */
interface Event {
  readonly type: 'run.ended' | 'batch.ended';
  readonly timestamp: Date;
  readonly data: { readonly workspace: string } & Record<string, unknown>;
}

/** A run that only a batch asked for has no event of its own. */
const ENDED_RUNS = 'qstable.runs WHERE asked_alone AND finished_at IS NOT NULL AND NOT announced';
const ENDED_BATCHES = `qstable.batches WHERE NOT announced AND NOT EXISTS (
  SELECT FROM qstable.batch_items JOIN qstable.runs ON runs.id = run_id
  WHERE batch_id = batches.id AND NOT cancelled AND finished_at IS NULL)`;

const someOf = (ended: string): string =>
  `SELECT id FROM ${ended} ORDER BY serial LIMIT ${AT_A_TIME} FOR NO KEY UPDATE SKIP LOCKED`;

async function takeEndedRuns(sql: Sql): Promise<Event[]> {
  const runs = await sql<RunRecord & { workspace: string; finishedAt: Date }>(
    `UPDATE qstable.runs SET announced = true WHERE id = ANY(ARRAY(${someOf(ENDED_RUNS)}))
     RETURNING workspace, ${RUN_COLUMNS}`,
  );
  return runs.map(({ workspace, id, marketId, status, verdict, failure, finishedAt }) => ({
    type: 'run.ended',
    timestamp: finishedAt,
    data: { workspace, runId: id, marketId, status, verdict, errorCode: failure?.code ?? null },
  }));
}

async function takeEndedBatches(sql: Sql): Promise<Event[]> {
  const batches = await sql<{ id: string; workspace: string; now: Date }>(
    `UPDATE qstable.batches SET announced = true WHERE id = ANY(ARRAY(${someOf(ENDED_BATCHES)}))
     RETURNING id, workspace, now()`,
  );
  const events: Event[] = [];
  for (const { id, workspace, now } of batches) {
    const { status, total, counts } = (await findBatch(sql, workspace, id))!;
    const ended = { done: counts.DONE, failed: counts.FAILED, cancelled: counts.CANCELLED };
    events.push({
      type: 'batch.ended',
      timestamp: now,
      data: { workspace, batchId: id, status, total, ...ended },
    });
  }
  return events;
}

/** The first time that a database has webhooks, what has ended already is not news. Call it in a transaction. */
export async function passOverHistory(sql: Sql): Promise<void> {
  const first = await sql(
    `INSERT INTO qstable.settings (name, value) VALUES ('webhooks-since', now()::text)
     ON CONFLICT DO NOTHING RETURNING 1`,
  );
  if (first.length === 0) return;
  await sql(`UPDATE qstable.runs SET announced = true WHERE id IN (SELECT id FROM ${ENDED_RUNS})`);
  await sql(`UPDATE qstable.batches SET announced = true WHERE id IN (SELECT id FROM ${ENDED_BATCHES})`);
}

/** Makes deliveries for runs and batches that have ended, once for each however many workers look. */
export function collectEvents(db: Database, recipients: readonly Recipient[]): Promise<void> {
  return db.transaction(async (sql) => {
    const events = [...(await takeEndedRuns(sql)), ...(await takeEndedBatches(sql))];
    const owed = events.flatMap((event) =>
      recipients
        .filter(({ workspace }) => workspace === undefined || workspace === event.data.workspace)
        .map(({ id }) => ({ id, body: JSON.stringify(event) })),
    );
    if (owed.length === 0) return;
    await sql(
      `WITH forgotten AS (DELETE FROM qstable.webhook_deliveries WHERE due_at < now() - ${FORGOTTEN_AFTER}
         AND webhook <> ALL($3))
       INSERT INTO qstable.webhook_deliveries (webhook, body) SELECT * FROM unnest($1::text[], $2::text[])`,
      [owed.map(({ id }) => id), owed.map(({ body }) => body), recipients.map(({ id }) => id)],
    );
  });
}

export function dueAttempts(sql: Sql, webhook: string): Promise<Attempt[]> {
  return sql(
    `SELECT id, attempts FROM qstable.webhook_deliveries WHERE webhook = $1 AND due_at <= now()
     ORDER BY due_at LIMIT ${AT_A_TIME}`,
    [webhook],
  );
}

/**
 * Gives the body to send, or null if another worker has made this attempt. The next is set for `retrySeconds`
 * from now, so it happens even if this process dies.
 */
export async function beginAttempt(
  sql: Sql,
  { id, attempts }: Attempt,
  retrySeconds: number,
): Promise<string | null> {
  const rows = await sql<{ body: string }>(
    `UPDATE qstable.webhook_deliveries SET attempts = attempts + 1, due_at = now() + $3 * interval '1 s'
     WHERE id = $1 AND attempts = $2 RETURNING body`,
    [id, attempts, retrySeconds],
  );
  return rows[0]?.body ?? null;
}

export async function retryLater(sql: Sql, { id, attempts }: Attempt, seconds: number): Promise<void> {
  await sql(
    `UPDATE qstable.webhook_deliveries SET due_at = now() + $3 * interval '1 s' WHERE id = $1 AND attempts = $2`,
    [id, attempts + 1, seconds],
  );
}

/** It was received, or is given up. */
export async function endDelivery(sql: Sql, { id }: Attempt): Promise<void> {
  await sql('DELETE FROM qstable.webhook_deliveries WHERE id = $1', [id]);
}
