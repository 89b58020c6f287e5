import { monitorEventLoopDelay } from 'node:perf_hooks';
import { Gauge, Histogram, Registry } from 'prom-client';

export interface ApiMetrics {
  readonly registry: Registry;
  readonly requestSeconds: Histogram<'route' | 'status'>;
  stop(): void;
}

/** What this process measures of itself. The store adds the figures of the queue and the runs. */
export function startMetrics(): ApiMetrics {
  const registry = new Registry();
  const registers = [registry];
  const requestSeconds = new Histogram({
    name: 'qstable_http_request_seconds',
    help: 'Time from a request to the end of its response.',
    labelNames: ['route', 'status'] as const,
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
    registers,
  });
  const delay = monitorEventLoopDelay();
  delay.enable();
  new Gauge({
    name: 'qstable_api_event_loop_delay_max_seconds',
    help: 'The longest turn of the event loop since the last scrape.',
    registers,
    collect(): void {
      this.set(delay.max / 1e9);
      delay.reset();
    },
  });
  new Gauge({
    name: 'qstable_api_resident_memory_bytes',
    help: "The API process's resident memory, its threads included.",
    registers,
    collect(): void {
      this.set(process.memoryUsage.rss());
    },
  });
  return { registry, requestSeconds, stop: () => void delay.disable() };
}
