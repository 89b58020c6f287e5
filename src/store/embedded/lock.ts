import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { constants, open } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';

/** The open flag of macOS and the BSDs that takes an exclusive lock. */
const O_EXLOCK = 0x20;

/**
 * Gives the function that unlocks the directory, or null if another process has it. The system holds the
 * lock, so that it never outlives its process, as a file with a process id would.
 */
export async function lockDirectory(realPath: string): Promise<(() => Promise<void>) | null> {
  try {
    if (process.platform !== 'linux' && process.platform !== 'win32') {
      const file = await open(join(realPath, 'lock'), constants.O_CREAT | constants.O_NONBLOCK | O_EXLOCK);
      return () => file.close();
    }
    const name = `qstable-${createHash('sha256').update(realPath).digest('hex')}`;
    // Linux's abstract names are padded to their full length by some versions of Node and not by others.
    const address = process.platform === 'linux' ? `\0${name}`.padEnd(108, '-') : `\\\\.\\pipe\\${name}`;
    const server = createServer((socket) => socket.destroy()).listen(address);
    await once(server.unref(), 'listening');
    return () => new Promise((resolve) => server.close(() => resolve()));
  } catch (error) {
    if (['EADDRINUSE', 'EAGAIN'].includes((error as NodeJS.ErrnoException).code ?? '')) return null;
    throw error;
  }
}
