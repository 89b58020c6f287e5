import { migrate, SCHEMA_VERSION } from '../../store/migrations.js';
import { migrateQueue } from '../../store/queue-postgres.js';
import { grantServiceRights } from '../../store/rights.js';
import { printLines } from '../io/print.js';
import type { MigrateFlags } from './flags.js';
import { withDatabase } from './setup.js';

export async function runMigrate(flags: MigrateFlags): Promise<void> {
  const { grant } = flags;
  const before = await withDatabase(flags, { mustExist: true }, async (db, { databaseUrl, redisUrl }) => {
    const version = await db.transaction(migrate);
    if (!redisUrl) await migrateQueue(databaseUrl);
    if (grant !== undefined) await db.transaction((sql) => grantServiceRights(sql, grant));
    return version;
  });
  const done =
    before === SCHEMA_VERSION ? 'was already at' : before ? `went from ${before} to` : 'was set up at';
  await printLines([
    `The database ${done} version ${SCHEMA_VERSION}.`,
    ...(grant === undefined ? [] : [`The role ${grant} may now run the service.`]),
  ]);
}
