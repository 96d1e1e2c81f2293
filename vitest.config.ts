import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['scripts/generate-schema.mjs', 'test/support/lab/setup.ts'],
    reporters: ['default', './test/support/lab/left-out.ts'],
    // Most tests wait on servers and shells, so even two cores keep several workers busy.
    maxWorkers: Math.max(4, availableParallelism()),
    testTimeout: 180_000,
    hookTimeout: 120_000,
  },
});
