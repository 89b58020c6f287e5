import { INTERRUPTED } from '../status.js';

/** Under npx one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MS = 500;

/** Aborts at the first Ctrl-C, so that work can be wound up. A second one ends the process. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let first = Infinity;
  process.on('SIGINT', () => {
    if (Date.now() > first + ECHO_MS) process.exit(INTERRUPTED);
    first = Math.min(first, Date.now());
    controller.abort();
  });
  return controller.signal;
}
