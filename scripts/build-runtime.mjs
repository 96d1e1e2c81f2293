import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileName, toFunctionBody } from './commonjs.mjs';
import { licenceOf, packagesIn } from './licences.mjs';
import { packParts } from './packs.mjs';
import { ROOT, split } from './split.mjs';

const START = 'src/runtime/bundle/start.ts';

/** Writes dist/runtime.json: the minified parts that `scc build` links, and the licences of the code in them. */
export async function buildRuntime() {
  const chunks = await split([START], { target: 'node18', minify: true });
  chunks.sort((a, b) => Number(b.entryPoint === START) - Number(a.entryPoint === START));
  const ids = new Map(chunks.map(({ name }, id) => [name, id]));
  const importsOf = (chunk, kind) => [
    ...new Set(
      chunk.imports.filter((used) => !used.external && used.kind === kind).map(({ path }) => ids.get(fileName(path))),
    ),
  ];
  const parts = chunks.map((chunk) => ({
    source: chunk.entryPoint?.replace(/^src\//, '').replace(/^node_modules\/((?:@[^/]+\/)?[^/]+).*/, '$1'),
    needs: importsOf(chunk, 'import-statement'),
    loads: importsOf(chunk, 'dynamic-import'),
    packages: packagesIn(chunk),
    code: toFunctionBody(chunk.text, chunk.imports, (name) => ids.get(name)),
  }));
  const folders = new Set(parts.flatMap(({ packages }) => packages));
  const licences = Object.fromEntries([...folders].map((folder) => [folder, licenceOf(folder)]));
  const graph = parts.map(({ code, ...part }) => part);
  writeFileSync(
    join(ROOT, 'dist/runtime.json'),
    JSON.stringify({ parts: graph, packs: await packParts(parts), licences }),
  );
}
