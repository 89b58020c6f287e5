import { setTimeout as sleep } from 'node:timers/promises';
import type { Verdict } from '../../certificate/claim.js';
import { type Attempt, graphql, type Server } from './client.js';

export type Status = 'QUEUED' | 'RUNNING' | 'DONE' | 'FAILED' | 'CANCELLED';

export interface BatchState {
  readonly status: Status;
  readonly progress: number;
  readonly total: number;
  readonly done: number;
  readonly failed: number;
  readonly cancelled: number;
}

/** What became of one market at one quota. */
export interface Outcome {
  readonly market: string;
  readonly quota: number | null;
  /** REFUSED: it was bad input, and never ran. */
  readonly status: Status | 'REFUSED';
  readonly error: string | null;
  readonly runId: string | null;
  readonly verdict: Verdict | null;
  readonly bundleUrl: string | null;
  readonly stableSet: {
    readonly count: string;
    readonly countIsExact: boolean;
    readonly groupCount: number;
    readonly matchingsUrl: string;
  } | null;
}

export interface Listener {
  readonly onState: (state: BatchState) => void;
  /** Called once for each item that ends, with its place in the batch. */
  readonly onOutcome: (outcome: Outcome, index: number) => Promise<void>;
}

interface Item {
  readonly index: number;
  readonly label: string;
  readonly quota: number | null;
  readonly status: Status;
  readonly error: string | null;
  readonly run: { readonly id: string } | null;
}

interface ItemPage {
  readonly edges: readonly { readonly cursor: string; readonly node: Item }[];
  readonly pageInfo: { readonly hasNextPage: boolean };
}

type RunFields = Pick<Outcome, 'verdict' | 'bundleUrl' | 'stableSet'>;

const STATE = 'query ($id: ID!) { batch(id: $id) { status progress total done failed cancelled } }';
const ITEMS = `query ($id: ID!, $after: String) { batch(id: $id) { items(first: 100, after: $after) {
  edges { cursor node { index label quota status error run { id } } } pageInfo { hasNextPage } } } }`;
const RUN = `query ($id: ID!) {
  run(id: $id) { verdict bundleUrl stableSet { count countIsExact groupCount matchingsUrl } } }`;

const POLL_MS = 200;
/** The batch outlives a restart of its server, and so does whoever follows it. */
const PATIENCE_MS = 60_000;

const hasEnded = (status: Status): boolean => status !== 'QUEUED' && status !== 'RUNNING';

export const NOTHING = { runId: null, verdict: null, bundleUrl: null, stableSet: null };

async function outcomeOf(server: Server, item: Item, attempt: Attempt): Promise<Outcome> {
  const { label: market, quota, status, error, run } = item;
  if (!run) return { market, quota, status: status === 'FAILED' ? 'REFUSED' : status, error, ...NOTHING };
  const fields =
    status === 'DONE'
      ? (await graphql<{ run: RunFields | null }>(server, RUN, { id: run.id }, attempt)).run
      : null;
  return { market, quota, status, error, ...NOTHING, runId: run.id, ...fields };
}

/** Polls a batch until it ends. Following it again, with the same `reported`, repeats no outcome. */
export async function followBatch(
  server: Server,
  id: string,
  listener: Listener,
  reported: Set<number>,
  attempt: Attempt,
): Promise<void> {
  attempt = { patienceMs: PATIENCE_MS, ...attempt };
  const ask = async <Fields>(query: string, after?: string): Promise<Fields> => {
    const { batch } = await graphql<{ batch: Fields | null }>(server, query, { id, after }, attempt);
    if (!batch) throw new Error(`The server no longer has batch ${id}.`);
    return batch;
  };
  // Every item up to this cursor is reported. Items end roughly in order, so a scan from here is short.
  let settled: string | undefined;

  const reportUpTo = async (ended: number): Promise<void> => {
    for (let after = settled, hasMore = true; hasMore && reported.size < ended;) {
      const { edges, pageInfo } = (await ask<{ items: ItemPage }>(ITEMS, after)).items;
      for (const { cursor, node } of edges) {
        if (hasEnded(node.status) && !reported.has(node.index)) {
          await listener.onOutcome(await outcomeOf(server, node, attempt), node.index);
          reported.add(node.index);
        }
        if (after === settled && reported.has(node.index)) settled = cursor;
        after = cursor;
      }
      hasMore = pageInfo.hasNextPage;
    }
  };

  for (;;) {
    const state = await ask<BatchState>(STATE);
    await reportUpTo(state.done + state.failed + state.cancelled);
    if (hasEnded(state.status)) return;
    listener.onState(state);
    await sleep(POLL_MS, null, { signal: attempt.signal });
  }
}
