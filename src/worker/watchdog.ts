/**
 * A thread beside each sandbox's main one, which may be inside a tight loop. It renews the lease, reports
 * progress, and kills the whole process when the work must stop. Nothing is lost by that: the store is
 * only ever changed in transactions.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { openDatabase, type Sql } from '../store/database.js';
import { withTimeout } from '../service/timeout.js';
import { type ExceededLimit, type Lease, recordExceededLimit, renewLease } from '../store/tasks.js';
import type { SandboxSettings } from './sandbox-settings.js';

export interface WatchdogData {
  readonly settings: SandboxSettings;
  readonly progress: Float32Array;
}

/** Sent at the start of each task, and followed by null at its end. */
export interface Assignment {
  readonly lease: Lease;
  readonly deadline: number;
}

const LOOK_MS = 50;
const RENEW_MS = 250;

const { settings, progress } = workerData as WatchdogData;
const { databaseUrl, lockMs, maxRunMegabytes } = settings.config;
const sql: Sql = openDatabase(databaseUrl, { connections: 1, prepare: true }).sql;
let current: Assignment | null = null;
let isEnding = false;

const die = (): boolean => process.kill(process.pid, 'SIGKILL');

function isOrphan(): boolean {
  // Windows keeps a dead parent's id, and other systems keep a dead process until somebody waits for it.
  try {
    return process.ppid !== settings.workerPid || !process.kill(settings.workerPid, 0);
  } catch {
    return true;
  }
}

function exceededLimitOf({ deadline }: Assignment): ExceededLimit | null {
  if (Date.now() > deadline) return 'TIME_LIMIT';
  return process.memoryUsage.rss() > maxRunMegabytes * 2 ** 20 ? 'MEMORY_LIMIT' : null;
}

function look(): void {
  if (isOrphan()) die();
  const breach = current && !isEnding && exceededLimitOf(current);
  if (!breach) return;
  isEnding = true;
  withTimeout(2000, recordExceededLimit(sql, current!.lease, breach)).then(die, die);
}

async function keepLease(assignment: Assignment): Promise<void> {
  const pause = Math.min(RENEW_MS, lockMs / 3);
  for (await sleep(pause); current === assignment; await sleep(pause)) {
    // In an outage the work goes on. Its outcome is refused later if another worker has taken the task.
    if (await renewLease(sql, assignment.lease, lockMs, progress[0]).catch(() => true)) continue;
    // Storing the outcome also ends the lease, a moment before the main thread says so.
    await sleep(RENEW_MS);
    if (current === assignment) die();
  }
}

setInterval(look, LOOK_MS);
parentPort!.on('message', (assignment: Assignment | null) => {
  current = assignment;
  if (assignment) void keepLease(assignment);
});
