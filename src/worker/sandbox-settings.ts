import type { Connected } from '../store/open.js';

/** What a worker tells its sandboxes, through their environment. */
export interface SandboxSettings {
  readonly config: Connected;
  readonly logLevel: string;
  readonly workerPid: number;
}

const VARIABLE = 'QSTABLE_SANDBOX';

export function sandboxEnvironment(settings: SandboxSettings): NodeJS.ProcessEnv {
  return { ...process.env, [VARIABLE]: JSON.stringify(settings) };
}

export function readSandboxSettings(): SandboxSettings {
  return JSON.parse(process.env[VARIABLE]!) as SandboxSettings;
}
