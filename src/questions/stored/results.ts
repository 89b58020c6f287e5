/** The stored form of results: gzipped JSON with a version. A stable set is kept as its groups. */
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { NONE } from '../../market/market.js';
import type { Cell, Group, Matching, Measured, StableSet, Step } from '../../market/result.js';
import type { Ladder } from '../../solver/ladder.js';
import type { PaperTrace } from '../../solver/paper-trace.js';
import { splitStep } from '../../solver/step.js';

export type RunResult =
  | { readonly kind: 'solve'; readonly stableSet: StableSet }
  | { readonly kind: 'step'; readonly step: Step; readonly trace: PaperTrace | null }
  | {
      readonly kind: 'pairwise';
      readonly matchings: readonly Matching[];
      readonly complete: boolean;
      readonly message: string | null;
    }
  | { readonly kind: 'ladder'; readonly ladder: Ladder };

/** Version 1 has the same shape, but its agents are those of `releasedIndex`. */
const VERSION = 2;

export function pack(value: unknown): Uint8Array {
  // A copy, since a small Buffer is a view of a shared pool and could not be transferred to a thread.
  return new Uint8Array(gzipSync(JSON.stringify({ version: VERSION, value }), { level: 1 }));
}

export function unpack<T>(bytes: Uint8Array): T {
  const { version, value } = JSON.parse(gunzipSync(bytes).toString()) as { version: number; value: T };
  if (version > VERSION) throw new Error(`The result was stored in format ${version}, by a newer qstable.`);
  return value;
}

/** Whether qstable 0.1 stored this result or list. The version comes first, so only the start is unzipped. */
export function isReleasedResult(bytes: Uint8Array): boolean {
  const start = gunzipSync(bytes.subarray(0, 1024), { finishFlush: constants.Z_SYNC_FLUSH });
  return start.toString().startsWith('{"version":1,');
}

/** The number of agents on the single side, then each pair's agent on that side and their partner. */
type StoredMatching = number[];

function storeMatching(matching: Matching): StoredMatching {
  const stored = [matching.length];
  matching.forEach((partner, agent) => partner !== NONE && stored.push(agent, partner));
  return stored;
}

function loadMatching(stored: StoredMatching): Matching {
  const matching = new Int32Array(stored[0]).fill(NONE);
  for (let k = 1; k < stored.length; k += 2) matching[stored[k]] = stored[k + 1];
  return matching;
}

interface StoredSet<Quota = number> {
  quota: Quota;
  count: string;
  countIsExact: boolean;
  groups: [left: number, right: number, size: number, meritSum: number, count: string, exact: 0 | 1][];
  /** The cell of the ordinary notion's one group. */
  cell?: Cell;
  /** A byte for each agent, in base64. */
  outlook: { left: string; right: string };
  recommended: Omit<Measured, 'matching'> & { matching: StoredMatching };
}

function storeSet<Quota extends number | null>({
  quota,
  count,
  countIsExact,
  groups,
  outlook,
  recommended,
}: StableSet<Quota>): StoredSet<Quota> {
  const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');
  return {
    quota,
    count: String(count),
    countIsExact,
    groups: groups.map(({ cutoffs, size, meritSum, count, countIsExact }) => {
      return [cutoffs[0], cutoffs[1], size, meritSum, String(count), countIsExact ? 1 : 0];
    }),
    cell: groups[0].cell,
    outlook: { left: base64(outlook.left), right: base64(outlook.right) },
    recommended: { ...recommended, matching: storeMatching(recommended.matching) },
  };
}

function loadSet<Quota extends number | null>({
  quota,
  count,
  countIsExact,
  groups,
  cell,
  outlook,
  recommended,
}: StoredSet<Quota>): StableSet<Quota> {
  const bytes = (base64: string): Uint8Array => new Uint8Array(Buffer.from(base64, 'base64'));
  return {
    quota,
    count: BigInt(count),
    countIsExact,
    groups: groups.map(([left, right, size, meritSum, count, exact]): Group => {
      return {
        cutoffs: [left, right],
        ...(cell && { cell }),
        size,
        meritSum,
        count: BigInt(count),
        countIsExact: exact === 1,
      };
    }),
    outlook: { left: bytes(outlook.left), right: bytes(outlook.right) },
    recommended: { ...recommended, matching: loadMatching(recommended.matching) },
  };
}

type StoredResult =
  | { kind: 'solve'; stableSet: StoredSet<number | null> }
  | { kind: 'step'; from: StoredSet; to: StoredSet; trace: PaperTrace | null }
  | { kind: 'pairwise'; matchings: StoredMatching[]; complete: boolean; message: string | null }
  | { kind: 'ladder'; ladder: Ladder };

function storeResult(result: RunResult): StoredResult {
  switch (result.kind) {
    case 'solve':
      return { kind: 'solve', stableSet: storeSet(result.stableSet) };
    case 'step':
      return {
        kind: 'step',
        from: storeSet(result.step.from),
        to: storeSet(result.step.to),
        trace: result.trace,
      };
    case 'pairwise':
      return { ...result, matchings: result.matchings.map(storeMatching) };
    case 'ladder':
      return result;
  }
}

export function encodeResult(result: RunResult): Uint8Array {
  return pack(storeResult(result));
}

export function decodeResult(bytes: Uint8Array): RunResult {
  const stored = unpack<StoredResult>(bytes);
  switch (stored.kind) {
    case 'solve':
      return { kind: 'solve', stableSet: loadSet(stored.stableSet) };
    case 'step':
      return { kind: 'step', step: splitStep(loadSet(stored.from), loadSet(stored.to)), trace: stored.trace };
    case 'pairwise':
      return { ...stored, matchings: stored.matchings.map(loadMatching) };
    case 'ladder':
      return stored;
  }
}

export function encodeMatchings(matchings: readonly Matching[]): Uint8Array {
  return pack(matchings.map(storeMatching));
}

export function decodeMatchings(bytes: Uint8Array): Matching[] {
  return unpack<StoredMatching[]>(bytes).map(loadMatching);
}
