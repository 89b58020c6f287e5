import { spawn } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, vi } from 'vitest';
import { caseNamed } from '../markets.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/cli/main.js');
export const EXAMPLE = join(ROOT, 'examples/mentoring.json');

/** Z3 takes a while to start, so tests that are about something else leave the proof to the checker. */
export const NO_Z3 = ['--z3', 'never'];

const outcomeOf = (status, seen) => ({
  status,
  ...seen,
  get json() {
    return JSON.parse(seen.stdout);
  },
});

/** Runs the built program as main.js does, without the cost of a process. One at a time: it borrows this one. */
async function runHere(folder, args) {
  const require = createRequire(MAIN);
  const seen = { stdout: '', stderr: '' };
  const spies = Object.keys(seen).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text, done) => {
      seen[name] += text;
      done?.();
      return true;
    }),
  );
  const home = process.cwd();
  process.chdir(folder);
  try {
    await require('./program.js').buildProgram(args[0]).parseAsync(args, { from: 'user' });
    return outcomeOf(process.exitCode, seen);
  } catch (error) {
    return outcomeOf(await require('./failure.js').reportFailure(error, false), seen);
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}

/** A temporary folder in which to run the built command. Call it at the top of a test file. */
export function workbench() {
  const folder = mkdtempSync(join(tmpdir(), 'qstable-cli-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);

  /** Starts any program here. `result` settles when it has ended and all its output is in. */
  function start(program, args, { input = '', env = {} } = {}) {
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('QSTABLE_'));
    const child = spawn(program, args, { cwd: folder, env: { ...Object.fromEntries(inherited), ...env } });
    const seen = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (seen[name] += text));
    child.stdin.on('error', () => {}).end(input);
    const result = new Promise((resolve, reject) => {
      child.on('error', reject).on('close', (status) => resolve(outcomeOf(status, seen)));
    });
    return { child, seen, result };
  }

  const write = (name, content) => {
    writeFileSync(path(name), typeof content === 'string' ? content : JSON.stringify(content));
    return name;
  };

  return {
    path,
    start,
    write,
    read: (name) => readFileSync(path(name), 'utf8'),
    writeCase: (name) => write(`${name}.json`, caseNamed(name).market),
    qstable: (...args) => start(process.execPath, [MAIN, ...args.flat().map(String)]).result,
    inProcess: (...args) => runHere(folder, args.flat().map(String)),

    /** Runs the command from the compiler's output, and lists every script that any of its threads loaded. */
    async traced(...args) {
      const coverage = mkdtempSync(path('coverage-'));
      const env = { NODE_V8_COVERAGE: coverage };
      const { status } = await start(process.execPath, [join(ROOT, 'dist/cli/run.js'), ...args.flat()], {
        env,
      }).result;
      const reports = readdirSync(coverage).map((name) =>
        JSON.parse(readFileSync(join(coverage, name), 'utf8')),
      );
      return { status, loaded: reports.flatMap(({ result }) => result.map(({ url }) => url)) };
    },

    /** A copy of the built product, without its bundled commands, to tamper with. Gives a function that runs its command. */
    copyOfProduct(name, tamper) {
      const filter = (file) => !file.includes('bundled-');
      cpSync(join(ROOT, 'dist'), path(`${name}/dist`), { recursive: true, filter });
      cpSync(join(ROOT, 'package.json'), path(`${name}/package.json`));
      symlinkSync(join(ROOT, 'node_modules'), path(`${name}/node_modules`));
      tamper(path(`${name}/dist`));
      return (...args) => start(process.execPath, [path(`${name}/dist/cli/main.js`), ...args.flat()]).result;
    },
  };
}

/** A case's answers at one quota. */
export const expected = (name, quota) => caseNamed(name).quotas.find((each) => each.quota === quota);

export const byPairs = (matchings) =>
  matchings.toSorted((a, b) => JSON.stringify(a.pairs).localeCompare(JSON.stringify(b.pairs)));
