// `npm run bench [NAME...]` runs each benchmark in a process of its own, and fails if one misses a target.
import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';

const QUICK = ['speed', 'solver', 'commands', 'decisions', 'proofs', 'z3'];
const SERVICE = ['latency', 'dashboard', 'scale-out', 'soak'];
const ALL = [...QUICK, ...SERVICE, 'growth'];

const names = process.argv.length > 2 ? process.argv.slice(2) : QUICK;
const unknown = names.filter((name) => !ALL.includes(name));
if (unknown.length > 0) {
  console.error(`No benchmark is called ${unknown.join(' or ')}. There are: ${ALL.join(', ')}.`);
  process.exit(2);
}

const gib = Math.round(totalmem() / 2 ** 30);
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}, ${gib} GiB`);
for (const name of names) {
  console.log(`\n## ${name}`);
  const script = fileURLToPath(new URL(`${name}.js`, import.meta.url));
  if (spawnSync(process.execPath, [script], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
