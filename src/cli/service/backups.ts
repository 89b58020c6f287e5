import { open, rename, rm } from 'node:fs/promises';
import { type Contents, restoreBackup, writeBackup } from '../../store/backup.js';
import type { Database } from '../../store/database.js';
import { SetupError } from '../../service/errors.js';
import type { Flags } from './flags.js';
import { withDatabase } from './setup.js';

function report(verb: string, { markets, runs, keys }: Contents): void {
  process.stderr.write(`${verb}. Markets: ${markets}. Runs: ${runs}. Keys: ${keys}.\n`);
}

function explain(verb: string, file: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw error.syscall ? new SetupError(`Cannot ${verb} ${file} (${error.code}).`) : error;
  };
}

/** An earlier backup of the same name stays until this one is whole. Only its owner can read it. */
async function writeFile(db: Database, file: string): Promise<Contents> {
  const draft = `${file}.${process.pid}.partial`;
  try {
    const handle = await open(draft, 'wx', 0o600);
    const contents = await writeBackup(db, handle.createWriteStream({ flush: true }));
    await rename(draft, file);
    return contents;
  } finally {
    await rm(draft, { force: true });
  }
}

export async function backup(file: string, flags: Flags): Promise<void> {
  const contents = await withDatabase(flags, { mustExist: true }, (db) =>
    (file === '-' ? writeBackup(db, process.stdout) : writeFile(db, file)).catch(explain('write', file)),
  );
  report('Backed up', contents);
}

export async function restore(file: string, flags: Flags): Promise<void> {
  const input =
    file === '-' ? process.stdin : (await open(file).catch(explain('read', file))).createReadStream();
  report('Restored', await withDatabase(flags, { mustExist: false }, (db) => restoreBackup(db, input)));
}
