import { join } from 'node:path';
import { build } from 'esbuild';
import { fileName } from './commonjs.mjs';
import { hostCodeForEsbuild } from './host-code.mjs';
import { slimSsh2 } from './slim-ssh2.mjs';

export const ROOT = join(import.meta.dirname, '..');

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
    plugins: [slimSsh2, hostCodeForEsbuild],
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
