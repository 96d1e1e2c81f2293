import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildCompiler, writeCodeCaches } from './build-compiler.mjs';
import { buildPage } from './build-page.mjs';
import { buildRuntime } from './build-runtime.mjs';
import { ROOT } from './esbuild.mjs';
import { generateSchema } from './generate-schema.mjs';

await generateSchema();
mkdirSync(join(ROOT, 'dist'), { recursive: true });
const results = await Promise.allSettled([buildCompiler(), buildRuntime(), buildPage()]);
const failures = results.filter(({ status }) => status === 'rejected');
// esbuild has printed its own errors.
for (const { reason } of failures) if (!reason.errors) console.error(reason);
if (failures.length > 0) process.exitCode = 1;
else writeCodeCaches();
