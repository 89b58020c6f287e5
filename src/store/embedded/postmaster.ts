/**
 * Starts and stops a cluster's Postgres, and never two at once. Postgres's own guard, postmaster.pid, names a
 * process id, which means nothing in another container. So every Postgres process inherits a lock on a file.
 */
import { readlinkSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { SetupError } from '../../service/errors.js';
import { lockFile } from './lock.js';
import { clusterIn, type Programs } from './programs.js';

const SETTINGS = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  'max_connections=300',
  // The details of an error can quote a row.
  'log_error_verbosity=terse',
  'log_checkpoints=off',
];

/** Marks a Postgres that was started with the lock, and names the namespace of its process id. */
const LOCKED_IN = 'qstable.locked_in';
const pidNamespace = (): string =>
  process.platform === 'linux' ? readlinkSync('/proc/self/ns/pid').replace(/\D/g, '') : '0';

const read = (dataDir: string, name: string): Promise<string> =>
  readFile(join(clusterIn(dataDir), name), 'utf8').catch(() => '');

export interface Postmaster {
  readonly pid: number;
  readonly port: number;
  /** Seconds since 1970. */
  readonly started: number;
}

/** What the server last wrote of itself. After `kill -9` or a power cut it is no longer true. */
export async function readPidFile(dataDir: string): Promise<Postmaster | null> {
  const [pid, , started, port] = (await read(dataDir, 'postmaster.pid')).split('\n').map(Number);
  return pid > 0 && port > 0 ? { pid, port, started } : null;
}

/** Where the last server was started. 'unlocked' is by hand, or by qstable 0.1. */
export async function originOf(dataDir: string): Promise<'here' | 'another container' | 'unlocked'> {
  const options = await read(dataDir, 'postmaster.opts');
  if (!options || options.includes(`"${LOCKED_IN}=${pidNamespace()}"`)) return 'here';
  return options.includes(LOCKED_IN) ? 'another container' : 'unlocked';
}

/** Means something only for a server that was started here. */
export async function isAlive(dataDir: string): Promise<boolean> {
  const last = await readPidFile(dataDir);
  try {
    return last !== null && process.kill(last.pid, 0);
  } catch {
    return false;
  }
}

/** Call it with the lock. Postgres would believe an old file whose process id has been given out again. */
async function removeOldPidFile(dataDir: string): Promise<void> {
  const file = join(clusterIn(dataDir), 'postmaster.pid');
  const last = await readPidFile(dataDir);
  const isSinceBoot = last !== null && last.started > Date.now() / 1000 - uptime();
  if (isSinceBoot && (await originOf(dataDir)) === 'unlocked') {
    throw new SetupError(
      `A Postgres that was started by hand or by an older qstable may still be using ${dataDir}, as process ` +
        `${last.pid} here or in another container. Stop it. If you are sure that it has ended, delete ${file}.`,
    );
  }
  await rm(file, { force: true });
}

/** False if a process of the cluster's last server is still running, here or anywhere. */
export async function startCluster(programs: Programs, dataDir: string, port: number): Promise<boolean> {
  const cluster = clusterIn(dataDir);
  const lock = await lockFile(join(cluster, 'qstable.lock'));
  if (!lock) return false;
  try {
    if (lock.descriptor !== null) await removeOldPidFile(dataDir);
    else if (await isAlive(dataDir)) return false;
    const settings = [`port=${port}`, `${LOCKED_IN}=${pidNamespace()}`, ...SETTINGS];
    const options = settings.map((setting) => `-c ${setting}`).join(' ');
    const logFile = join(programs.pathTo(cluster), 'server.log');
    const args = ['start', '--wait', '--timeout=600', `--log=${logFile}`, '-o', options];
    const { ok, errors } = await programs.run('pg_ctl', cluster, args, lock.descriptor);
    if (ok) return true;
    const ending = (await read(dataDir, 'server.log')).trim().split('\n').slice(-3).join('\n');
    throw new SetupError(`The embedded Postgres in ${dataDir} did not start:\n${errors}\n${ending}`);
  } finally {
    lock.release();
  }
}

export async function stopCluster(programs: Programs, dataDir: string): Promise<void> {
  await programs.run('pg_ctl', clusterIn(dataDir), ['stop', '--wait', '--mode=fast']);
}
