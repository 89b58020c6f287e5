/** A small disk in memory, which a test can fill. Mounting it needs Linux and root. */
import { spawnSync } from 'node:child_process';
import { rmdirSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './processes.js';

/** Null where nothing may be mounted. */
export function mountDisk(megabytes) {
  const path = temporaryFolder();
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', `size=${megabytes}m`, 'tmpfs', path]).status !== 0) {
    rmdirSync(path);
    return null;
  }
  const filler = join(path, 'filler');
  const resize = (size) => spawnSync('mount', ['-o', `remount,size=${size}m`, path]);
  const unmount = () => {
    process.off('exit', unmount);
    spawnSync('umount', ['--lazy', path]);
    rmdirSync(path);
  };
  process.on('exit', unmount);
  return {
    path,
    fill() {
      // Shrinking the disk first saves writing much.
      const { blocks, bfree, bsize } = statfsSync(path);
      resize(Math.ceil(((blocks - bfree) * bsize) / 2 ** 20) + 20);
      try {
        for (const block = Buffer.alloc(2 ** 22); ;) writeFileSync(filler, block, { flag: 'a' });
      } catch (error) {
        if (error.code !== 'ENOSPC') throw error;
      }
    },
    clear() {
      rmSync(filler, { force: true });
      resize(megabytes);
    },
    unmount,
  };
}
