import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chown, mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SetupError } from '../errors.js';
import { clusterIn, clusterVersion, type Programs } from './programs.js';

const passwordIn = (dataDir: string): string => join(dataDir, 'postgres-password');

const SETTINGS = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  'max_connections=300',
  // The details of an error can quote a row.
  'log_error_verbosity=terse',
  'log_checkpoints=off',
];

async function create(programs: Programs, dataDir: string): Promise<void> {
  const password = randomBytes(24).toString('hex');
  await writeFile(passwordIn(dataDir), password, { mode: 0o600, flush: true });
  // Made under another name, so that an interrupted first start leaves no half of a cluster.
  const draft = `${clusterIn(dataDir)}-new`;
  await rm(draft, { recursive: true, force: true });
  await mkdir(draft, { mode: 0o700 });
  const handover = await mkdtemp(join(programs.account ? '/tmp' : tmpdir(), 'qstable-'));
  try {
    const file = join(handover, 'password');
    await writeFile(file, password, { mode: 0o600 });
    const { account } = programs;
    if (account) for (const path of [draft, file, handover]) await chown(path, account.uid, account.gid);
    const options = ['-U', 'qstable', '-A', 'scram-sha-256', '-E', 'UTF8', '--locale=C', `--pwfile=${file}`];
    const { ok, errors } = await programs.run('initdb', draft, options);
    if (!ok) throw new SetupError(`Cannot make a database in ${dataDir}:\n${errors}`);
  } finally {
    await rm(handover, { recursive: true });
  }
  await rename(draft, clusterIn(dataDir));
}

export async function ensureCluster(programs: Programs, dataDir: string): Promise<void> {
  if (!existsSync(clusterIn(dataDir))) await create(programs, dataDir);
  const version = await clusterVersion(dataDir);
  if (version === programs.majorVersion) return;
  throw new SetupError(
    `The data in ${dataDir} is for Postgres ${version}, but ${programs.bin} has Postgres ` +
      `${programs.majorVersion}. Set QSTABLE_POSTGRES_BIN to the programs of Postgres ${version}. To change the ` +
      'version, then run "qstable backup", and "qstable restore" into a new data directory.',
  );
}

/** What the server last wrote of itself. After `kill -9` or a power cut it is no longer true. */
export async function readPidFile(dataDir: string): Promise<{ pid: number; port: number } | null> {
  const text = await readFile(join(clusterIn(dataDir), 'postmaster.pid'), 'utf8').catch(() => '');
  const [pid, , , port] = text.split('\n').map(Number);
  return pid > 0 && port > 0 ? { pid, port } : null;
}

export async function urlOf(dataDir: string, port: number): Promise<string> {
  return `postgres://qstable:${await readFile(passwordIn(dataDir), 'utf8')}@127.0.0.1:${port}/postgres`;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function startCluster(programs: Programs, dataDir: string, port: number): Promise<void> {
  const options = [`port=${port}`, ...SETTINGS].map((setting) => `-c ${setting}`).join(' ');
  const logFile = join(programs.pathTo(clusterIn(dataDir)), 'server.log');
  const args = ['start', '--wait', '--timeout=600', `--log=${logFile}`, '-o', options];
  const { ok, errors } = await programs.run('pg_ctl', clusterIn(dataDir), args);
  if (ok) return;
  const log = await readFile(join(clusterIn(dataDir), 'server.log'), 'utf8').catch(() => '');
  const ending = log.trim().split('\n').slice(-3).join('\n');
  throw new SetupError(`The embedded Postgres in ${dataDir} did not start:\n${errors}\n${ending}`);
}

export async function stopCluster(programs: Programs, dataDir: string): Promise<void> {
  await programs.run('pg_ctl', clusterIn(dataDir), ['stop', '--wait', '--mode=fast']);
}
