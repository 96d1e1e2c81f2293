import type { Program } from '../program/index.ts';
import { loadFormats, usesFunction } from '../values/formats.ts';
import { OPTIONAL_FUNCTIONS } from '../values/library.ts';

export const usesJinja = (program: Program): boolean => usesFunction(program, /^Jinja\./);

/** Loads what this program's expressions need beyond the core, so that evaluating them can be synchronous. */
export async function loadFunctions(program: Program): Promise<void> {
  await loadFormats(program);
  if (!usesJinja(program)) return;
  for (const [name, run] of Object.entries((await import('./render.ts')).JINJA))
    OPTIONAL_FUNCTIONS.set(`Jinja.${name}`, run);
}
