// Writes dist/runtime.json: the code that `scc build` puts in a Node bundle, where there is no esbuild to call.
//
// esbuild first splits the runtime into chunks, at each `import()`. Chunks that are always carried together are then
// bundled into one part, in CommonJS. A part exports each chunk that another part uses, and asks for
// such a chunk as `require("./PART/CHUNK")`, which templates/node/entry.cjs answers.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { bundle, bundleSources, importCode, ROOT } from './esbuild.mjs';
import { licenceOf, packagesIn } from './licences.mjs';

const START = 'runtime/bundle/start.ts';
const OPTIONAL_TABLE = 'src/bundle/node/optional-parts.ts';

const CHUNK_IMPORT = /\bimport\("(\.\/[\w.-]+\.js)"\)/g;

const NAMED_IMPORT = /\bimport\s*\{([^{}]*)\}\s*from\s*"\.\/([\w.-]+\.js)"/g;

const BARE_IMPORT = /\bimport\s*"\.\/([\w.-]+\.js)";/g;

/** After a shared chunk's name, it stands for those of its exports that other parts import. */
const ASKED_FOR = '?asked-for';

/** Node prints the line of a syntax error, which for a damaged bundle should not fill the screen. */
const MINIFIED = { target: 'node18', minify: true, lineLimit: 500, write: false };

export async function buildRuntime() {
  const { OPTIONAL_PARTS } = await importCode(await bundleSources(OPTIONAL_TABLE));
  const chunks = await splitRuntime();
  const groups = groupChunks(chunks, Object.keys(OPTIONAL_PARTS));
  dropBareImports(groups);
  const parts = await Promise.all(
    groups.map(async (group) => ({
      neededBy: group.neededBy,
      packages: [...new Set(group.chunks.flatMap(({ inputs }) => packagesIn(inputs)))],
      code: await bundlePart(group, groups, chunks),
    })),
  );
  const folders = new Set(parts.flatMap(({ packages }) => packages));
  const licences = Object.fromEntries([...folders].map((folder) => [folder, licenceOf(folder)]));
  writeFileSync(join(ROOT, 'dist/runtime.json'), JSON.stringify({ parts, licences }));
}

