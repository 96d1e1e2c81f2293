import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { hostCodeForVite } from './scripts/host-code.mjs';
import { LongestFirst } from './test/support/longest-first.ts';

/** They mock a module, the clock or the environment. The rest share their workers, which saves a start for each file. */
const ISOLATED = [
  'test/expressions/*.test.ts',
  'test/connect/host-keys.test.ts',
  'test/flow/soundness.test.ts',
  'test/shell-target/same-*.test.ts',
];

/** They run a second time, with the awk and tar of the BSDs and stand-ins for their base64, sed and stat. */
const WITH_BSD_TOOLS = [
  'test/shell-target/{values,command-line,simple,messages,remote-*}.test.ts',
  'test/transfer/{protocol,whole}.test.ts',
  'test/http/same-exchange.test.ts',
  'test/providers/command.test.ts',
];
const PATH_WITH_BSD_TOOLS = `${join(import.meta.dirname, 'test/support/bsd-tools')}:${process.env.PATH}`;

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
      { plugins, test: { name: 'bsd', include: WITH_BSD_TOOLS, env: { PATH: PATH_WITH_BSD_TOOLS }, ...limits } },
    ],
    globalSetup: ['scripts/generate-schema.mjs', 'test/support/lab/setup.ts'],
    reporters: ['default', './test/support/lab/left-out.ts'],
    sequence: { sequencer: LongestFirst },
    // Most tests wait on servers and shells, so even two cores keep several workers busy.
    maxWorkers: Math.max(4, availableParallelism()),
  },
});
