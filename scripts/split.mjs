import { join } from 'node:path';
import { build } from 'esbuild';
import { fileName } from './commonjs.mjs';

export const ROOT = join(import.meta.dirname, '..');

/** ssh2 works without its native add-ons, and scc has no use for its server, key maker and HTTP agents. */
const slimSsh2 = {
  name: 'slim-ssh2',
  setup(bundler) {
    const filter = /^cpu-features$|sshcrypto\.node$|^\.\/(server|keygen|http-agents)\.js$/;
    bundler.onResolve({ filter }, ({ path, importer }) => {
      if (!importer.includes('node_modules/ssh2/')) return undefined;
      return { path: path.endsWith('.js') ? 'unused' : 'native', namespace: 'left-out' };
    });
    bundler.onLoad({ filter: /^/, namespace: 'left-out' }, ({ path }) => ({
      contents: path === 'native' ? 'module.exports = null; throw new Error()' : 'module.exports = {}',
    }));
  },
};

/** Bundles the entry points into chunks, split at each dynamic import. */
export async function split(entryPoints, options) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints,
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    minifyWhitespace: true,
    legalComments: 'none',
    preserveSymlinks: true,
    // The same library as ES modules, from which unused code can be dropped.
    alias: { yaml: './node_modules/yaml/browser/index.js' },
    plugins: [slimSsh2],
    metafile: true,
    write: false,
    logLevel: 'error',
    ...options,
  });
  const texts = new Map(outputFiles.map(({ path, text }) => [fileName(path), text]));
  return Object.entries(metafile.outputs).map(([path, output]) => ({
    ...output,
    name: fileName(path),
    text: texts.get(fileName(path)),
  }));
}
