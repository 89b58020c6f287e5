import type { Sql } from './database.js';
import type { JobQueue } from './queue.js';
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

interface Tally {
  kind: string;
  status: string;
  verdict: string;
  bucket: number;
  runs: number;
  seconds: number;
}

/** Label values are the product's own words, so none needs escaping. */
type Sample = [labels: Record<string, string>, value: number, suffix?: string];

function family(name: string, type: string, help: string, samples: Sample[]): string {
  const lines = samples.map(([labels, value, suffix = '']) => {
    const pairs = Object.entries(labels).map(([label, text]) => `${label}="${text}"`);
    return `qstable_${name}${suffix}{${pairs.join(',')}} ${value}\n`;
  });
  return `# HELP qstable_${name} ${help}\n# TYPE qstable_${name} ${type}\n${lines.join('')}`;
}

function total(
  tallies: Tally[],
  wanted: (tally: Tally) => boolean,
  field: 'runs' | 'seconds' = 'runs',
): number {
  return tallies.filter(wanted).reduce((sum, tally) => sum + tally[field], 0);
}

function histogram(tallies: Tally[], kind: string): Sample[] {
  const done = (tally: Tally): boolean => tally.kind === kind && tally.status === 'DONE';
  const buckets = BUCKETS.map((most, k): Sample => {
    const le = most === Infinity ? '+Inf' : String(most);
    return [{ kind, le }, total(tallies, (tally) => done(tally) && tally.bucket <= k), '_bucket'];
  });
  return [
    ...buckets,
    [{ kind }, total(tallies, done, 'seconds'), '_sum'],
    [{ kind }, total(tallies, done), '_count'],
  ];
}

async function runMetrics(sql: Sql): Promise<string> {
  const tallies = await sql<Tally>(
    'SELECT kind, status, verdict, bucket, runs::float8, seconds FROM qstable.tallies ORDER BY kind',
  );
  const [unfinished] = await sql<Record<string, number>>(
    `SELECT count(*) FILTER (WHERE status = 'QUEUED')::int AS "QUEUED",
       count(*) FILTER (WHERE status = 'RUNNING')::int AS "RUNNING"
     FROM qstable.runs WHERE finished_at IS NULL`,
  );
  const by = (label: 'status' | 'verdict', values: string[]): Sample[] =>
    values.map((value) => [{ [label]: value }, total(tallies, (tally) => tally[label] === value)]);
  const waiting = Object.entries(unfinished).map(([status, runs]): Sample => [{ status }, runs]);
  const times = [...new Set(tallies.map(({ kind }) => kind))].flatMap((kind) => histogram(tallies, kind));
  return [
    family('runs_unfinished', 'gauge', 'Runs that have not ended.', waiting),
    family('runs_total', 'counter', 'Runs that have ended.', by('status', ['DONE', 'FAILED', 'CANCELLED'])),
    family('verdicts_total', 'counter', 'Certificates.', by('verdict', ['CERTIFIED', 'PARTIAL', 'REFUTED'])),
    family('run_seconds', 'histogram', 'From the start of a run until it is DONE.', times),
  ].join('');
}

async function queueMetrics(queue: JobQueue): Promise<string> {
  const samples = (await queue.depth()).map(({ lane, state, jobs }): Sample => [{ lane, state }, jobs]);
  return family('queue_jobs', 'gauge', 'Jobs in the queue.', samples);
}

/** What is down is reported as down, and the rest is still given. */
export async function readMetrics(sql: Sql, queue: JobQueue): Promise<string> {
  const parts = await Promise.allSettled([runMetrics(sql), queueMetrics(queue)]);
  const up = ['database', 'queue'].map((part, k): Sample => [
    { part },
    Number(parts[k].status === 'fulfilled'),
  ]);
  const texts = parts.map((part) => (part.status === 'fulfilled' ? part.value : ''));
  return family('store_up', 'gauge', 'Whether each part answers.', up) + texts.join('');
}
