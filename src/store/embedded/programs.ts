import { execFileSync, spawn } from 'node:child_process';
import { closeSync, openSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Account, Build } from './build.js';
import { findInstalled, requireInstalled } from './installed.js';
import { findPackaged, PACKAGED_VERSION } from './packaged.js';

export interface Programs extends Build {
  /** Who runs Postgres, which refuses root. Null where that is the user of this process. */
  readonly account: Account | null;
  /** The path by which a program that runs on the cluster reaches it. */
  pathTo(cluster: string): string;
  /** Runs a program on a cluster, and gives its exit status and its complaints. It inherits `lock`. */
  run(
    program: 'initdb' | 'pg_ctl',
    cluster: string,
    args: string[],
    lock?: number | null,
  ): Promise<{ ok: boolean; errors: string }>;
}

export const clusterIn = (dataDir: string): string => join(dataDir, 'postgres');

export async function clusterVersion(dataDir: string): Promise<string> {
  return (await readFile(join(clusterIn(dataDir), 'PG_VERSION'), 'utf8')).trim();
}

/** For root: the cluster's owner, or else `nobody`, who is given a cluster that root has copied. */
function unprivilegedAccount(cluster: string): Account {
  const owner = statSync(cluster, { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  const [uid, gid] = ['-u', '-g'].map((flag) =>
    Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' })),
  );
  if (owner) execFileSync('chown', ['-R', `${uid}:${gid}`, cluster]);
  return { uid, gid };
}

/**
 * An installed build comes first, since its distributor keeps it patched. New data gets the packaged version,
 * so that it still opens when the installed build is removed or upgraded.
 */
async function chooseBuild(dataDir: string, account: Account | null): Promise<Build> {
  const wanted = await clusterVersion(dataDir).catch(() => PACKAGED_VERSION);
  return findInstalled(wanted, account) ?? findPackaged(account, dataDir);
}

export async function findPrograms(dataDir: string, postgresBin?: string): Promise<Programs> {
  const account = process.getuid?.() === 0 ? unprivilegedAccount(clusterIn(dataDir)) : null;
  const build = postgresBin ? requireInstalled(postgresBin, account) : await chooseBuild(dataDir, account);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('PG')));
  // Root opens the cluster and hands it over, so the account needs no right to the folders above, such as
  // root's home. The working directory would not do: up to version 15, the programs leave it and cannot return.
  const byDescriptor = account !== null && process.platform === 'linux';
  const pathTo = (cluster: string): string => (byDescriptor ? '/proc/self/fd/3' : cluster);

  return {
    ...build,
    account,
    pathTo,
    run: (program, cluster, args, lock) =>
      new Promise((resolve, reject) => {
        const folder = byDescriptor ? [openSync(cluster, 'r')] : [];
        const child = spawn(join(build.bin, program), ['-D', pathTo(cluster), ...args], {
          ...account,
          cwd: byDescriptor ? '/' : cluster,
          env: { ...env, LC_ALL: 'C' },
          stdio: ['ignore', 'ignore', 'pipe', ...folder, ...(lock ? [lock] : [])],
          // Out of the terminal's process group, so that Ctrl-C leaves the order of stopping to us.
          detached: process.platform !== 'win32',
        });
        folder.forEach((descriptor) => closeSync(descriptor));
        let errors = '';
        child.stderr!.on('data', (text) => (errors += String(text)));
        child
          .on('error', reject)
          .on('exit', (status) => resolve({ ok: status === 0, errors: errors.trim() }));
      }),
  };
}
