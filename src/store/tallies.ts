import type { RunFigures, Tally } from '../service/metrics.js';
import type { Sql } from './database.js';
import type { RunRecord } from './records.js';

/** Upper bounds in seconds. A tally stores an index into these, so they may be extended but not changed. */
const BUCKETS = [0.1, 0.5, 1, 5, 15, 60, 300, 1800, Infinity];

/** Counts runs that have ended. Tallies outlive deleted runs, as Prometheus's counters must. */
export async function tally(sql: Sql, ended: readonly RunRecord[]): Promise<void> {
  const rows = ended.map(({ question: { kind }, status, verdict, startedAt, finishedAt }) => {
    const seconds = startedAt ? (Number(finishedAt) - Number(startedAt)) / 1000 : 0;
    return {
      kind,
      status,
      verdict: verdict ?? '',
      bucket: BUCKETS.findIndex((most) => seconds <= most),
      seconds,
    };
  });
  await sql(
    `INSERT INTO qstable.tallies (kind, status, verdict, bucket, runs, seconds)
     SELECT kind, status, verdict, bucket, count(*), sum(seconds)
     FROM json_to_recordset($1) AS (kind text, status text, verdict text, bucket int, seconds float8)
     GROUP BY 1, 2, 3, 4
     ON CONFLICT (kind, status, verdict, bucket)
       DO UPDATE SET runs = tallies.runs + excluded.runs, seconds = tallies.seconds + excluded.seconds`,
    [JSON.stringify(rows)],
  );
}

export async function readRunFigures(sql: Sql): Promise<RunFigures> {
  const tallies = await sql<Tally>(
    'SELECT kind, status, verdict, bucket, runs::float8, seconds FROM qstable.tallies ORDER BY kind',
  );
  const [unfinished] = await sql<Record<string, number>>(
    `SELECT count(*) FILTER (WHERE status = 'QUEUED')::int AS "QUEUED",
       count(*) FILTER (WHERE status = 'RUNNING')::int AS "RUNNING"
     FROM qstable.runs WHERE finished_at IS NULL`,
  );
  return { tallies, unfinished, buckets: BUCKETS };
}
