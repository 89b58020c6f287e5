import type { FlowJob } from 'bullmq';
import type { Logger } from 'pino';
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
import { type Database, retryOutages } from './database.js';
import { ServiceError } from '../service/errors.js';
import { batchFlow, runFlows } from './flows.js';
import { reasonOf } from '../service/log.js';
import { createMarket, deleteMarket, findMarket, listMarkets } from './markets.js';
import type { JobQueue } from './queue.js';
import { type BatchRecord, isFinished, type RunRecord } from './records.js';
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
  workspace: string,
): Workspace {
  const { sql } = db;
  const isLast = ({ status }: RunRecord | BatchRecord): boolean => isFinished(status);

  /** The runs are stored by now, so they are accepted whether or not the queue answers. */
  async function enqueue(flows: FlowJob[]): Promise<void> {
    await queue.add(flows).catch((error: unknown) => {
      log.warn({ reason: reasonOf(error) }, 'Runs are stored, and will be queued when the queue answers');
    });
  }

  return {
    createMarket: (market) => createMarket(db, workspace, market),
    market: (id) => findMarket(sql, workspace, id),
    markets: (page) => listMarkets(sql, workspace, page),
    marketBytes: async (id) => (await findMarket(sql, workspace, id)) && readBlob(sql, marketBlob(id)),
    deleteMarket: (id) => deleteMarket(db, workspace, id),

    async submit(request) {
      checkQuestion(request.question);
      const { run, flows } = await db.transaction(async (sql) => {
        const { runIds, toQueue } = await admit(sql, { workspace, maxQueuedRuns, alone: true }, [request]);
        const run = runIds[0] && (await findRun(sql, workspace, runIds[0]));
        return { run, flows: toQueue.length > 0 ? await runFlows(sql, toQueue) : [] };
      });
      if (!run) throw new ServiceError('NOT_FOUND', 'There is no market with this id.');
      if (flows.length > 0) log.info({ runId: run.id, workspace, kind: run.question.kind }, 'Run accepted');
      await enqueue(flows);
      return run;
    },
    findRun: (request) => findRequested(sql, workspace, request),
    run: (id) => findRun(sql, workspace, id),
    runs: (filter, page) => listRuns(sql, workspace, filter, page),
    resultBytes: async (id) => (await findRun(sql, workspace, id)) && readBlob(sql, resultBlob(id)),
    certificate: (id) => readCertificate(sql, workspace, id),
    cancelRun: (id) =>
      db.transaction(async (sql) => {
        if (await findRun(sql, workspace, id)) await endRuns(sql, [id], { status: 'CANCELLED' });
        return findRun(sql, workspace, id);
      }),
    watchRun(id, signal) {
      const read = (): Promise<RunRecord | null> => findRun(sql, workspace, id);
      return watch<RunRecord>(changes, { runId: id, read, isLast, pauseMs: 10 }, signal);
    },

    async submitBatch(name, items) {
      const { batch, flows } = await db.transaction(async (sql) => {
        const { id, toQueue } = await createBatch(
          sql,
          { workspace, maxQueuedRuns, alone: false },
          name,
          items,
        );
        return { batch: (await findBatch(sql, workspace, id))!, flows: await runFlows(sql, toQueue) };
      });
      log.info({ batchId: batch.id, workspace, items: batch.total, newRuns: flows.length }, 'Batch accepted');
      if (flows.length > 0) await enqueue([batchFlow(batch.id, flows)]);
      return batch;
    },
    batch: (id) => findBatch(sql, workspace, id),
    batches: (page) => listBatches(sql, workspace, page),
    batchItems: (id, page) => listItems(sql, workspace, id, page),
    cancelBatch: (id) => db.transaction((sql) => cancelBatch(sql, workspace, id)),
    deleteBatch: (id) => db.transaction((sql) => deleteBatch(sql, workspace, id)),
    async *watchBatch(id, signal) {
      const read = (): Promise<BatchRecord | null> => findBatch(sql, workspace, id);
      const seen: number[] = [];
      for await (const batch of watch<BatchRecord>(
        changes,
        { runId: null, read, isLast, pauseMs: 200 },
        signal,
      )) {
        // Read after the batch, so that the last event leaves no item out.
        const ended = await retryOutages(() => endedItems(sql, id, seen), signal);
        for (const { index } of ended) seen.push(index);
        yield { batch, ended };
      }
    },
  };
}
