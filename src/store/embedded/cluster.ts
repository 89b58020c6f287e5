import { randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chown, mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SetupError } from '../../service/errors.js';
import { clusterIn, clusterVersion, type Programs } from './programs.js';

const passwordIn = (dataDir: string): string => join(dataDir, 'postgres-password');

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

export async function urlOf(dataDir: string, port: number): Promise<string> {
  return `postgres://qstable:${await readFile(passwordIn(dataDir), 'utf8')}@127.0.0.1:${port}/postgres`;
}

/** With 0, any port. Rejects if the one that is wanted is in use. */
export async function freePort(wanted = 0): Promise<number> {
  const server = createServer().listen(wanted, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

const portFileIn = (dataDir: string): string => join(dataDir, 'postgres-port');

/**
 * The port of last time if it is free, so that other processes on the directory outlast a restart. A copy of
 * the directory takes another. New ports are below those that systems give to outgoing connections.
 */
export async function choosePort(dataDir: string): Promise<number> {
  const [last, path] = (await readFile(portFileIn(dataDir), 'utf8').catch(() => '')).split('\n');
  const wanted = path === dataDir ? Number(last) : randomInt(15_000, 32_000);
  return freePort(wanted).catch(() => freePort());
}

export async function rememberPort(dataDir: string, port: number): Promise<void> {
  // On a full disk the server is still worth having.
  await writeFile(portFileIn(dataDir), `${port}\n${dataDir}\n`).catch(() => {});
}
