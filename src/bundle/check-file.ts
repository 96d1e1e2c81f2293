import { type CompileOptions, compile } from '../compiler/compile.ts';
import type { Diagnostic } from '../compiler/diagnostics/diagnostics.ts';
import { checkSources } from '../compiler/payload/check.ts';
import { checkTarget } from './build.ts';

/** All that can be said about a scenario without building or running it. */
export async function checkFile(
  file: string,
  options: CompileOptions & { target?: string } = {},
): Promise<Diagnostic[]> {
  const { program, folder, diagnostics } = await compile(file, options);
  if (program) await checkSources(program, { folder, cwd: options.cwd ?? process.cwd() }, diagnostics);
  if (program && options.target !== undefined) await checkTarget(program, options.target, diagnostics);
  return diagnostics.list();
}
