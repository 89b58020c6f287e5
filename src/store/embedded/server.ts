import { mkdir, realpath } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Logger } from 'pino';
import { connectionOptions } from '../database.js';
import { SetupError } from '../errors.js';
import { occasionally } from '../log.js';
import { ensureCluster, freePort, readPidFile, startCluster, stopCluster, urlOf } from './cluster.js';
import { lockDirectory } from './lock.js';
import { findPrograms } from './programs.js';

export interface Embedded {
  readonly url: string;
  /** Stops the server, unless it is another process's. */
  stop(): Promise<void>;
}

interface Options {
  /** The server that another process runs in the directory will do. */
  readonly share: boolean;
  readonly postgresBin?: string;
}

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

async function isAlive(dataDir: string): Promise<boolean> {
  const last = await readPidFile(dataDir);
  try {
    return last !== null && process.kill(last.pid, 0);
  } catch {
    return false;
  }
}

/** Adopts the server that a killed process left, or starts one, and starts it again whenever it dies. */
async function own(dataDir: string, log: Logger, postgresBin?: string): Promise<Embedded> {
  const programs = await findPrograms(dataDir, postgresBin);
  await ensureCluster(programs, dataDir);
  let found = await findServer(dataDir);
  // A server that was left starting or stopping gets a moment to finish.
  for (let tries = 0; !found && tries < 20 && (await isAlive(dataDir)); tries++) {
    found = await sleep(250).then(() => findServer(dataDir));
  }
  const port = found?.port ?? (await freePort());
  if (!found) {
    await startCluster(programs, dataDir, port);
    log.info({ programs: programs.bin }, 'The embedded Postgres started');
  }

  const stopping = new AbortController();
  const onError = occasionally(log, 'The embedded Postgres did not start again');
  const supervising = (async () => {
    while (await sleep(500, true, { signal: stopping.signal }).catch(() => false)) {
      if (await isAlive(dataDir)) continue;
      await startCluster(programs, dataDir, port).then(
        () => log.warn('The embedded Postgres had stopped, and was started again'),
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

async function open(path: string, log: Logger, { share, postgresBin }: Options): Promise<Embedded> {
  await mkdir(path, { recursive: true, mode: 0o700 });
  const dataDir = await realpath(path);
  for (const until = Date.now() + 30_000; ; await sleep(250)) {
    const unlock = await lockDirectory(dataDir);
    if (unlock) {
      const server = await own(dataDir, log, postgresBin).catch(async (error: unknown) => {
        await unlock();
        throw error;
      });
      return { url: server.url, stop: () => server.stop().finally(unlock) };
    }
    if (!share || Date.now() > until) {
      throw new SetupError(
        `Another qstable is using ${dataDir}. Stop it, or give this one its own --data-dir.`,
      );
    }
    const found = await findServer(dataDir);
    if (found) return { url: found.url, stop: () => Promise.resolve() };
  }
}

/** A private Postgres in a data directory. */
export function openEmbedded(path: string, log: Logger, options: Options): Promise<Embedded> {
  return open(path, log, options).catch((error: NodeJS.ErrnoException) => {
    throw error.syscall ? new SetupError(`Cannot use the data directory ${path}: ${error.message}`) : error;
  });
}
