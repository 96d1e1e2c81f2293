import { build } from 'esbuild';
import { hostCodeForEsbuild } from './host-code.mjs';
import { licenceOf } from './licences.mjs';
import { ROOT } from './split.mjs';

/** Writes the script and the styles of `scc interpret --web` to dist/web. */
export async function buildPage() {
  const { name, version, text } = licenceOf('node_modules/preact');
  await build({
    absWorkingDir: ROOT,
    entryPoints: { page: 'src/ui/web/page/main.tsx', style: 'src/ui/web/page/styles/index.css' },
    outdir: 'dist/web',
    bundle: true,
    minify: true,
    plugins: [hostCodeForEsbuild],
    target: ['chrome123', 'firefox120', 'safari17.5'],
    footer: { js: `/* Holds ${name} ${version}.\n\n${text}\n*/` },
    logLevel: 'error',
  });
}
