import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const SLOW = /test\/(service|web|api|store|worker|released)\//;
const IN_PROCESS = 'test/{certificate,market,smt,solver}/**/*.test.ts';

/** A slow file that starts last leaves the other cores idle. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).toSorted((a, b) => SLOW.test(b.moduleId) - SLOW.test(a.moduleId));
  }
}

export default defineConfig({
  // Without the alias graphql loads twice, once as CommonJS, and Yoga masks every error as foreign.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    projects: [
      // These start no server and stub nothing, so files can share a process, its modules and its Z3.
      { extends: true, test: { name: 'shared', include: [IN_PROCESS], isolate: false } },
      { extends: true, test: { name: 'alone', include: ['test/**/*.test.ts'], exclude: [IN_PROCESS] } },
    ],
    setupFiles: ['test/seed.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 3,
    sequence: { sequencer: SlowFirst },
  },
});
