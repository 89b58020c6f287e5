import { mkdir, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Logger } from 'pino';
import { connectionOptions } from '../session.js';
import { SetupError } from '../../service/errors.js';
import { throttledWarning } from '../../service/log.js';
import { choosePort, ensureCluster, rememberPort, urlOf } from './cluster.js';
import { lockFile } from './lock.js';
import { isAlive, originOf, readPidFile, startCluster, stopCluster } from './postmaster.js';
import { findPrograms, type Programs } from './programs.js';

export interface Embedded {
  readonly url: string;
  /** Stops the server, unless it is another process's. */
  stop(): Promise<void>;
}

export interface Options {
  /** The server that another process runs in the directory will do. */
  readonly share: boolean;
  readonly postgresBin?: string;
  /** Called if a shared server comes back on another port, so that its URL will never work again. */
  readonly onMoved?: (error: SetupError) => void;
}

const MOMENT_MS = 3000;
/** How long a process waits for the server that the directory's owner is starting. */
const START_MS = 30_000;

/** The cluster's server, if it answers. Its password tells it from whatever else may have its port by now. */
async function findServer(dataDir: string): Promise<{ url: string; port: number } | null> {
  const last = await readPidFile(dataDir);
  if (!last) return null;
  const url = await urlOf(dataDir, last.port);
  const client = new pg.Client(connectionOptions(url)).on('error', () => {});
  try {
    await client.connect();
    return { url, port: last.port };
  } catch {
    return null;
  } finally {
    await client.end();
  }
}

/** Starts a server, or adopts the one that a killed process left here, and gives its port. */
async function startOrAdopt(programs: Programs, dataDir: string, log: Logger): Promise<number> {
  // A server that was left starting or stopping gets a moment to finish.
  for (const until = Date.now() + MOMENT_MS; Date.now() < until; await sleep(250)) {
    const port = await choosePort(dataDir);
    if (await startCluster(programs, dataDir, port)) {
      log.info({ programs: programs.bin }, 'The embedded Postgres started');
      return port;
    }
    const found = (await originOf(dataDir)) === 'here' && (await findServer(dataDir));
    if (found) return found.port;
  }
  throw new SetupError(
    `The Postgres of an earlier qstable is still using ${dataDir}, and cannot be taken over from here. ` +
      'Stop it, or the container that it runs in.',
  );
}

/** Keeps a server running, and starts it again whenever it dies. */
async function own(dataDir: string, log: Logger, postgresBin?: string): Promise<Embedded> {
  const programs = await findPrograms(dataDir, postgresBin);
  await ensureCluster(programs, dataDir);
  const port = await startOrAdopt(programs, dataDir, log);
  await rememberPort(dataDir, port);

  const stopping = new AbortController();
  const onError = throttledWarning(log, 'The embedded Postgres did not start again');
  const supervising = (async () => {
    while (await sleep(500, true, { signal: stopping.signal }).catch(() => false)) {
      if (await isAlive(dataDir)) continue;
      await startCluster(programs, dataDir, port).then(
        (started) => started && log.warn('The embedded Postgres had stopped, and was started again'),
        onError,
      );
    }
  })();

  return {
    url: await urlOf(dataDir, port),
    async stop() {
      stopping.abort();
      await supervising;
      await stopCluster(programs, dataDir);
    },
  };
}

function borrow(
  dataDir: string,
  { url, port }: { url: string; port: number },
  { onMoved }: Options,
): Embedded {
  const look = async (): Promise<void> => {
    if (((await readPidFile(dataDir))?.port ?? port) === port) return;
    onMoved?.(
      new SetupError(`The Postgres in ${dataDir} has moved to another port. Start this process again.`),
    );
  };
  const timer = setInterval(() => void look(), 1000).unref();
  return { url, stop: () => Promise.resolve(clearInterval(timer)) };
}

async function open(path: string, log: Logger, options: Options): Promise<Embedded> {
  const { share, postgresBin } = options;
  await mkdir(path, { recursive: true, mode: 0o700 });
  const dataDir = await realpath(path);
  for (const since = Date.now(); ; await sleep(250)) {
    const lock = await lockFile(join(dataDir, 'lock'));
    if (lock) {
      const server = await own(dataDir, log, postgresBin).catch((error: unknown) => {
        lock.release();
        throw error;
      });
      return { url: server.url, stop: () => server.stop().finally(() => lock.release()) };
    }
    const found = share && (await findServer(dataDir));
    if (found) return borrow(dataDir, found, options);
    const isElsewhere = (await originOf(dataDir)) === 'another container';
    if (share && Date.now() < since + (isElsewhere ? MOMENT_MS : START_MS)) continue;
    const where = isElsewhere ? ', in another container' : '';
    const remedy = share && isElsewhere ? 'run this command there' : 'give this one its own --data-dir';
    throw new SetupError(`Another qstable is using ${dataDir}${where}. Stop it, or ${remedy}.`);
  }
}

/** A private Postgres in a data directory. */
export function openEmbedded(path: string, log: Logger, options: Options): Promise<Embedded> {
  return open(path, log, options).catch((error: NodeJS.ErrnoException) => {
    throw error.syscall ? new SetupError(`Cannot use the data directory ${path}: ${error.message}`) : error;
  });
}
