/** Copying an empty cluster is far quicker than `initdb`, so tests make one and keep it in npm's cache folder. */
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ensureCluster } from '../../dist/store/embedded/cluster.js';
import { clusterIn, findPrograms } from '../../dist/store/embedded/programs.js';

const CACHE = fileURLToPath(new URL('../../node_modules/.cache/', import.meta.url));

/** Test files may do this at the same moment. The first to finish wins. */
async function makeBlank(programs, blank) {
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(`${blank}-`);
  await ensureCluster(programs, draft);
  // Tests kill Postgres, but never its machine.
  appendFileSync(join(clusterIn(draft), 'postgresql.conf'), 'fsync = off\nshared_buffers = 32MB\n');
  try {
    renameSync(draft, blank);
  } catch {
    rmSync(draft, { recursive: true });
  }
}

/** Benchmarks get nothing, and so measure a cluster as the product makes it. */
export async function addBlankCluster(dataDir) {
  if (!process.env.VITEST) return;
  const programs = await findPrograms(dataDir, process.env.QSTABLE_POSTGRES_BIN);
  const blank = join(CACHE, `qstable-cluster-${programs.majorVersion}-${process.getuid()}`);
  if (!existsSync(blank)) await makeBlank(programs, blank);
  execFileSync('cp', ['-Rp', `${blank}/.`, dataDir]);
}
