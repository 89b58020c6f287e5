import type { Logger } from 'pino';
import {
  type Actor,
  audit,
  auditBatch,
  type AuditEvent,
  findAuditEntry,
  listAuditTrail,
} from './audit-trail.js';
import {
  cancelBatch,
  createBatch,
  deleteBatch,
  endedItems,
  findBatch,
  listBatches,
  listItems,
} from './batches.js';
import { type Changes, watch } from './changes.js';
import { marketBlob, readBlob, resultBlob } from './blobs.js';
import { type Database, retryOutages, type Sql } from './database.js';
import { ServiceError } from '../service/errors.js';
import { withTimeout } from '../service/timeout.js';
import { dropDeadJobs, queueNewRuns } from './dispatch.js';
import { runFlows } from './flows.js';
import { reasonOf } from '../service/log.js';
import { createMarket, deleteMarket, findMarket, listMarkets } from './markets.js';
import { type JobQueue, PATIENCE_MS } from './queue.js';
import { type BatchRecord, isFinished, type RunRecord } from './records.js';
import { openRounds } from './rounds.js';
import { endRuns, findRun, listRuns, readCertificate } from './runs.js';
import type { Workspace } from './service.js';
import { admit, checkQuestion, findRequested } from './submission.js';

export interface WorkspaceParts {
  readonly db: Database;
  readonly queue: JobQueue;
  readonly changes: Changes;
  readonly log: Logger;
  readonly maxQueuedRuns: number;
}

export function openWorkspace(
  { db, queue, changes, log, maxQueuedRuns }: WorkspaceParts,
  actor: Actor,
): Workspace {
  const { sql } = db;
  const { workspace } = actor;
  const isLast = ({ status }: RunRecord | BatchRecord): boolean => isFinished(status);

  /** The change is stored by now, so it stands whether or not the queue follows. Long work goes on unawaited. */
  async function updateQueue(work: Promise<void>): Promise<void> {
    const logged = work.catch((error: unknown) => {
      log.warn({ reason: reasonOf(error) }, 'The queue was not updated. A sweep will do that');
    });
    await withTimeout(PATIENCE_MS, logged).catch(() => {});
  }

  async function thenDropJobs<T>(ending: Promise<T>): Promise<T> {
    const found = await ending;
    if (found) await updateQueue(dropDeadJobs(sql, queue));
    return found;
  }

  /** Does a deed and records it, or neither. Null or false says that there was nothing to do it to. */
  function audited<T>(
    deed: (sql: Sql) => Promise<T>,
    eventOf: (done: NonNullable<T>) => AuditEvent,
  ): Promise<T> {
    return db.transaction(async (sql) => {
      const done = await deed(sql);
      if (done) await audit(sql, actor, eventOf(done));
      return done;
    });
  }

  return {
    createMarket: (market) =>
      audited(
        (sql) => createMarket(sql, workspace, market),
        ({ id }) => ({ action: 'UPLOAD', marketId: id }),
      ),
    market: (id) => findMarket(sql, workspace, id),
    markets: (page, latestOnly) => listMarkets(sql, workspace, page, latestOnly),
    marketBytes: async (id) => (await findMarket(sql, workspace, id)) && readBlob(db, marketBlob(id)),
    deleteMarket: (id) =>
      thenDropJobs(
        audited(
          (sql) => deleteMarket(sql, workspace, id),
          () => ({ action: 'DELETE', marketId: id }),
        ),
      ),
    rounds: openRounds({ db, maxQueuedRuns, enqueue: (flows) => updateQueue(queue.add(flows)) }, actor),

    async submit(request) {
      checkQuestion(request.question);
      const { run, flows } = await db.transaction(async (sql) => {
        const { runIds, toQueue } = await admit(sql, { workspace, maxQueuedRuns, alone: true }, [request]);
        const run = runIds[0] && (await findRun(sql, workspace, runIds[0]));
        if (run) await audit(sql, actor, { action: 'SOLVE', marketId: run.marketId, runId: run.id });
        return { run, flows: toQueue.length > 0 ? await runFlows(sql, toQueue) : [] };
      });
      if (!run) throw new ServiceError('NOT_FOUND', 'There is no market with this id.');
      if (flows.length > 0) log.info({ runId: run.id, workspace, kind: run.question.kind }, 'Run accepted');
      await updateQueue(queue.add(flows));
      return run;
    },
    findRun: (request) => findRequested(sql, workspace, request),
    run: (id) => findRun(sql, workspace, id),
    runs: (filter, page) => listRuns(sql, workspace, filter, page),
    resultBytes: async (id) => (await findRun(sql, workspace, id)) && readBlob(db, resultBlob(id)),
    certificate: (id) => readCertificate(sql, workspace, id),
    cancelRun: (id) =>
      audited(
        async (sql) => {
          if (await findRun(sql, workspace, id)) await endRuns(sql, [id], { status: 'CANCELLED' });
          return findRun(sql, workspace, id);
        },
        ({ marketId }) => ({ action: 'CANCEL', marketId, runId: id }),
      ),
    watchRun(id, signal) {
      const read = (): Promise<RunRecord | null> => findRun(sql, workspace, id);
      return watch<RunRecord>(changes, { runId: id, read, isLast, pauseMs: 10 }, signal);
    },

    async submitBatch(name, items) {
      const { batch, toQueue } = await db.transaction(async (sql) => {
        const { id, toQueue } = await createBatch(
          sql,
          { workspace, maxQueuedRuns, alone: false },
          name,
          items,
        );
        await auditBatch(sql, actor, id);
        return { batch: (await findBatch(sql, workspace, id))!, toQueue };
      });
      log.info(
        { batchId: batch.id, workspace, items: batch.total, newRuns: toQueue.length },
        'Batch accepted',
      );
      await updateQueue(queueNewRuns(sql, queue, toQueue));
      return batch;
    },
    batch: (id) => findBatch(sql, workspace, id),
    batches: (page) => listBatches(sql, workspace, page),
    batchItems: (id, page) => listItems(sql, workspace, id, page),
    cancelBatch: (id) =>
      thenDropJobs(
        audited(
          (sql) => cancelBatch(sql, workspace, id),
          () => ({ action: 'CANCEL', batchId: id }),
        ),
      ),
    deleteBatch: (id) =>
      thenDropJobs(
        audited(
          (sql) => deleteBatch(sql, workspace, id),
          () => ({ action: 'DELETE', batchId: id }),
        ),
      ),
    async *watchBatch(id, signal) {
      const read = (): Promise<BatchRecord | null> => findBatch(sql, workspace, id);
      const seen: number[] = [];
      for await (const batch of watch<BatchRecord>(
        changes,
        { runId: null, read, isLast, pauseMs: 200 },
        signal,
      )) {
        // Read after the batch, so that the last event leaves no item out.
        const hasNews = batch.total - batch.counts.QUEUED - batch.counts.RUNNING > seen.length;
        const ended = hasNews ? await retryOutages(() => endedItems(sql, id, seen), signal) : [];
        for (const { index } of ended) seen.push(index);
        yield { batch, ended };
      }
    },

    audit: (event) => audit(sql, actor, event),
    auditEntry: (id) => findAuditEntry(sql, workspace, id),
    auditTrail: (filter, page) => listAuditTrail(sql, workspace, filter, page),
  };
}
