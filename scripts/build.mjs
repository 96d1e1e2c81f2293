import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildChecker } from './build-checker.mjs';
import { buildCompiler } from './build-compiler.mjs';
import { buildPage } from './build-page.mjs';
import { buildRuntime } from './build-runtime.mjs';
import { addBytecode } from './bytecode.mjs';
import { generateSchema } from './generate-schema.mjs';
import { ROOT } from './split.mjs';

await generateSchema();
mkdirSync(join(ROOT, 'dist'), { recursive: true });
const results = await Promise.allSettled([buildCompiler(), buildRuntime(), buildChecker(), buildPage()]);
const failures = results.filter(({ status }) => status === 'rejected');
// esbuild has printed its own errors.
for (const { reason } of failures) if (!reason.errors) console.error(reason);
if (failures.length > 0) process.exitCode = 1;
// scc works without its bytecode, so that is no reason to fail an install.
else await addBytecode(results[0].value).catch((error) => console.warn(`scc will start more slowly: ${error.message}`));
