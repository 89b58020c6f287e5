import { onTestFinished } from 'vitest';
import { remove, temporaryFolder } from './harness.js';

/** A private folder that goes when the test ends. The harness cannot hold this: benchmarks load it without vitest. */
export function folder() {
  const path = temporaryFolder();
  onTestFinished(() => remove(path));
  return path;
}
