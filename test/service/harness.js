/** Postgres, Redis and qstable's own servers, each on a free loopback port with a temporary folder. */
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import pg from 'pg';
import { ensureCluster, freePort, urlOf } from '../../dist/store/embedded/cluster.js';
import { readPidFile, startCluster, stopCluster } from '../../dist/store/embedded/postmaster.js';
import { findPrograms } from '../../dist/store/embedded/programs.js';
import { addBlankCluster } from './blank-cluster.js';
import { isRunning, launch, launchQstable, qstable, temporaryFolder, until } from './processes.js';

export { qstable, temporaryFolder, until } from './processes.js';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

export const hasPgBouncer = spawnSync('pgbouncer', ['--version']).status === 0;

export const remove = (folder) => rmSync(folder, { recursive: true, force: true });

export async function query(url, text, values) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

export async function startPostgres(parent = undefined) {
  const folder = temporaryFolder(parent);
  await addBlankCluster(folder);
  const programs = await findPrograms(folder, process.env.QSTABLE_POSTGRES_BIN);
  await ensureCluster(programs, folder);
  const port = await freePort();
  const url = await urlOf(folder, port);
  let pid;
  const resume = async () => {
    await until(() => startCluster(programs, folder, port), 'the end of the last Postgres');
    ({ pid } = await readPidFile(folder));
  };
  // Postgres is outside the terminal's process group, so Ctrl-C would leave it running.
  const abandon = () => isRunning(pid) && process.kill(pid, 'SIGQUIT');
  process.on('exit', abandon);
  await resume();
  let databases = 0;
  return {
    url,
    pid: () => pid,
    async createDatabase() {
      const name = `test${++databases}`;
      await query(url, `CREATE DATABASE ${name}`);
      return url.replace(/postgres$/, name);
    },
    /** Without a checkpoint, as in a crash. */
    async halt() {
      await programs.run('pg_ctl', `${folder}/postgres`, ['stop', '--wait', '--mode=immediate']);
    },
    resume,
    async stop() {
      process.off('exit', abandon);
      if (await readPidFile(folder)) await stopCluster(programs, folder);
      remove(folder);
    },
  };
}

/** Set up as docker-compose.yml has it. */
export async function startRedis() {
  const folder = temporaryFolder();
  const port = await freePort();
  const settings = {
    port,
    bind: '127.0.0.1',
    dir: folder,
    requirepass: 'test',
    appendonly: 'yes',
    'maxmemory-policy': 'noeviction',
  };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  let server;
  const resume = async () => void (await (server = launch('redis-server', args)).prints(/Ready to accept/));
  await resume();
  async function call(...words) {
    const { Redis } = await import('ioredis');
    const client = new Redis(port, '127.0.0.1', { password: 'test' });
    return client.call(...words).finally(() => client.quit());
  }
  return {
    pid: () => server.pid,
    url: `redis://:test@127.0.0.1:${port}`,
    halt: async () => void (await server.kill('SIGKILL')),
    resume,
    call,
    empty: () => call('FLUSHALL'),
    async stop() {
      await server.kill('SIGKILL');
      remove(folder);
    },
  };
}

/** PgBouncer in front of a Postgres from `startPostgres`, with its default list of start-up options. */
export async function startPooler(postgres, mode = 'session') {
  const folder = temporaryFolder();
  const port = await freePort();
  const { username, password, port: behind } = new URL(postgres.url);
  const settings = [
    `[databases]\n* = host=127.0.0.1 port=${behind}\n[pgbouncer]`,
    `listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =`,
    `auth_type = scram-sha-256\nauth_file = ${folder}/users`,
    `pool_mode = ${mode}\ndefault_pool_size = 100\nmax_client_conn = 300\nserver_login_retry = 1`,
  ];
  writeFileSync(`${folder}/users`, `"${username}" "${password}"\n`);
  writeFileSync(`${folder}/pgbouncer.ini`, `${settings.join('\n')}\n`);
  chmodSync(folder, 0o755);
  const args = [...(process.getuid() === 0 ? ['--user', 'nobody'] : []), `${folder}/pgbouncer.ini`];
  let server;
  const resume = async () => void (await (server = launch('pgbouncer', args)).prints(/process up/));
  await resume();
  return {
    createDatabase: async () => (await postgres.createDatabase()).replace(`:${behind}/`, `:${port}/`),
    halt: async () => void (await server.kill('SIGKILL')),
    resume,
    async stop() {
      await server.kill('SIGKILL');
      remove(folder);
    },
  };
}

export function graphqlAt(url) {
  return async (query, variables = {}, key) => {
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) },
      body: JSON.stringify({ query, variables }),
    });
    return response.json();
  };
}

async function startListening(args, env) {
  const process = launchQstable([args[0], '--port', '0', ...args.slice(1)], env);
  const [, url] = await process.prints(/ready at (\S+)\n/);
  return { ...process, url, graphql: graphqlAt(url) };
}

export const startApiProcess = (env) => startListening(['api'], env);

export async function startWorkerProcess(env) {
  const process = launchQstable(['worker'], env);
  await process.prints(/Worker started/);
  return process;
}

/** `qstable serve`, on its embedded Postgres unless `env` has a DATABASE_URL. */
export async function startServe(options = {}) {
  const dataDir = options.dataDir ?? temporaryFolder();
  const env = { QSTABLE_DATA_DIR: dataDir, ...options.env };
  if (!options.dataDir && !env.DATABASE_URL) await addBlankCluster(dataDir);
  const server = await startListening(['serve', ...(options.args ?? [])], env);
  return {
    ...server,
    dataDir,
    env,
    async createKey({ workspace = 'default', access = 'write' } = {}) {
      const flags = ['--workspace', workspace, ...(access === 'read' ? ['--read-only'] : [])];
      const { status, stdout, stderr } = await qstable(['keys', 'create', ...flags], env);
      if (status !== 0) throw new Error(stderr);
      return stdout.trim();
    },
    async stop() {
      await server.kill();
      if (!options.dataDir) remove(dataDir);
    },
  };
}
