import { bundle } from './esbuild.mjs';
import { licenceOf } from './licences.mjs';

/** Writes the script and the styles of `scc interpret --web` to dist/web. */
export async function buildPage() {
  const { name, version, text } = licenceOf('node_modules/preact');
  await bundle({
    platform: 'browser',
    entryPoints: { page: 'src/ui/web/page/main.tsx', style: 'src/ui/web/page/styles/index.css' },
    alias: { 'node:vm': './src/ui/web/page/unwatched.ts' },
    outdir: 'dist/web',
    minify: true,
    target: ['chrome123', 'firefox120', 'safari17.5'],
    footer: { js: `/* Holds ${name} ${version}.\n\n${text}\n*/` },
  });
}
