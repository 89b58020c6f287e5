import type { LoggedChange } from '../market/changes.js';
import { type Actor, audit } from './audit-trail.js';
import { decisionBlob, readBlob } from './blobs.js';
import type { Database, Sql } from './database.js';
import {
  createDecision,
  type DecisionRecord,
  findDecision,
  listDecisions,
  type PackedDecision,
} from './decisions.js';
import { type Erased, eraseFromRound, type Eraser, roundsNaming } from './erasure.js';
import { runFlows } from './flows.js';
import { findMarket } from './markets.js';
import type { JobQueue } from './queue.js';
import type { MarketRecord, Page, PageRequest, ProofEffort } from './records.js';
import {
  createRevision,
  latestRevision,
  listRevisions,
  type PackedRevision,
  readChanges,
} from './revisions.js';
import { admit, lockWorkspace } from './submission.js';

/** A decision, and the revision to be made for it if it needs one. */
export interface Adoption {
  readonly revision: PackedRevision | null;
  readonly decision: PackedDecision;
}

/** What a workspace can do with its rounds. Ids and records come from the same workspace, never from a caller. */
export interface Rounds {
  /** Null if the parent has been deleted. Refuses a parent that is not the latest revision. */
  revise(parent: MarketRecord, revision: PackedRevision): Promise<MarketRecord | null>;
  revisions(roundId: string, from?: number, to?: number): Promise<MarketRecord[]>;
  latest(roundId: string): Promise<MarketRecord | null>;
  changes(marketId: string): Promise<LoggedChange[]>;

  /** Stores a decision together with the run that proves it, if it is stable. Null if the market has been deleted. */
  adopt(market: MarketRecord, adoption: Adoption, proof: ProofEffort): Promise<DecisionRecord | null>;
  decision(id: string): Promise<DecisionRecord | null>;
  decisions(roundId: string, page: PageRequest): Promise<Page<DecisionRecord>>;
  /** For `decodeAdopted`. */
  decisionBytes(id: string): Promise<Uint8Array | null>;

  /** Rewrites the whole round, or nothing. `latest` is the revision that the erasure was made from. */
  erase(latest: MarketRecord, eraser: Eraser): Promise<Erased | null>;
  /** The latest revisions of other rounds that hold this very id. */
  othersNaming(roundId: string, id: string): Promise<MarketRecord[]>;
}

interface Parts {
  readonly db: Database;
  readonly maxQueuedRuns: number;
  readonly enqueue: JobQueue['add'];
}

export function openRounds({ db, maxQueuedRuns, enqueue }: Parts, actor: Actor): Rounds {
  const { sql } = db;
  const { workspace } = actor;

  async function revise(
    sql: Sql,
    parent: MarketRecord,
    revision: PackedRevision,
  ): Promise<MarketRecord | null> {
    const market = await createRevision(sql, workspace, parent, revision);
    if (market) await audit(sql, actor, { action: 'REVISE', marketId: market.id });
    return market;
  }

  return {
    revise: (parent, revision) => db.transaction((sql) => revise(sql, parent, revision)),
    revisions: (roundId, from, to) => listRevisions(sql, workspace, roundId, from, to),
    latest: (roundId) => latestRevision(sql, workspace, roundId),
    changes: (marketId) => readChanges(sql, workspace, marketId),

    async adopt(parent, { revision, decision }, proof) {
      const adopted = await db.transaction(async (sql) => {
        await lockWorkspace(sql, workspace);
        const market = await (revision
          ? revise(sql, parent, revision)
          : findMarket(sql, workspace, parent.id));
        if (!market) return null;
        const question = { kind: 'decision', quota: decision.quota, proof } as const;
        const requests = decision.isStable ? [{ marketId: market.id, question, given: decision.bytes }] : [];
        const { runIds, toQueue } = await admit(sql, { workspace, maxQueuedRuns, alone: true }, requests);
        const record = await createDecision(sql, actor, market, decision, runIds[0] ?? null);
        await audit(sql, actor, { action: 'ADOPT', marketId: market.id, runId: record.runId });
        return { record, flows: toQueue.length > 0 ? await runFlows(sql, toQueue) : [] };
      });
      if (adopted) await enqueue(adopted.flows);
      return adopted?.record ?? null;
    },
    decision: (id) => findDecision(sql, workspace, id),
    decisions: (roundId, page) => listDecisions(sql, workspace, roundId, page),
    decisionBytes: async (id) => (await findDecision(sql, workspace, id)) && readBlob(db, decisionBlob(id)),

    erase: (latest, eraser) =>
      db.transaction(async (sql) => {
        const erased = await eraseFromRound(db, sql, workspace, latest, eraser);
        if (erased) await audit(sql, actor, { action: 'ERASE', marketId: latest.roundId });
        return erased;
      }),
    othersNaming: (roundId, id) => roundsNaming(sql, workspace, roundId, id),
  };
}
