const BAR_WIDTH = 24;
const ERASE_LINE = '\r\x1b[K';

let shown = '';

/** Draws one line on standard error, if that is a terminal. Without a fraction it has no bar. */
export function showProgress(label: string, fraction?: number): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  let line = `${label}...`;
  if (fraction !== undefined) {
    const bar = '#'.repeat(Math.floor(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    line = `[${bar}] ${String(Math.floor(fraction * 100)).padStart(3)}% ${label}`;
  }
  // A line that wraps cannot be erased.
  line = line.slice(0, (process.stderr.columns || 80) - 1);
  if (line !== shown) process.stderr.write(ERASE_LINE + line);
  shown = line;
}

export function clearProgress(): void {
  if (shown) process.stderr.write(ERASE_LINE);
  shown = '';
}
