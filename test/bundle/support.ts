import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildBundle } from '../../src/bundle/build.ts';
import { compile } from '../../src/compiler/compile.ts';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { project } from '../support/project.ts';

/** Builds a project's first file in this process, into its `away` folder. */
export async function build(files, { prepare, ...options } = {}) {
  const p = project(files);
  prepare?.(p);
  const compiled = await compile(Object.keys(files)[0], { cwd: p.dir, vars: options.vars });
  const output = join(p.away, 'bundle.cjs');
  const bundle = compiled.program && (await buildBundle(compiled, { cwd: p.dir, output, ...options }));
  const said = renderDiagnostics(compiled.diagnostics.list()).replaceAll(p.dir, 'PROJECT');
  return {
    ...p,
    said,
    file: bundle?.path,
    manifest: bundle?.manifest,
    embedded: bundle?.manifest.files.map(({ path }) => path),
    text: bundle && readFileSync(bundle.path, 'utf8'),
    /** Runs the bundle in its own folder, away from its sources. */
    runBundle: (args = [], env = {}) => p.spawn([process.execPath, bundle.path, ...args], { cwd: p.away, env }).done,
  };
}
