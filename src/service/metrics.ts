/** The metrics of the whole service. They are counted in the database, so every process reports the same. */
import { AggregatorRegistry } from 'prom-client';

/** The runs that ended in one way, and took a time within one bucket. */
export interface Tally {
  readonly kind: string;
  readonly status: string;
  readonly verdict: string;
  readonly bucket: number;
  readonly runs: number;
  readonly seconds: number;
}

export interface RunFigures {
  readonly tallies: readonly Tally[];
  /** Each bucket's upper bound in seconds. */
  readonly buckets: readonly number[];
  readonly unfinished: Readonly<Record<string, number>>;
}

export type QueueDepth = readonly { readonly lane: string; readonly state: string; readonly jobs: number }[];

type Sample = [labels: Record<string, string | number>, value: number, suffix?: string];

/** In the form of prom-client's `getMetricsAsJSON`, its only way to take a histogram that is already counted. */
function metric(name: string, type: string, help: string, samples: Sample[]): object {
  const values = samples.map(([labels, value, suffix = '']) => ({
    labels,
    value,
    metricName: `qstable_${name}${suffix}`,
  }));
  return { name: `qstable_${name}`, type, help, values, aggregator: 'first' };
}

function runMetrics({ tallies, buckets, unfinished }: RunFigures): object[] {
  const total = (wanted: (tally: Tally) => boolean, field: 'runs' | 'seconds' = 'runs'): number =>
    tallies.filter(wanted).reduce((sum, tally) => sum + tally[field], 0);
  const by = (label: 'status' | 'verdict', values: string[]): Sample[] =>
    values.map((value) => [{ [label]: value }, total((tally) => tally[label] === value)]);
  const histogram = (kind: string): Sample[] => {
    const done = (tally: Tally): boolean => tally.kind === kind && tally.status === 'DONE';
    const counts = buckets.map((most, k): Sample => {
      const le = most === Infinity ? '+Inf' : most;
      return [{ kind, le }, total((tally) => done(tally) && tally.bucket <= k), '_bucket'];
    });
    return [...counts, [{ kind }, total(done, 'seconds'), '_sum'], [{ kind }, total(done), '_count']];
  };
  const waiting = Object.entries(unfinished).map(([status, runs]): Sample => [{ status }, runs]);
  const times = [...new Set(tallies.map(({ kind }) => kind))].flatMap(histogram);
  return [
    metric('runs_unfinished', 'gauge', 'Runs that have not ended.', waiting),
    metric('runs_total', 'counter', 'Runs that have ended.', by('status', ['DONE', 'FAILED', 'CANCELLED'])),
    metric('verdicts_total', 'counter', 'Certificates.', by('verdict', ['CERTIFIED', 'PARTIAL', 'REFUTED'])),
    metric('run_seconds', 'histogram', 'From the start of a run until it is DONE.', times),
  ];
}

/** In Prometheus's text format. A part that is down, and so null, is reported as down. */
export function formatMetrics(runs: RunFigures | null, queue: QueueDepth | null): Promise<string> {
  const up: Sample[] = [
    [{ part: 'database' }, runs ? 1 : 0],
    [{ part: 'queue' }, queue ? 1 : 0],
  ];
  const jobs = queue?.map(({ lane, state, jobs }): Sample => [{ lane, state }, jobs]);
  const metrics = [
    metric('store_up', 'gauge', 'Whether each part answers.', up),
    ...(runs ? runMetrics(runs) : []),
    ...(jobs ? [metric('queue_jobs', 'gauge', 'Jobs in the queue.', jobs)] : []),
  ];
  return AggregatorRegistry.aggregate([metrics]).metrics();
}
