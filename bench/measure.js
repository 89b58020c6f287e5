import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const QSTABLE = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

/**
 * Makes a Node process write what it used, such as peak memory and processor time, to descriptor 3 as it exits. On
 * Linux, `maxRSS` starts at the size of the process that started it, so the peak is read from /proc.
 */
const REPORT_USAGE = `data:text/javascript,${encodeURIComponent(`
  import { readFileSync, writeSync } from 'node:fs';
  process.on('exit', () => {
    const usage = process.resourceUsage();
    if (process.platform === 'linux')
      usage.maxRSS = parseInt(readFileSync('/proc/self/status', 'utf8').split('VmHWM:')[1]);
    writeSync(3, JSON.stringify(usage));
  });
`)}`;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median wall time of each piece of work in milliseconds, after one run to warm up. They take turns, so that
 * the compiler's progress and a slow spell of the machine fall on all alike.
 */
export function timesInTurn(works, runs) {
  const once = (work) => {
    const began = performance.now();
    work();
    return performance.now() - began;
  };
  const rounds = Array.from({ length: runs + 1 }, () => works.map(once)).slice(1);
  return works.map((_, k) => median(rounds.map((round) => round[k])));
}

export const timeOf = (work, runs = 5) => timesInTurn([work], runs)[0];

/** The median wall time, processor time and peak memory of `node ...args`, whose standard output goes to the file `output`. */
export function processOf(args, { runs = 3, output = '/dev/null', statuses = [0] } = {}) {
  const samples = Array.from({ length: runs }, () => {
    const out = openSync(output, 'w');
    const began = performance.now();
    const child = spawnSync(process.execPath, ['--import', REPORT_USAGE, ...args], {
      stdio: ['ignore', out, 'pipe', 'pipe'],
    });
    const ms = performance.now() - began;
    closeSync(out);
    if (!statuses.includes(child.status)) throw new Error(`node ${args.join(' ')} failed: ${child.stderr}`);
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(child.output[3]);
    return { ms, cpuMs: (userCPUTime + systemCPUTime) / 1000, mib: maxRSS / 1024 };
  });
  const medianOf = (key) => median(samples.map((sample) => sample[key]));
  return { ms: medianOf('ms'), cpuMs: medianOf('cpuMs'), mib: medianOf('mib') };
}

/** The wall time of one run of `node ...args`, without the hook above, which would add to both sides of a ratio. */
export function wallTimeOf(args) {
  const began = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { stdio: ['ignore', 'ignore', 'pipe'] });
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed: ${stderr}`);
  return performance.now() - began;
}

/** A folder that is removed when the benchmark ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'qstable-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const duration = (ms) =>
  ms < 1000 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(1)} s`;
export const memory = (mib) => `${Math.round(mib).toLocaleString('en')} MiB`;

/** A ratio as text. One above its target says so, and makes the benchmark exit with status 1. */
export function ratio(value, target = Infinity) {
  if (value <= target) return `${value.toFixed(1)} ×`;
  process.exitCode = 1;
  return `${value.toFixed(1)} × (MISSES ${target} ×)`;
}

/** Prints rows, objects with the same keys, as a Markdown table. */
export function printTable(title, rows) {
  const keys = Object.keys(rows[0]);
  const widths = keys.map((key) => Math.max(key.length, ...rows.map((row) => String(row[key]).length)));
  const line = (cells) => `| ${cells.map((cell, i) => String(cell).padEnd(widths[i])).join(' | ')} |`;
  const body = rows.map((row) => line(keys.map((key) => row[key])));
  console.log(
    [`\n### ${title}\n`, line(keys), line(widths.map((width) => '-'.repeat(width))), ...body].join('\n'),
  );
}
