import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toFunctionBody } from './commonjs.mjs';
import { licenceOf, packagesIn } from './licences.mjs';
import { ROOT, split } from './split.mjs';

const ENTRY_POINTS = { cli: 'src/cli/main.ts', library: 'src/index.ts' };

/**
 * Writes the command and the library, which share the files of dist/parts and load each when it is first needed. Gives
 * each part's code by its id.
 */
export async function buildCompiler() {
  const chunks = await split(ENTRY_POINTS, {
    target: 'node20',
    external: ['ts-morph', 'ink', 'react', '@modelcontextprotocol/sdk'],
    define: { 'import.meta.dirname': '__dirname', 'import.meta.filename': '__filename', 'import.meta.url': '$url' },
  });
  const files = new Map(chunks.map(({ name }) => [name, `./${name.replace(/js$/, 'cjs')}`]));
  const folder = join(ROOT, 'dist/parts');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const functions = new Map(chunks.map((chunk) => [files.get(chunk.name), toFunction(chunk, files)]));
  for (const [id, code] of functions) writeFileSync(join(folder, id), `module.exports=(${code});\n`);
  copyFileSync(join(ROOT, 'scripts/load-parts.cjs'), join(folder, 'load.cjs'));
  writeFileSync(join(folder, 'packs.json'), '{}');

  const licences = [...new Set(chunks.flatMap(packagesIn))].sort().map(licenceOf);
  const notices = licences.map(({ name, version, text }) => `${name} ${version}\n\n${text}\n`);
  writeFileSync(join(ROOT, 'dist/LICENCES.txt'), notices.join('\n\n'));

  const { exports } = chunks.find(({ entryPoint }) => entryPoint === ENTRY_POINTS.library);
  const library = `import load from './parts/load.cjs';\nexport const { ${exports.join(', ')} } = load('./library.cjs');\n`;
  writeFileSync(join(ROOT, 'dist/index.js'), library);
  const command = "#!/usr/bin/env node\nrequire('./parts/load.cjs')('./cli.cjs');\n";
  writeFileSync(join(ROOT, 'dist/scc.cjs'), command, { mode: 0o755 });
  return functions;
}

/** What load-parts.cjs calls. */
function toFunction(chunk, files) {
  const body = toFunctionBody(chunk.text, chunk.imports, (name) => files.get(name));
  const url = body.includes('$url') ? 'const $url=require("node:url").pathToFileURL(__filename).href;' : '';
  const head = `function(require,$import,__dirname,__filename){"use strict";${url}`;
  if (!chunk.imports.some(({ path }) => path === 'ink')) return `${head}${body}\n}`;
  // Ink has top-level await, so it cannot be required. This part gives a promise, which a dynamic import awaits.
  if (!chunk.entryPoint) throw new Error(`${chunk.name} uses Ink, so it must be reached by a dynamic import alone`);
  return `${head}return import("ink").then(ink=>(function(require){${body}\n})(id=>id==="ink"?ink:require(id)))}`;
}
