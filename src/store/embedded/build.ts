import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export interface Account {
  readonly uid: number;
  readonly gid: number;
}

/** A folder of Postgres's programs that is known to run. */
export interface Build {
  readonly bin: string;
  readonly majorVersion: string;
}

/** Has the account run each program that is needed. Gives the reason if one does not run. */
export function tryBuild(bin: string, account: Account | null): Build | string {
  let majorVersion: string | undefined;
  for (const program of ['postgres', 'initdb', 'pg_ctl']) {
    const { status, error, stdout, stderr } = spawnSync(join(bin, program), ['--version'], {
      ...account,
      cwd: '/',
      encoding: 'utf8',
    });
    if (status !== 0) return error?.message ?? stderr.trim();
    majorVersion ??= /\(PostgreSQL\) (\d+)/.exec(stdout)?.[1];
  }
  return majorVersion ? { bin, majorVersion } : 'it names no version of PostgreSQL';
}
