import type { AuditEntry, AuditEvent, AuditFilter } from './audit-trail.js';
import type {
  BatchItem,
  BatchRecord,
  BatchRequest,
  KeyRecord,
  MarketRecord,
  PackedMarket,
  Page,
  PageRequest,
  RunKind,
  RunRecord,
  RunRequest,
  RunStatus,
  StoredCertificate,
} from './records.js';
import type { Rounds } from './rounds.js';

/** Whose data a request sees when the server asks for no key. */
export const DEFAULT_WORKSPACE = 'default';

export interface RunFilter {
  readonly marketId?: string | null;
  readonly kind?: RunKind | null;
  readonly quota?: number | null;
  /** Only runs with no quota. */
  readonly ordinary?: boolean | null;
  readonly status?: RunStatus | null;
}

/**
 * One workspace's markets and runs. Another workspace's id is an unknown id, and an unknown id gives null.
 * Whatever writes also adds its entry to the audit trail, in the same transaction.
 * Lists are newest first. With the store down, every call fails within seconds as UNAVAILABLE.
 */
export interface Workspace {
  /** The same market sent again gives the same record. */
  createMarket(market: PackedMarket): Promise<MarketRecord>;
  market(id: string): Promise<MarketRecord | null>;
  /** With `latestOnly`, each round's latest revision. */
  markets(page: PageRequest, latestOnly?: boolean): Promise<Page<MarketRecord>>;
  /** For `decodeRoster`. The bytes are in a SharedArrayBuffer of their own, so threads get them uncopied. */
  marketBytes(id: string): Promise<Uint8Array | null>;
  /** Deletes the market's whole round and everything derived from it, and stops its runs. */
  deleteMarket(id: string): Promise<boolean>;
  readonly rounds: Rounds;

  /** Stores the run, then queues it. The same request gives the same run, unless that failed or was cancelled. */
  submit(request: RunRequest): Promise<RunRecord>;
  /** The run that `submit` would give, if there is one already. */
  findRun(request: RunRequest): Promise<RunRecord | null>;
  run(id: string): Promise<RunRecord | null>;
  runs(filter: RunFilter, page: PageRequest): Promise<Page<RunRecord>>;
  /** For `decodeResult`. Shared like `marketBytes`. */
  resultBytes(runId: string): Promise<Uint8Array | null>;
  certificate(runId: string): Promise<StoredCertificate | null>;
  /** A run that has ended is left as it is. */
  cancelRun(id: string): Promise<RunRecord | null>;
  /** The run now and after each change, until it ends, is deleted, or `signal` aborts. */
  watchRun(id: string, signal: AbortSignal): AsyncGenerator<RunRecord>;

  submitBatch(name: string | null, items: readonly BatchRequest[]): Promise<BatchRecord>;
  batch(id: string): Promise<BatchRecord | null>;
  batches(page: PageRequest): Promise<Page<BatchRecord>>;
  /** In the order of the request. */
  batchItems(id: string, page: PageRequest): Promise<Page<BatchItem>>;
  /** Spares the runs that were also asked for on their own, or by another batch. */
  cancelBatch(id: string): Promise<BatchRecord | null>;
  /** Cancels the batch, and forgets its name, labels and problems. Its markets and runs stay. */
  deleteBatch(id: string): Promise<boolean>;
  /** Like `watchRun`. `ended` has the items that ended since the last event, so each comes once. */
  watchBatch(id: string, signal: AbortSignal): AsyncGenerator<{ batch: BatchRecord; ended: BatchItem[] }>;

  /** Records a deed that stores nothing else, such as a download. */
  audit(event: AuditEvent): Promise<void>;
  auditEntry(id: string): Promise<AuditEntry | null>;
  auditTrail(filter: AuditFilter, page: PageRequest): Promise<Page<AuditEntry>>;
}

export interface Readiness {
  readonly ready: boolean;
  readonly database: boolean;
  readonly queue: boolean;
}

/** Everything that stands behind the API. */
export interface Service {
  /** `keyId` is who acts in it, for the audit trail. */
  workspace(name: string, keyId?: string | null): Workspace;
  /** Null for a key that is unknown or revoked. */
  authenticate(secret: string): Promise<KeyRecord | null>;
  /** Counts requests against a key's rate over all API processes, and gives how many it has left. */
  spendRequests(keyId: string, spent: number, perMinute: number): Promise<number>;
  /** Whether a key was ever made. Revoking the last one does not open the server. */
  hasKeys(): Promise<boolean>;
  /** The Ed25519 pair that signs audit bundles, as PEM. */
  readonly signingKey: { readonly privateKey: string; readonly publicKey: string };
  /** Never throws. */
  readiness(): Promise<Readiness>;
  /** Queue depth, run times and verdicts over all workers, in Prometheus's text format. */
  metrics(): Promise<string>;
  close(): Promise<void>;
}
