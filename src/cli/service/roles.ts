import { once } from 'node:events';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { withMaintenanceConnection } from '../../store/connect.js';
import { withTimeout } from '../../service/timeout.js';
import { SetupError } from '../../service/errors.js';
import { createLog } from '../../service/log.js';
import type { ConnectedConfig } from '../../store/open.js';
import { isFinished } from '../../store/records.js';
import { DEFAULT_WORKSPACE, type Service } from '../../store/service.js';
import { readSetting, setOnce } from '../../store/settings.js';
import { serveHealth } from '../../worker/health.js';
import type { RunningWorker } from '../../worker/worker.js';
import type { Flags } from './flags.js';
import { configure, findDatabase } from './setup.js';

type Role = 'serve' | 'api' | 'worker';
type Stop = (hurry: AbortSignal) => Promise<void>;

const EXAMPLE_PATIENCE_MS = 30_000;
/** After a second signal, the time that a worker has to hand its tasks back. */
const HURRY_MS = 1000;

/** Once in a database's life, so that an example which was deleted stays deleted. */
async function openWithExample(
  service: Service,
  { databaseUrl }: ConnectedConfig,
  stopping: AbortSignal,
): Promise<void> {
  const runId = await withMaintenanceConnection(databaseUrl, async ({ sql }) => {
    if (await readSetting(sql, 'example-run')) return null;
    const { exampleMarket } = await import('../../api/example.js');
    const workspace = service.workspace(DEFAULT_WORKSPACE);
    const market = await workspace.createMarket(await exampleMarket());
    const run = await workspace.submit({
      marketId: market.id,
      question: { kind: 'solve', quota: market.quota! },
    });
    return setOnce(sql, 'example-run', run.id);
  });
  if (!runId) return;
  const done = (async () => {
    for await (const run of service.workspace(DEFAULT_WORKSPACE).watchRun(runId, stopping)) {
      if (isFinished(run.status)) return;
    }
  })();
  // A slow example is no reason to keep the server from its users.
  await withTimeout(EXAMPLE_PATIENCE_MS, done).catch(() => {});
}

function cannotListen(host: string, port: number, flag: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    if (error.code === 'EADDRINUSE')
      throw new SetupError(`Port ${port} is in use. Choose another with ${flag}.`);
    throw error.syscall ? new SetupError(`Cannot listen on ${host}, port ${port} (${error.code}).`) : error;
  };
}

async function addWorker(config: ConnectedConfig, log: Logger, stops: Stop[]): Promise<RunningWorker> {
  const { startWorker } = await import('../../worker/worker.js');
  const worker = await startWorker(config, log);
  stops.push((hurry) => worker.close(hurry));
  return worker;
}

async function startLoneWorker(config: ConnectedConfig, log: Logger, stops: Stop[]): Promise<void> {
  const { host, healthPort } = config;
  const worker = await addWorker(config, log, stops);
  if (healthPort === undefined) return;
  const health = await serveHealth(worker, host, healthPort).catch(
    cannotListen(host, healthPort, '--health-port'),
  );
  log.info({ port: health.port }, 'Health checks are answered');
  stops.splice(-1, 0, () => Promise.resolve(health.close()));
}

/** Loads and starts the role's parts in turn, and adds to `stops` how to stop each. */
async function start(role: Role, flags: Flags, stops: Stop[], stop: AbortController): Promise<void> {
  const settings = configure(flags);
  // Somebody who runs `serve` in a terminal wants its address, not a line for each run.
  const log = createLog(settings.logLevel ?? (role === 'serve' && process.stderr.isTTY ? 'warn' : 'info'));
  const database = await findDatabase(settings, log, {
    share: role !== 'serve',
    onMoved: (error) => stop.abort(error),
  });
  stops.push(() => database.stop());
  const config = { ...settings, databaseUrl: database.url };
  if (role === 'worker') return startLoneWorker(config, log, stops);

  const { openService } = await import('../../store/open.js');
  const service = await openService(config, log);
  stops.push(() => service.close());
  const { startApi } = await import('../../api/server.js');
  const api = await startApi({ service, config, log }).catch(
    cannotListen(config.host, config.port, '--port'),
  );
  stops.push(() => api.close());
  if (role === 'serve') {
    // Stopped before the API, which goes on answering while the runs under way finish.
    await addWorker(config, log, stops);
    await openWithExample(service, config, stop.signal);
  }
  const kept = settings.databaseUrl ? '' : `Your data is kept in ${resolve(config.dataDir)}\n`;
  process.stdout.write(`qstable is ready at ${api.url}\nGraphQL is at the path /graphql\n${kept}`);
}

/** Runs until a signal, then drains. A second signal cuts the drain short. */
export async function runRole(role: Role, flags: Flags): Promise<void> {
  const [stop, hurry] = [new AbortController(), new AbortController()];
  const stopped = once(stop.signal, 'abort');
  const outOfTime = once(hurry.signal, 'abort').then(() => sleep(HURRY_MS));
  let firstSignal = Infinity;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      // npm passes on a Ctrl-C that its child has already had from the terminal.
      if (Date.now() > firstSignal + 500) hurry.abort();
      firstSignal = Math.min(firstSignal, Date.now());
      stop.abort();
    });
  }

  const stops: Stop[] = [];
  try {
    await start(role, flags, stops, stop);
    await stopped;
    if (stop.signal.reason instanceof SetupError) throw stop.signal.reason;
  } finally {
    const [stopDatabase, ...others] = stops;
    // One part's failure to stop must not leave the next, or Postgres, running.
    for (const stopPart of others.reverse())
      await Promise.race([stopPart(hurry.signal).catch(() => {}), outOfTime]);
    await stopDatabase?.(hurry.signal);
    // A connection to a server that is down can outlast its client's `close`.
    setTimeout(() => process.exit(), 500).unref();
  }
}
