import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Logger } from 'pino';
import { type Config, readConfig } from '../../service/config.js';
import { withMaintenanceConnection } from '../../store/connect.js';
import type { Database } from '../../store/database.js';
import { clusterIn } from '../../store/embedded/programs.js';
import { type Embedded, openEmbedded, type Options } from '../../store/embedded/server.js';
import { SetupError } from '../../service/errors.js';
import { createLog } from '../../service/log.js';
import type { ConnectedConfig } from '../../store/open.js';
import type { Flags } from './flags.js';

export function configure({ dataDir, host, port, healthPort }: Flags): Config {
  const config = readConfig(process.env, { dataDir, host, port, healthPort });
  if (dataDir !== undefined && config.databaseUrl) {
    throw new SetupError('--data-dir is for the embedded database, but DATABASE_URL is set. Leave one out.');
  }
  return config;
}

/** The database that the configuration names, or else the embedded one. */
export async function findDatabase(config: Config, log: Logger, options: Options): Promise<Embedded> {
  if (config.databaseUrl) return { url: config.databaseUrl, stop: () => Promise.resolve() };
  return openEmbedded(resolve(config.dataDir), log, { ...options, postgresBin: config.postgresBin });
}

/** For a command that does one thing and ends. With `mustExist`, a mistyped directory is not made. */
export async function withDatabase<T>(
  flags: Flags,
  { mustExist }: { mustExist: boolean },
  work: (db: Database, config: ConnectedConfig) => Promise<T>,
): Promise<T> {
  const config = configure(flags);
  if (mustExist && !config.databaseUrl && !existsSync(clusterIn(config.dataDir))) {
    throw new SetupError(
      `There is no data in ${resolve(config.dataDir)}. Give --data-dir, or set DATABASE_URL.`,
    );
  }
  const database = await findDatabase(config, createLog(config.logLevel ?? 'warn'), { share: true });
  try {
    return await withMaintenanceConnection(database.url, (db) =>
      work(db, { ...config, databaseUrl: database.url }),
    );
  } finally {
    await database.stop();
  }
}
