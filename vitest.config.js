import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Without the alias graphql loads twice, once as CommonJS, and Yoga masks every error as foreign.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/seed.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 3,
  },
});
