import type { NotionComparison } from '../certificate/certify.js';
import type { Certificate, Verdict } from '../certificate/claim.js';
import type { Problem, Warning } from '../market/problems.js';
import type { Reading, SideName } from '../market/roster.js';
import type { ProofEffort, Question } from '../questions/stored/question.js';

/** What can be said of a market without loading it. */
export interface MarketSummary {
  readonly name: string | null;
  readonly quota: number | null;
  /** The canonical hash, which audit bundles repeat. */
  readonly hash: string;
  readonly people: Readonly<Record<SideName, number>>;
  /** The eligible people, and their seats. qstable 0.1 stored no `seats`, and counted seats as agents and in pairs. */
  readonly agents: Readonly<Record<SideName, number>>;
  readonly seats?: Readonly<Record<SideName, number>>;
  readonly acceptablePairs: number;
  readonly reading: Reading;
  readonly warnings: readonly Warning[];
}

export const isReleasedMarket = ({ seats }: MarketSummary): boolean => seats === undefined;

/** A market ready for the store. It can be made in another thread: see `packMarket`. */
export interface PackedMarket {
  readonly summary: MarketSummary;
  readonly bytes: Uint8Array;
  /** The SHA-256 of `bytes`, by which a market sent twice is stored once. */
  readonly digest: string;
}

export interface MarketRecord extends MarketSummary {
  readonly id: string;
  readonly createdAt: Date;
  /** The id of the upload that its round began with, which is revision 1. */
  readonly roundId: string;
  readonly revision: number;
  /** How often erasure has rewritten it and its runs. Nothing else changes what is stored. */
  readonly erasures: number;
}

export type { ProofEffort, Question };

export type RunKind = Question['kind'];

export interface RunRequest {
  readonly marketId: string;
  readonly question: Question;
  /** From `encodeMatchings`: the claimed list, for `certify`. From `encodeAdopted`, for `decision`. */
  readonly given?: Uint8Array;
}

export type RunStatus = 'QUEUED' | 'RUNNING' | 'DONE' | 'FAILED' | 'CANCELLED';

export function isFinished(status: RunStatus): boolean {
  return status !== 'QUEUED' && status !== 'RUNNING';
}

export type FailureCode = 'BAD_USER_INPUT' | 'TIME_LIMIT' | 'MEMORY_LIMIT' | 'CRASHED';

export interface Failure {
  readonly code: FailureCode;
  readonly message: string;
}

/** The headline of a solve, readable without loading its result. */
export interface Headline {
  readonly count: string;
  readonly countIsExact: boolean;
  readonly groups: number;
  /** The pairs in the recommended matching. */
  readonly size: number;
}

/** A pairwise run's certificate also says whether the two notions differ. */
export type StoredCertificate = Certificate & { readonly comparison?: NotionComparison };

export interface RunRecord {
  readonly id: string;
  readonly marketId: string;
  readonly question: Question;
  readonly status: RunStatus;
  /** From 0 to 1, over solving and certifying together. */
  readonly progress: number;
  /** True once the result can be read, which is before its proof ends. A stored result never changes. */
  readonly hasResult: boolean;
  readonly headline: Headline | null;
  /** Null until there is a certificate. */
  readonly verdict: Verdict | null;
  readonly failure: Failure | null;
  readonly createdAt: Date;
  readonly startedAt: Date | null;
  readonly finishedAt: Date | null;
}

/** A request, or the reasons why a market could not be read: that item fails alone. */
export type BatchRequest = { readonly label: string | null } & (
  RunRequest | { readonly problems: readonly Problem[] }
);

export interface BatchItem {
  /** The item's place in the request, from 0. */
  readonly index: number;
  readonly label: string | null;
  /** The run's status; FAILED with `problems`; CANCELLED if the batch was, or if the market is deleted. */
  readonly status: RunStatus;
  readonly run: RunRecord | null;
  readonly problems: readonly Problem[];
}

export interface BatchRecord {
  readonly id: string;
  readonly name: string | null;
  /** DONE once every item has ended, failed ones too. Never FAILED. */
  readonly status: RunStatus;
  readonly progress: number;
  readonly total: number;
  readonly counts: Readonly<Record<RunStatus, number>>;
  readonly createdAt: Date;
}

export interface PageRequest {
  readonly first: number;
  readonly after?: string | null;
}

export interface Page<T> {
  readonly items: readonly { readonly cursor: string; readonly node: T }[];
  readonly hasMore: boolean;
  readonly totalCount: number;
}

export type Access = 'read' | 'write';

export interface KeyRecord {
  readonly id: string;
  readonly name: string | null;
  readonly workspace: string;
  readonly access: Access;
  readonly createdAt: Date;
  readonly revokedAt: Date | null;
}
