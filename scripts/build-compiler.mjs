// Writes the command and the library, with every package that they use, so that installing scc fetches nothing.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { version as esbuildVersion } from 'esbuild';
import { bundle, NATIVE_ADD_ONS, ROOT } from './esbuild.mjs';
import { licenceOf, packagesIn } from './licences.mjs';

const dist = (path) => join(ROOT, 'dist', path);

/** Names are kept, for the stack that `-l debug` shows. */
const COMPACT = { target: 'node20', minifyWhitespace: true, minifySyntax: true, lineLimit: 500 };

/** The libraries that only one command needs, and the file that each goes to. */
const APART = { 'src/mcp/sdk.ts': 'mcp-sdk.cjs', 'src/lsp/sdk.ts': 'lsp-sdk.cjs' };

const ENTRY = `
  export * from './src/index.ts';
  export { main } from './src/cli/main.ts';
  export { runCommand } from './src/cli/commands.ts';`;
const COMMAND = "#!/usr/bin/env node\nrequire('./lib/load.cjs').load('scc.cjs').main(process.argv.slice(2));\n";
const LIBRARY = "import { load } from './lib/load.cjs';\nexport const { build, check, interpret } = load('scc.cjs');\n";

export async function buildCompiler() {
  for (const name of ['scc.cjs', 'typescript.cjs']) rmSync(dist(`lib/${name}.cache`), { force: true });
  const [typescriptLicence, ...bundles] = await Promise.all([
    bundleTypeScript(),
    bundleScc(),
    ...Object.entries(APART).map(([source, name]) => bundleApart(source, name)),
    bundleTerminalViews(),
  ]);
  for (const name of ['load.cjs', 'inject.cjs']) copyFileSync(join(ROOT, 'scripts', name), dist(`lib/${name}`));
  keepCompressed('postject.cjs', readFileSync(createRequire(import.meta.url).resolve('postject')));
  writeFileSync(dist('scc.cjs'), COMMAND, { mode: 0o755 });
  writeFileSync(dist('index.js'), LIBRARY);

  const outputs = bundles.flatMap(({ metafile }) => Object.values(metafile.outputs));
  const folders = new Set([...outputs.flatMap(({ inputs }) => packagesIn(inputs)), 'node_modules/postject']);
  const licences = [...[...folders].sort().map(licenceOf), typescriptLicence];
  writeFileSync(
    dist('LICENCES.txt'),
    licences.map(({ name, version, text }) => `${name} ${version}\n\n${text}\n`).join('\n\n'),
  );
}

/** Needs all of dist/. scc works without the caches, so a failure here is no reason to fail an install. */
export function writeCodeCaches() {
  try {
    execFileSync(process.execPath, [join(ROOT, 'scripts/warm-up.cjs')], {
      stdio: 'pipe',
      env: { PATH: process.env.PATH },
    });
  } catch (error) {
    console.warn(`scc will start more slowly: ${error.message}`);
  }
}

const bundleScc = () =>
  bundle({
    ...COMPACT,
    stdin: { contents: ENTRY, resolveDir: ROOT },
    outfile: dist('lib/scc.cjs'),
    format: 'cjs',
    banner: { js: "'use strict';" },
    supported: { 'dynamic-import': false },
    plugins: [librariesApart],
    define: { 'import.meta.dirname': '__dirname' },
  });

const librariesApart = {
  name: 'libraries-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /\/sdk\.ts$/ }, ({ resolveDir, path }) => {
      const name = APART[relative(ROOT, join(resolveDir, path))];
      return name && { path: `./${name}`, external: true };
    });
  },
};

async function bundleApart(source, name) {
  const bundled = await bundle({
    ...COMPACT,
    entryPoints: [source],
    format: 'cjs',
    supported: { 'dynamic-import': false },
    write: false,
  });
  keepCompressed(name, bundled.outputFiles[0].contents);
  return bundled;
}

/** An ES module of its own, because Ink has top-level await. */
const bundleTerminalViews = () =>
  bundle({
    ...COMPACT,
    entryPoints: ['src/ui/terminal/views/mount.tsx'],
    outfile: dist('lib/terminal-views.mjs'),
    format: 'esm',
    banner: { js: 'const require = process.getBuiltinModule;' },
    // Ink imports this only for React's developer tools.
    external: [...NATIVE_ADD_ONS, './devtools.js'],
    define: { 'process.env.NODE_ENV': '"production"' },
  });

/** For a large library that is seldom used. Compressing takes a while, so an earlier build's file is kept. */
function keepCompressed(name, source) {
  const kept = dist(`lib/${name}.br`);
  // The loader would prefer a plain file.
  rmSync(dist(`lib/${name}`), { force: true });
  if (existsSync(kept) && brotliDecompressSync(readFileSync(kept)).equals(source)) return;
  const params = { [constants.BROTLI_PARAM_QUALITY]: 9, [constants.BROTLI_PARAM_LGWIN]: 24 };
  mkdirSync(dist('lib'), { recursive: true });
  writeFileSync(kept, brotliCompressSync(source, { params }));
}

/** ts-morph's copy of TypeScript, minified. That takes seconds, so an earlier build's is kept. Gives its licence. */
async function bundleTypeScript() {
  const fromTsMorph = createRequire(createRequire(import.meta.url).resolve('ts-morph'));
  const source = fromTsMorph.resolve('@ts-morph/common/dist/typescript.js');
  const { version } = fromTsMorph('@ts-morph/common/package.json');
  const outfile = dist('lib/typescript.cjs');
  const heading = `// typescript.js of @ts-morph/common ${version}, minified by esbuild ${esbuildVersion}`;
  if (!existsSync(outfile) || !readFileSync(outfile, 'latin1').startsWith(`${heading}\n`)) {
    await bundle({
      ...COMPACT,
      minify: true,
      entryPoints: [source],
      outfile,
      banner: { js: heading },
      packages: 'external',
    });
  }
  const [notice] = /\/\*!.*?\*\//s.exec(readFileSync(source, 'latin1'));
  return {
    name: 'TypeScript, from @ts-morph/common',
    version,
    text: `${notice}\n\n${licenceOf('node_modules/typescript').text}`,
  };
}
