import { createHash, randomUUID, subtle } from 'node:crypto';
import { checkQuota } from '../market/quota.js';
import { givenBlob, writeBlob } from './blobs.js';
import type { Sql } from './database.js';
import { ServiceError } from '../service/errors.js';
import { idOrNull } from './pages.js';
import { planRun } from './plan.js';
import type { Question, RunRecord, RunRequest } from './records.js';
import { RUN_COLUMNS } from './runs.js';

/** A question's fields and options in a fixed order, without the defaults that a caller may spell out. */
function canonical(question: Question): string {
  const { proof, ...rest } = { proof: undefined, ...question };
  const z3 = proof && proof.z3 !== 'auto' ? proof.z3 : undefined;
  const fields = Object.entries({ ...rest, z3, seconds: proof ? proof.seconds : undefined });
  return JSON.stringify([fields.filter(([, value]) => value != null).sort(), proof !== false]);
}

/** Equal for identical requests. A market belongs to one workspace, so two workspaces never share a run. */
async function digestOf({ marketId, question, given }: RunRequest): Promise<string> {
  const hash = createHash('sha256').update(JSON.stringify(marketId) + canonical(question));
  if (given) hash.update(new Uint8Array(await subtle.digest('SHA-256', Uint8Array.from(given))));
  return hash.digest('hex');
}

export function checkQuestion(question: Question): void {
  if (!('quota' in question)) for (const end of ['from', 'to'] as const) checkQuota(question[end], end);
  else if (question.quota !== null) checkQuota(question.quota, 'quota');
}

const REUSABLE = `status NOT IN ('FAILED', 'CANCELLED')`;

export async function findRequested(
  sql: Sql,
  workspace: string,
  request: RunRequest,
): Promise<RunRecord | null> {
  const rows = await sql<RunRecord>(
    `SELECT ${RUN_COLUMNS} FROM qstable.runs WHERE workspace = $1 AND digest = $2 AND ${REUSABLE}`,
    [workspace, await digestOf(request)],
  );
  return rows[0] ?? null;
}

export interface Admission {
  readonly workspace: string;
  readonly maxQueuedRuns: number;
  /** False for the runs of a batch. */
  readonly alone: boolean;
}

export interface Admitted {
  /** For each request its run, or null if its market is unknown. */
  readonly runIds: (string | null)[];
  /** The runs that need jobs: new ones, and those of a batch that are now also wanted alone. */
  readonly toQueue: string[];
}

async function checkRoom(sql: Sql, { workspace, maxQueuedRuns }: Admission, more: number): Promise<void> {
  const [{ waiting }] = await sql<{ waiting: number }>(
    'SELECT count(*)::int AS waiting FROM qstable.runs WHERE workspace = $1 AND finished_at IS NULL',
    [workspace],
  );
  if (waiting + more <= maxQueuedRuns) return;
  throw new ServiceError(
    'TOO_MANY_RUNS',
    `A workspace may have ${maxQueuedRuns} unfinished runs. This one has ${waiting}, and the request ` +
      `would add ${more}. Wait for some to end, or cancel them.`,
  );
}

/** Stores a run for each request that has none. Call it in a transaction. */
export async function admit(
  sql: Sql,
  admission: Admission,
  requests: readonly RunRequest[],
): Promise<Admitted> {
  const { workspace, alone } = admission;
  const digests = await Promise.all(requests.map(digestOf));
  await lockWorkspace(sql, workspace);
  const markets = await sql<{ id: string; pairs: number }>(
    `SELECT id, acceptable_pairs AS pairs FROM qstable.markets
     WHERE workspace = $1 AND id = ANY($2) FOR KEY SHARE`,
    [workspace, [...new Set(requests.map(({ marketId }) => idOrNull(marketId)))]],
  );
  const pairsOf = new Map(markets.map(({ id, pairs }) => [id, pairs]));
  const known = await sql<{ id: string; digest: string }>(
    `SELECT id, digest FROM qstable.runs WHERE workspace = $1 AND digest = ANY($2) AND ${REUSABLE}`,
    [workspace, digests],
  );
  const runOf = new Map(known.map(({ id, digest }) => [digest, id]));

  const fresh = requests.flatMap((request, k) => {
    const pairs = pairsOf.get(request.marketId);
    if (pairs === undefined || runOf.has(digests[k])) return [];
    const id = randomUUID();
    runOf.set(digests[k], id);
    return [{ ...request, id, digest: digests[k], plan: planRun(request.question, pairs) }];
  });
  if (fresh.length > 0) {
    await checkRoom(sql, admission, fresh.length);
    await sql(
      `WITH fresh AS (
         SELECT * FROM jsonb_to_recordset($3)
           AS (id uuid, "marketId" uuid, question jsonb, digest text, plan jsonb)
       ), runs AS (
         INSERT INTO qstable.runs (id, workspace, market_id, question, digest, asked_alone)
         SELECT id, $1, "marketId", question, digest, $2 FROM fresh
       )
       INSERT INTO qstable.tasks (run_id, position, work, is_last)
       SELECT id, n - 1, work, n = jsonb_array_length(plan)
       FROM fresh, jsonb_array_elements(plan) WITH ORDINALITY AS task (work, n)`,
      [workspace, alone, JSON.stringify(fresh.map((run) => ({ ...run, given: undefined })))],
    );
    for (const { id, given } of fresh) if (given) await writeBlob(sql, givenBlob(id), given);
  }
  const promoted =
    alone && known.length > 0
      ? await sql<{ id: string }>(
          `UPDATE qstable.runs SET asked_alone = true
           WHERE id = ANY($1) AND NOT asked_alone AND finished_at IS NULL RETURNING id`,
          [known.map(({ id }) => id)],
        )
      : [];
  return {
    runIds: digests.map((digest) => runOf.get(digest) ?? null),
    toQueue: [...fresh, ...promoted].map(({ id }) => id),
  };
}

/** One workspace's submissions take turns, so that its limit holds and twins become one run. */
export async function lockWorkspace(sql: Sql, workspace: string): Promise<void> {
  await sql(`SELECT pg_advisory_xact_lock(hashtext('qstable.workspace'), hashtext($1))`, [workspace]);
}
