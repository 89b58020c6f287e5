import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Config } from '../service/config.js';
import { throttledWarning } from '../service/log.js';
import type { Database } from '../store/database.js';
import { expire } from '../store/retention.js';

/** An age in days needs no looking at as often as the queue does: once a minute by default. */
const SWEEPS_A_LOOK = 6;

/** Deletes what has passed the configured age, now and until `stopping` aborts. */
export async function keepExpiring(
  db: Database,
  config: Config,
  log: Logger,
  stopping: AbortSignal,
): Promise<void> {
  if (config.retentionDays === undefined) return;
  const onError = throttledWarning(log, 'Cannot delete what has passed the retention age');
  do {
    try {
      for await (const deleted of expire(db, config.retentionDays)) {
        log.info(deleted, 'Deleted, having passed the retention age');
        if (stopping.aborted) return;
      }
    } catch (error) {
      onError(error);
    }
  } while (await sleep(SWEEPS_A_LOOK * config.sweepMs, true, { signal: stopping }).catch(() => false));
}
