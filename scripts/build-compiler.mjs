import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toFunctionBody } from './commonjs.mjs';
import { licenceOf, packagesIn } from './licences.mjs';
import { ROOT, split } from './split.mjs';

const ENTRY_POINTS = { cli: 'src/cli/main.ts', library: 'src/index.ts' };

/** Writes the command and the library, which share the files of dist/parts and load each when it is first needed. */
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
  for (const chunk of chunks) writeFileSync(join(folder, files.get(chunk.name)), toModule(chunk, files));

  const licences = [...new Set(chunks.flatMap(packagesIn))].sort().map(licenceOf);
  const notices = licences.map(({ name, version, text }) => `${name} ${version}\n\n${text}\n`);
  writeFileSync(join(ROOT, 'dist/LICENCES.txt'), notices.join('\n\n'));

  const { exports } = chunks.find(({ entryPoint }) => entryPoint === ENTRY_POINTS.library);
  const library = `import library from './parts/library.cjs';\nexport const { ${exports.join(', ')} } = library;\n`;
  writeFileSync(join(ROOT, 'dist/index.js'), library);
  writeFileSync(join(ROOT, 'dist/scc.cjs'), "#!/usr/bin/env node\nrequire('./parts/cli.cjs');\n", { mode: 0o755 });
}

function toModule(chunk, files) {
  const body = toFunctionBody(chunk.text, chunk.imports, (name) => files.get(name));
  const url = body.includes('$url') ? 'const $url=require("node:url").pathToFileURL(__filename).href;' : '';
  const load = 'async id=>require(id)';
  if (!chunk.imports.some(({ path }) => path === 'ink'))
    return `${url}module.exports=(function($import){${body}\n})(${load})??{};\n`;
  // Ink has top-level await, so it cannot be required. This part exports a promise, which a dynamic import awaits.
  if (!chunk.entryPoint) throw new Error(`${chunk.name} uses Ink, so it must be reached by a dynamic import alone`);
  const withInk = 'id=>id==="ink"?ink:require(id)';
  return `${url}module.exports=import("ink").then(ink=>(function($import,require){${body}\n})(${load},${withInk}));\n`;
}
