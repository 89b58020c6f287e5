// Brings dist/ up to date, and does nothing if it is. npm runs this on install, and again for start, test and pack.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'));

const COMMAND = 'dist/cli/main.js';
const COMPILER_STATE = 'dist/.tsbuildinfo';

/** Hidden files, such as an editor's and this script's own, are neither sources nor outputs. */
function filesIn(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.'))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name)))
    .sort();
}

const isForBrowsers = (path) => ['web', 'verifier'].includes(path.split(sep)[1]);

/** Inputs count by their content. Outputs count too, so that one changed behind our back is made again. */
function fingerprint(inputs, outputs) {
  const hash = createHash('sha256');
  for (const path of inputs.filter(existsSync)) hash.update(`${path}\0`).update(readFileSync(path));
  for (const path of outputs) hash.update(`${path}\0${statSync(path).mtimeMs}\0`);
  return hash.digest('hex');
}

/** Standard output stays free for npm's own, which `npm pack` callers read. */
function runNode(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const runTool = (script, ...args) => runNode(join('node_modules', script), ...args);

function update(name, sources, outputs, build) {
  const stamp = `dist/.${name}-stamp`;
  const inputs = [...sources, 'package.json', 'package-lock.json', 'tsconfig.json', ...filesIn('scripts')];
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint(inputs, outputs())) return;
  rmSync(stamp, { force: true });
  build();
  writeFileSync(stamp, fingerprint(inputs, outputs()));
}

const sources = filesIn('src').filter((path) => !isForBrowsers(path));
const compiled = () => filesIn('dist').filter((path) => !isForBrowsers(path));

/** The compiler neither removes the output of a source that has gone, nor notices a missing one. */
function compile() {
  const expected = new Set(
    sources
      .filter((path) => /(?<!\.d)\.ts$/.test(path))
      .flatMap((path) =>
        ['.js', '.d.ts'].map((ending) => `dist${path.slice('src'.length, -'.ts'.length)}${ending}`),
      ),
  );
  for (const path of compiled()) if (!expected.has(path)) rmSync(path);
  runTool('typescript/bin/tsc', '-p', 'tsconfig.json');
  if (![...expected].every(existsSync)) {
    rmSync(COMPILER_STATE);
    runTool('typescript/bin/tsc', '-p', 'tsconfig.json');
  }
  cpSync('src/store/migrations', 'dist/store/migrations', { recursive: true });
  runNode('scripts/bundle-questions.js');
}

/** Vite's own range. Outside it npm leaves out Vite's binary, and the build would fail with no word of why. */
function checkNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return;
  console.error(`Building qstable needs Node 20.19, or 22.12 or later. This is ${process.version}.`);
  process.exit(1);
}

if (existsSync('node_modules/typescript')) {
  checkNode();
  update('node', sources, compiled, compile);
  update(
    'web',
    [
      ...filesIn('src/web').filter((path) => !path.endsWith('.d.ts')),
      ...filesIn('docs'),
      ...filesIn('examples/templates'),
      'schema.graphql',
    ],
    () => filesIn('dist/web'),
    () => runTool('vite/bin/vite.js', 'build', 'src/web'),
  );
  update(
    'verifier',
    [...['src/verifier', 'src/certificate', 'src/market'].flatMap(filesIn), 'src/web/styles/colours.css'],
    () => filesIn('dist/verifier'),
    () => runNode('src/verifier/build.js'),
  );
  chmodSync(COMMAND, 0o755);
} else if (!existsSync(COMMAND)) {
  console.error('Building qstable needs its development dependencies. Run: npm ci --include=dev');
  process.exitCode = 1;
}
