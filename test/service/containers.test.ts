/** `unshare` gives a process what a container would: its own network, process ids and shared memory. */
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readPidFile } from '../../dist/store/embedded/postmaster.js';
import { addBlankCluster } from './blank-cluster.js';
import { folder } from './folder.js';
import { qstable, until } from './harness.js';
import { childrenOf, isRunning, launch, MAIN } from './processes.js';

const APART = ['--net', '--pid', '--ipc', '--fork', '--kill-child', '--mount-proc'];
const canUnshare = spawnSync('unshare', [...APART, 'ip', 'link', 'set', 'lo', 'up']).status === 0;

/** The shell is the container's first process. With `linger` the container outlives the command. */
function inContainer(args, { linger = false } = {}) {
  const script = `ip link set lo up; "$@"; ${linger ? 'sleep 600' : 'exit $?'}`;
  const command = ['sh', '-c', script, 'sh', process.execPath, MAIN, ...args];
  const container = launch('unshare', [...APART, ...command]);
  const stop = async () => {
    const inside = childrenOf(container.pid);
    await container.kill('SIGKILL');
    await until(() => !inside.some(isRunning), 'the end of the container');
  };
  onTestFinished(stop);
  return { ...container, stop };
}

async function expectRefusal(container, message) {
  await container.closed;
  expect(container.output()).toMatch(new RegExp(`^error: ${message}.*\n$`));
  expect(await container.exited).toBe(2);
}

async function directoryWithKey() {
  const dataDir = folder();
  await addBlankCluster(dataDir);
  const { id } = JSON.parse((await qstable(['keys', 'create', '--json', '--data-dir', dataDir])).stdout);
  return { dataDir, id };
}

describe.runIf(canUnshare)('containers that share a data directory', () => {
  test('the second is refused while any process of the first lives, and starts by itself afterwards', async () => {
    const { dataDir, id } = await directoryWithKey();
    const [api, serve, list] = [['api'], ['serve'], ['keys', 'list']].map((words) => [
      ...words,
      '--data-dir',
      dataDir,
    ]);
    const first = inContainer(api, { linger: true });
    await first.prints(/ready at/);
    const postgres = await readPidFile(dataDir);
    await Promise.all([
      expectRefusal(inContainer(serve), 'Another qstable is using .* in another container'),
      expectRefusal(inContainer(list), 'Another qstable is using .* run this command there'),
    ]);

    const [shell] = childrenOf(first.pid);
    const node = childrenOf(shell).find((pid) => readFileSync(`/proc/${pid}/cmdline`).includes(MAIN));
    process.kill(node, 'SIGKILL');
    await until(() => !isRunning(node));
    await expectRefusal(inContainer(serve), 'The Postgres of an earlier qstable is still using');
    expect(await readPidFile(dataDir)).toEqual(postgres);

    await first.stop();
    // In the next container the old process id is somebody else's.
    const pidFile = join(dataDir, 'postgres/postmaster.pid');
    writeFileSync(pidFile, readFileSync(pidFile, 'utf8').replace(/^\d+/, '1'));
    const next = inContainer(list);
    await next.closed;
    expect(next.output()).toContain(id);
  });
});

test('a Postgres that held no lock is not presumed dead, unless the machine has started since', async () => {
  const { dataDir, id } = await directoryWithKey();
  const list = () => qstable(['keys', 'list', '--data-dir', dataDir]);
  const pidFile = join(dataDir, 'postgres/postmaster.pid');
  const leaveBehind = (started) => {
    writeFileSync(join(dataDir, 'postgres/postmaster.opts'), 'postgres "-c" "port=1"\n');
    writeFileSync(pidFile, `4194000\n${dataDir}\n${started}\n1\n`);
  };
  leaveBehind(Math.floor(Date.now() / 1000));
  expect(await list()).toMatchObject({ status: 2, stderr: expect.stringContaining(`delete ${pidFile}.`) });
  rmSync(pidFile);
  expect((await list()).stdout).toContain(id);
  leaveBehind(1);
  expect((await list()).stdout).toContain(id);
});
