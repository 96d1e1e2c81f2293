import { join } from 'node:path';
import { build } from 'esbuild';
import { hostCodeForEsbuild } from './host-code.mjs';

export const ROOT = join(import.meta.dirname, '..');

/** ssh2 tries to require these native add-ons, and does without them. */
export const NATIVE_ADD_ONS = ['cpu-features', '*.node'];

/** Runs esbuild with the options that every part of the build shares. */
export const bundle = ({ plugins = [], ...options }) =>
  build({
    absWorkingDir: ROOT,
    bundle: true,
    platform: 'node',
    external: NATIVE_ADD_ONS,
    // The same libraries as ES modules that need nothing of Node, and from which unused code can be dropped.
    alias: { yaml: './node_modules/yaml/browser/index.js', fflate: 'fflate/browser' },
    plugins: [...plugins, hostCodeForEsbuild],
    preserveSymlinks: true,
    // Licences are shipped in full, apart from the code.
    legalComments: 'none',
    metafile: true,
    logLevel: 'error',
    ...options,
  });

/** One ES module with all that these source files export, for a build script to import. */
export async function bundleSources(...paths) {
  const contents = paths.map((path) => `export * from './${path}';`).join('');
  const { outputFiles } = await bundle({
    stdin: { contents, resolveDir: ROOT },
    format: 'esm',
    plugins: [withoutLazyImports],
    write: false,
  });
  return outputFiles[0].text;
}

export const importCode = (code) => import(`data:text/javascript;base64,${Buffer.from(code).toString('base64')}`);

const withoutLazyImports = {
  name: 'without-lazy-imports',
  setup(bundler) {
    bundler.onResolve({ filter: /^/ }, ({ kind }) => (kind === 'dynamic-import' ? { external: true } : undefined));
  },
};
