import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import { SetupError } from '../../service/errors.js';
import { type Account, type Build, tryBuild } from './build.js';

const OLDEST_VERSION = 14;

/** A trial costs a fork, even where there is nothing to run. */
const hasPostgres = (folder: string): boolean =>
  existsSync(join(folder, process.platform === 'win32' ? 'postgres.exe' : 'postgres'));

/** A build of this version on the PATH, or where Debian's packages put it. */
export function findInstalled(majorVersion: string, account: Account | null): Build | null {
  const folders = [...(process.env.PATH ?? '').split(delimiter), `/usr/lib/postgresql/${majorVersion}/bin`];
  for (const folder of folders.filter(isAbsolute).filter(hasPostgres)) {
    const build = tryBuild(folder, account);
    if (typeof build !== 'string' && build.majorVersion === majorVersion) return build;
  }
  return null;
}

/** The build that the configuration names. No other stands in for it. */
export function requireInstalled(folder: string, account: Account | null): Build {
  const build = tryBuild(resolve(folder), account);
  if (typeof build === 'string') {
    const who = account ? `user ${account.uid}` : 'this user';
    throw new SetupError(
      `QSTABLE_POSTGRES_BIN must be a folder with postgres, initdb and pg_ctl that ${who} can run (${build}).`,
    );
  }
  if (Number(build.majorVersion) >= OLDEST_VERSION) return build;
  throw new SetupError(
    `QSTABLE_POSTGRES_BIN has Postgres ${build.majorVersion}, and qstable needs ${OLDEST_VERSION} or later.`,
  );
}
