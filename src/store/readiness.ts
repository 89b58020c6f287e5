import type { Sql } from './database.js';
import { withTimeout } from '../service/timeout.js';
import type { JobQueue } from './queue.js';
import type { Readiness } from './service.js';

export async function checkReadiness(sql: Sql, queue: JobQueue): Promise<Readiness> {
  const answers = await Promise.allSettled([withTimeout(2000, sql('SELECT')), queue.depth()]);
  const [hasDatabase, hasQueue] = answers.map(({ status }) => status === 'fulfilled');
  return { ready: hasDatabase && hasQueue, database: hasDatabase, queue: hasQueue };
}
