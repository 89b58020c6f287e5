import type { ConnectedConfig } from '../store/open.js';

/** What a worker tells its sandboxes, through their environment. */
export interface SandboxSettings {
  readonly config: ConnectedConfig;
  readonly logLevel: string;
  readonly workerPid: number;
}

const VARIABLE = 'QSTABLE_SANDBOX';

export function sandboxEnvironment(settings: SandboxSettings): NodeJS.ProcessEnv {
  return { ...process.env, [VARIABLE]: JSON.stringify(settings) };
}

/**
 * The heap may pass the limit, so that the watchdog comes first and can name the cause. Where there is room it
 * starts large: a small heap is collected several times a job, by threads that take another worker's core.
 */
export function heapFlags(maxRunMegabytes: number): string[] {
  const roomy = ['--initial-old-space-size=192', '--min-semi-space-size=32', '--max-semi-space-size=32'];
  return [`--max-old-space-size=${2 * maxRunMegabytes}`, ...(maxRunMegabytes >= 2048 ? roomy : [])];
}

export function readSandboxSettings(): SandboxSettings {
  return JSON.parse(process.env[VARIABLE]!) as SandboxSettings;
}
