import type { Program } from '../program/index.ts';
import { type Compilation, type CompileOptions, compile } from './compile.ts';
import { emitModule, loadProgram } from './emit/node/module.ts';

/** Compiles for a run in this process. The program comes from the very module that a bundle would hold. */
export async function compileToRun(
  file: string,
  options: CompileOptions,
): Promise<Compilation & { checked?: Program }> {
  const compilation = await compile(file, { ...options, runsInPlace: true });
  const program: Program | undefined = compilation.program && loadProgram(emitModule(compilation.program));
  return { ...compilation, program, checked: compilation.program };
}
