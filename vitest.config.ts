import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['scripts/generate-schema.mjs', 'test/support/lab/setup.ts'],
    reporters: ['default', './test/support/lab/left-out.ts'],
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
