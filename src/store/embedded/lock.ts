import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, constants, openSync } from 'node:fs';
import { createServer } from 'node:net';
import { SetupError } from '../../service/errors.js';

export interface Lock {
  /** A child process that inherits this holds the lock too, until it ends. Null on Windows. */
  readonly descriptor: number | null;
  release(): void;
}

/** The open flag of macOS and the BSDs that takes an exclusive lock. */
const O_EXLOCK = 0x20;
const FLAGS = constants.O_CREAT | constants.O_RDWR;

/** Node has no flock(2). The lock belongs to the open file, so it stays when the program that took it ends. */
function openWithFlock(path: string): number | null {
  const descriptor = openSync(path, FLAGS, 0o600);
  const { status, error, stderr } = spawnSync('flock', ['-n', '3'], {
    stdio: ['ignore', 'ignore', 'pipe', descriptor],
    env: { PATH: `/usr/bin:/bin:${process.env.PATH ?? ''}` },
    encoding: 'utf8',
  });
  if (status === 0) return descriptor;
  closeSync(descriptor);
  if (status === 1 && !stderr) return null;
  throw new SetupError(
    `Cannot lock ${path} (${error?.message ?? stderr.trim()}). The embedded database needs the program ` +
      'flock, from util-linux, and a file system with locks. Without them, set DATABASE_URL.',
  );
}

async function listenOnPipe(path: string): Promise<Lock> {
  const name = `qstable-${createHash('sha256').update(path).digest('hex')}`;
  const server = createServer((socket) => socket.destroy()).listen(`\\\\.\\pipe\\${name}`);
  await once(server.unref(), 'listening');
  return { descriptor: null, release: () => void server.close() };
}

/**
 * Null if another process has the lock. It is on the file itself, so every container that shares the volume
 * sees it, and the system drops it when its last holder ends, however that happens.
 */
export async function lockFile(realPath: string): Promise<Lock | null> {
  try {
    if (process.platform === 'win32') return await listenOnPipe(realPath);
    const descriptor =
      process.platform === 'linux'
        ? openWithFlock(realPath)
        : openSync(realPath, FLAGS | constants.O_NONBLOCK | O_EXLOCK, 0o600);
    return descriptor === null ? null : { descriptor, release: () => closeSync(descriptor) };
  } catch (error) {
    if (['EADDRINUSE', 'EAGAIN'].includes((error as NodeJS.ErrnoException).code ?? '')) return null;
    throw error;
  }
}
