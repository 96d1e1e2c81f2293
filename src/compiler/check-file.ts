import { type CompileOptions, compile } from './compile.ts';
import type { Diagnostic } from './diagnostics/diagnostics.ts';
import { checkSources } from './payload/check.ts';

/** All that can be said about a scenario without building or running it. */
export async function checkFile(
  file: string,
  options: CompileOptions & { target?: string } = {},
): Promise<Diagnostic[]> {
  const { program, folder, diagnostics } = await compile(file, options);
  if (program) await checkSources(program, { folder, cwd: options.cwd ?? process.cwd() }, diagnostics);
  if (program && options.target !== undefined)
    await (await import('../bundle/build.ts')).checkTarget(program, options.target, diagnostics);
  return diagnostics.list();
}
