import { createRequire } from 'node:module';
import type * as BullMq from 'bullmq';

/** BullMQ is CommonJS. To `import` it, Node first scans all its files for exports, which doubles the time. */
export const bullmq = createRequire(import.meta.url)('bullmq') as typeof BullMq;
