import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildChecker } from './build-checker.mjs';
import { buildCompiler } from './build-compiler.mjs';
import { buildPage } from './build-page.mjs';
import { buildRuntime } from './build-runtime.mjs';
import { generateSchema } from './generate-schema.mjs';
import { ROOT } from './split.mjs';

await generateSchema();
mkdirSync(join(ROOT, 'dist'), { recursive: true });
for (const { reason } of await Promise.allSettled([buildCompiler(), buildRuntime(), buildChecker(), buildPage()])) {
  if (reason === undefined) continue;
  // esbuild has printed its own errors.
  if (!reason.errors) console.error(reason);
  process.exitCode = 1;
}