/** The runtime as ES modules. The first is the one that starts it. */
async function splitRuntime() {
  const { outputFiles, metafile } = await bundle({
    ...MINIFIED,
    entryPoints: [`src/${START}`],
    outdir: 'chunks',
    splitting: true,
    format: 'esm',
  });
  const chunks = Object.entries(metafile.outputs).map(([path, { entryPoint, imports, exports, inputs }]) => ({
    name: basename(path),
    source: entryPoint?.replace(/^src\//, ''),
    imports: imports.filter(({ external }) => !external),
    exports,
    inputs,
    code: outputFiles.find((file) => basename(file.path) === basename(path)).text,
  }));
  for (const link of chunks.flatMap(({ imports }) => imports))
    link.chunk = chunks.find(({ name }) => name === basename(link.path));
  return chunks.sort((a, b) => Number(b.source === START) - Number(a.source === START));
}

/** Groups the chunks by the optional modules that need them. The first group, which none needs, is in every bundle. */
function groupChunks(chunks, optional) {
  const reachedFrom = (source) => {
    const first = chunks.find((chunk) => chunk.source === source);
    if (!first) throw new Error(`${OPTIONAL_TABLE} names ${source}, which the runtime does not load by import()`);
    const reached = new Set([first]);
    for (const { imports } of reached) {
      for (const { kind, chunk } of imports)
        if (kind !== 'dynamic-import' || !optional.includes(chunk.source)) reached.add(chunk);
    }
    return reached;
  };
  const always = reachedFrom(START);
  const reached = new Map(optional.map((source) => [source, reachedFrom(source)]));
  const groups = new Map();
  for (const chunk of chunks) {
    const neededBy = always.has(chunk) ? [] : optional.filter((source) => reached.get(source).has(chunk));
    if (!groups.has(neededBy.join())) groups.set(neededBy.join(), { neededBy, chunks: [] });
    groups.get(neededBy.join()).chunks.push(chunk);
  }
  return [...groups.values()];
}

/**
 * esbuild makes a chunk import all that it reaches, in case loading one does something. No source of ours is loaded for
 * that, and the first part would have to export each such chunk whole.
 */
function dropBareImports([always, ...others]) {
  const names = new Set(always.chunks.map(({ name }) => name));
  for (const chunk of others.flatMap(({ chunks }) => chunks)) {
    const dropped = new Set([...chunk.code.matchAll(BARE_IMPORT)].flatMap(([, name]) => (names.has(name) ? name : [])));
    chunk.code = chunk.code.replace(BARE_IMPORT, (whole, name) => (dropped.has(name) ? '' : whole));
    chunk.imports = chunk.imports.filter((link) => link.kind === 'dynamic-import' || !dropped.has(link.chunk.name));
  }
}

/** With `__esModule`, the part that asks for the chunk finds its default export. */
const exportChunk = (id, { name, exports, source }) =>
  exports.includes('default')
    ? `import * as all_${id} from './${name}'; export const ${id} = Object.assign(all_${id}, { __esModule: true });`
    : `export * as ${id} from './${name}${source ? '' : ASKED_FOR}';`;

function namesImported(name, importers) {
  const lists = importers.flatMap(({ code, imports }) => {
    if (!imports.some(({ chunk }) => chunk.name === name)) return [];
    const named = [...code.matchAll(NAMED_IMPORT)].filter((match) => match[2] === name);
    const isBare = [...code.matchAll(BARE_IMPORT)].some((match) => match[1] === name);
    if (named.length === 0 && !isBare) throw new Error(`esbuild has written an import of ${name} in an unknown form`);
    return named.map(([, list]) => list);
  });
  return [...new Set(lists.flatMap((list) => list.split(',').map((item) => item.trim().split(/\s/)[0])))];
}

async function bundlePart(group, groups, chunks) {
  const idOf = (chunk) => `c${chunks.indexOf(chunk)}`;
  const others = chunks.filter((chunk) => !group.chunks.includes(chunk));
  const usedByOthers = new Set([chunks[0], ...others.flatMap(({ imports }) => imports.map(({ chunk }) => chunk))]);
  const contents = group.chunks
    .filter((chunk) => usedByOthers.has(chunk))
    .map((chunk) => exportChunk(idOf(chunk), chunk))
    .join('\n');
  const chunkAt = (path) => chunks.find(({ name }) => name === basename(path));
  const nameOf = (chunk) => `./${groups.findIndex((each) => each.chunks.includes(chunk))}/${idOf(chunk)}`;
  // What esbuild makes of an `import()` of another part is twice as long as this.
  const lazily = (code) =>
    code.replace(CHUNK_IMPORT, (whole, path) =>
      group.chunks.includes(chunkAt(path)) ? whole : `(async () => require("${nameOf(chunkAt(path))}"))()`,
    );
  const fromChunks = (bundler) => {
    bundler.onResolve({ filter: /^/ }, ({ path }) => {
      if (path.endsWith(ASKED_FOR)) {
        const name = basename(path, ASKED_FOR);
        const code = `export { ${namesImported(name, others).join()} } from './${name}';`;
        return { path, namespace: 'chunk', pluginData: { code } };
      }
      const chunk = path.endsWith('.js') && chunkAt(path);
      if (!chunk) return { path, external: true };
      return group.chunks.includes(chunk)
        ? { path: chunk.name, namespace: 'chunk', pluginData: chunk }
        : { path: nameOf(chunk), external: true };
    });
    bundler.onLoad({ filter: /^/, namespace: 'chunk' }, ({ pluginData }) => ({ contents: lazily(pluginData.code) }));
  };
  const { outputFiles } = await bundle({
    ...MINIFIED,
    stdin: { contents },
    banner: { js: '"use strict";' },
    format: 'cjs',
    // For Node, esbuild would list every export a second time, for the sake of an `import` that never comes.
    platform: 'neutral',
    supported: { 'dynamic-import': false },
    plugins: [{ name: 'from-chunks', setup: fromChunks }],
  });
  return outputFiles[0].text;
}
