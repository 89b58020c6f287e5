import type { LoggedChange } from '../market/changes.js';
import { type Actor, audit } from './audit-trail.js';
import type { Database } from './database.js';
import type { MarketRecord } from './records.js';
import { createRevision, latestRevision, listRevisions, type PackedRevision, readChanges } from './revisions.js';

/** What a workspace can do with its rounds. Ids and records come from the same workspace, never from a caller. */
export interface Rounds {
  /** Null if the parent has been deleted. Refuses a parent that is not the latest revision. */
  revise(parent: MarketRecord, revision: PackedRevision): Promise<MarketRecord | null>;
  revisions(roundId: string, from?: number, to?: number): Promise<MarketRecord[]>;
  latest(roundId: string): Promise<MarketRecord | null>;
  changes(marketId: string): Promise<LoggedChange[]>;
}

export function openRounds(db: Database, actor: Actor): Rounds {
  const { sql } = db;
  const { workspace } = actor;
  return {
    revise: (parent, revision) =>
      db.transaction(async (sql) => {
        const market = await createRevision(sql, workspace, parent, revision);
        if (market) await audit(sql, actor, { action: 'REVISE', marketId: market.id });
        return market;
      }),
    revisions: (roundId, from, to) => listRevisions(sql, workspace, roundId, from, to),
    latest: (roundId) => latestRevision(sql, workspace, roundId),
    changes: (marketId) => readChanges(sql, workspace, marketId),
  };
}
