import { readFile } from 'node:fs/promises';
import type { Logger } from 'pino';
import { generateSigningKey, readSigningKey } from '../certificate/signing.js';
import { openChanges } from './changes.js';
import type { Config } from '../service/config.js';
import { withMaintenanceConnection } from './connect.js';
import { openDatabase, type Sql } from './database.js';
import { withTimeout } from '../service/timeout.js';
import { SetupError } from '../service/errors.js';
import { authenticate, hasKeys } from './keys.js';
import { outageWarning } from '../service/log.js';
import { formatMetrics } from '../service/metrics.js';
import { readRunFigures } from './tallies.js';
import { migrate } from './migrations.js';
import { chooseBackend, openQueue } from './queue.js';
import { readinessCheck } from './readiness.js';
import { spendRequests } from './request-rate.js';
import type { Service } from './service.js';
import { setOnce } from './settings.js';
import { openWorkspace } from './workspace.js';

/** The configuration once there is a database, be it the embedded one. */
export type ConnectedConfig = Config & { readonly databaseUrl: string };

async function loadSigningKey(sql: Sql, file: string | undefined): Promise<Service['signingKey']> {
  const place = 'QSTABLE_SIGNING_KEY_FILE';
  const privateKey = file
    ? await readFile(file, 'utf8').catch(({ code }: NodeJS.ErrnoException) => {
        throw new SetupError(`${place} names ${file}, which cannot be read (${code}).`);
      })
    : await setOnce(sql, 'signing-key', generateSigningKey());
  return { privateKey, publicKey: readSigningKey(privateKey, place).publicKey };
}

/** Brings the database up to date, and connects to it and to the queue. */
export async function openService(config: ConnectedConfig, log: Logger): Promise<Service> {
  const { databaseUrl, maxQueuedRuns } = config;
  const { signingKey, queue } = await withMaintenanceConnection(databaseUrl, async (db) => {
    await db.transaction(migrate);
    const signingKey = await loadSigningKey(db.sql, config.signingKeyFile);
    return { signingKey, queue: await openQueue(await chooseBackend(db.sql, databaseUrl, config), log) };
  });
  const db = openDatabase(databaseUrl, { onOutage: outageWarning(log) });
  const changes = openChanges(databaseUrl);

  return {
    workspace: (name, keyId = null) =>
      openWorkspace({ db, queue, changes, log, maxQueuedRuns }, { workspace: name, keyId }),
    authenticate: (secret) => authenticate(db.sql, secret),
    spendRequests: (keyId, spent, perMinute) => spendRequests(db.sql, keyId, spent, perMinute),
    hasKeys: () => hasKeys(db.sql),
    signingKey,
    readiness: readinessCheck(db.sql, queue, log),
    async metrics() {
      const down = (): null => null;
      return formatMetrics(
        ...(await Promise.all([readRunFigures(db.sql).catch(down), queue.depth().catch(down)])),
      );
    },
    async close() {
      await Promise.allSettled([
        queue.close(),
        withTimeout(2000, changes.close()),
        withTimeout(2000, db.close()),
      ]);
    },
  };
}
