import { join } from 'node:path';
import { expect } from 'vitest';
import { convert } from '../../src/compiler/convert/index.ts';
import { Diagnostics } from '../../src/compiler/diagnostics/diagnostics.ts';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { toPlain } from '../../src/files/documents/build.ts';
import { parseText } from '../../src/files/documents/parse.ts';
import { build, check } from '../../src/index.ts';
import { project } from '../support/project.ts';

/** Another tool's file must do the same in each of these. A converted file takes only native flags. */
export const WAYS = ['interpret', 'node', 'converted'];

/**
 * Runs the first file one way. The result has the project as `scenario`, and `again` runs the same with other arguments.
 * A bundle is built in this process, which is far cheaper than the binary; its warnings lead `stderr`.
 */
export async function runDialect(way, files, args = [], options = {}) {
  const scenario = project(files);
  await options.before?.(scenario);
  const [original] = Object.keys(files);
  const { argv, warnings = '' } =
    way === 'interpret'
      ? { argv: await scenario.command(way) }
      : await bundle(scenario, way === 'converted' ? await converted(scenario, original) : original);
  const again = (words, settings = options) => scenario.spawn([...argv, ...words], settings).done;
  const run = await again(args);
  return { ...run, stderr: warnings + run.stderr, scenario, again };
}

async function bundle(scenario, file) {
  const { ok, path, diagnostics } = await build(file, { cwd: scenario.dir, output: join(scenario.away, 'bundle.cjs') });
  const warnings = renderDiagnostics(diagnostics);
  expect(ok, warnings).toBe(true);
  return { argv: [process.execPath, path], warnings };
}

/** Converts into another folder. Both formats must hold the same data, so running one of them is enough. */
async function converted(scenario, file) {
  const data = [];
  for (const to of ['toml', 'yaml']) {
    const { text, diagnostics } = await convert(scenario.path(file), { to, destination: scenario.path('converted') });
    expect(text, renderDiagnostics(diagnostics.list())).toBeDefined();
    scenario.write(`converted/native.${to}`, text);
    const plain = toPlain(await parseText(text, to, file, new Diagnostics()));
    // TOML has no null of its own.
    data.push(JSON.stringify(plain).replaceAll('"${{ null }}"', 'null'));
  }
  expect(JSON.parse(data[0])).toEqual(JSON.parse(data[1]));
  return 'converted/native.yaml';
}

/** The rendered diagnostics of the first file, found in this process. */
export async function diagnose(files, options = {}) {
  const { diagnostics } = await check(Object.keys(files)[0], { cwd: project(files).dir, ...options });
  return renderDiagnostics(diagnostics);
}
