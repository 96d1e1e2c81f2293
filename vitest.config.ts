import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { hostCodeForVite } from './scripts/host-code.mjs';
import { LongestFirst } from './test/support/longest-first.ts';

/** They mock a module, the clock or the environment. The rest share their workers, which saves a start for each file. */
const ISOLATED = [
  'test/expressions/*.test.ts',
  'test/connect/host-keys.test.ts',
  'test/flow/soundness.test.ts',
  'test/shell-target/same-result.test.ts',
];

const plugins = [hostCodeForVite];
const limits = { testTimeout: 180_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    projects: [
      {
        plugins,
        test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: ISOLATED, isolate: false, ...limits },
      },
      { plugins, test: { name: 'isolated', include: ISOLATED, ...limits } },
    ],
    globalSetup: ['scripts/generate-schema.mjs', 'test/support/lab/setup.ts'],
    reporters: ['default', './test/support/lab/left-out.ts'],
    sequence: { sequencer: LongestFirst },
    // Most tests wait on servers and shells, so even two cores keep several workers busy.
    maxWorkers: Math.max(4, availableParallelism()),
  },
});
