/** Real processes for tests and benchmarks. They run the built product, so `npm run build` comes first. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

export const temporaryFolder = (parent = tmpdir()) => mkdtempSync(join(parent, 'qstable-test-'));

/** Polls until `look` gives something truthy, and returns that. */
export async function until(look, what = look.toString(), milliseconds = 60_000) {
  for (const end = Date.now() + milliseconds; Date.now() < end; await sleep(50)) {
    const value = await look();
    if (value) return value;
  }
  throw new Error(`Timed out waiting for ${what}`);
}

const running = new Set();
process.on('exit', () => running.forEach((child) => child.kill()));
// A benchmark that is interrupted must reach that handler too.
if (!process.env.VITEST)
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(130));

/**
 * Of the developer's own settings, only the choice of Postgres reaches a test's process. Certificates stay out
 * too, since Node is slow to read them.
 */
export function launch(program, args, env = {}, options = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(QSTABLE_(?!POSTGRES_BIN$)|DATABASE_URL|REDIS_URL|NODE_EXTRA_CA_CERTS)/.test(name),
  );
  const child = spawn(program, args, { env: { ...Object.fromEntries(inherited), ...env }, ...options });
  running.add(child);
  const printed = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (printed.stdout += text));
  child.stderr.on('data', (text) => (printed.stderr += text));
  const exited = once(child, 'exit').then(([status, signal]) => (running.delete(child), status ?? signal));
  const output = () => printed.stdout + printed.stderr;
  return {
    pid: child.pid,
    printed,
    output,
    exited,
    closed: once(child, 'close'),
    /** Gives the exit status, or the signal that ended the process. */
    kill: (signal = 'SIGTERM') => (child.kill(signal), exited),
    prints: (pattern) =>
      until(
        () => {
          const match = pattern.exec(output());
          if (!match && !running.has(child)) throw new Error(`${args.join(' ')} ended early:\n${output()}`);
          return match;
        },
        `${pattern} from ${args.join(' ')}`,
      ),
  };
}

export const launchQstable = (args, env = {}) => launch(process.execPath, [MAIN, ...args], env);

/** Runs a command to its end. */
export async function qstable(args, env = {}) {
  const { exited, closed, printed } = launchQstable(args, env);
  await closed;
  return { status: await exited, ...printed };
}

function statOf(pid) {
  try {
    const [state, parent, ...more] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return {
      state,
      parent: Number(parent),
      ticks: more.slice(9, 13).reduce((sum, text) => sum + Number(text), 0),
    };
  } catch {
    return null;
  }
}

/** This and `childrenOf` need Linux. */
export const isRunning = (pid) => !['Z', undefined].includes(statOf(pid)?.state);

export function childrenOf(parent) {
  const pids = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  return pids.map(Number).filter((pid) => statOf(pid)?.parent === parent && isRunning(pid));
}

/** The CPU time of a process and of all that descend from it, ended ones too. Linux counts it in 10 ms. */
export function cpuMilliseconds(pid) {
  const own = (statOf(pid)?.ticks ?? 0) * 10;
  return childrenOf(pid).reduce((sum, child) => sum + cpuMilliseconds(child), own);
}
