import { expect } from 'vitest';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { check } from '../../src/index.ts';
import { project } from '../support/project.ts';

/** Another tool's file must do the same in each of these. */
export const WAYS = ['interpret', 'node', 'converted to YAML', 'converted to TOML'];

/** Runs the first file one way. A converted file takes only native flags. The result has the project as `scenario`. */
export async function runDialect(way, files, args = [], options = {}) {
  const scenario = project(files);
  await options.before?.(scenario);
  if (!way.startsWith('converted')) return { ...(await scenario.run(way, args, options)), scenario };
  const converted = `converted/native.${way.endsWith('TOML') ? 'toml' : 'yaml'}`;
  const conversion = await scenario.scc(['convert', Object.keys(files)[0], '-o', converted]);
  expect(conversion.code, conversion.stderr).toBe(0);
  return { ...(await scenario.scc(['interpret', converted, ...(options.build ?? []), ...args], options)), scenario };
}

/** The rendered diagnostics of the first file, found in this process. */
export async function diagnose(files, options = {}) {
  const { diagnostics } = await check(Object.keys(files)[0], { cwd: project(files).dir, ...options });
  return renderDiagnostics(diagnostics);
}
