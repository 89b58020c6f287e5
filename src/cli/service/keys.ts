import { refuse } from '../../market/problems.js';
import type { Sql } from '../../store/database.js';
import { createKey, listKeys, revokeKey } from '../../store/keys.js';
import { setUpIfEmpty } from '../../store/migrations.js';
import { DEFAULT_WORKSPACE } from '../../store/service.js';
import { printJson, printLines, tell } from '../io/print.js';
import { table } from '../text/table.js';
import type { KeyFlags } from './flags.js';
import { withDatabase } from './setup.js';

function withKeys<T>(flags: KeyFlags, mustExist: boolean, work: (sql: Sql) => Promise<T>): Promise<T> {
  return withDatabase(flags, { mustExist }, async (db) => {
    await db.transaction(setUpIfEmpty);
    return work(db.sql);
  });
}

/** The secret alone goes to standard output, for a script to catch. */
export async function create(flags: KeyFlags): Promise<void> {
  const { name = null, workspace = DEFAULT_WORKSPACE, readOnly } = flags;
  const access = readOnly ? 'read' : 'write';
  const key = await withKeys(flags, false, (sql) => createKey(sql, { name, workspace, access }));
  if (flags.json) return printJson(key);
  tell(
    `Made the ${readOnly ? 'read-only' : 'read-write'} key ${key.id} for the workspace ${workspace}. ` +
      'It is not shown again. From now on the server asks every caller for a key.',
  );
  await printLines([key.secret]);
}

export async function list(flags: KeyFlags): Promise<void> {
  const keys = await withKeys(flags, true, listKeys);
  if (flags.json) return printJson({ keys });
  if (keys.length === 0) return printLines(['There are no keys. Make one with "qstable keys create".']);
  const day = (date: Date | null): string => date?.toISOString().slice(0, 10) ?? '';
  const rows = keys.map(({ id, workspace, access, createdAt, revokedAt, name }) => {
    return [
      id,
      workspace,
      access === 'read' ? 'read-only' : 'read-write',
      day(createdAt),
      day(revokedAt),
      name ?? '',
    ];
  });
  await printLines(table([['Id', 'Workspace', 'Access', 'Made', 'Revoked', 'Name'], ...rows]));
}

export async function revoke(id: string, flags: KeyFlags): Promise<void> {
  const key = await withKeys(flags, true, (sql) => revokeKey(sql, id));
  if (!key) refuse('id', 'There is no key with this id. "qstable keys list" shows them.');
  await (flags.json ? printJson(key) : printLines([`Revoked the key ${key.id}.`]));
}
