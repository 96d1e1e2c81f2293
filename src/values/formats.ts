import type { Program } from '../program/index.ts';
import { OPTIONAL_FUNCTIONS } from './library.ts';
import { loadedModules } from './optional-modules.ts';

/** Loads what this program's expressions need beyond the core, so that evaluating them can be synchronous. */
export async function loadFormats(program: Program): Promise<void> {
  if (usesYaml(program)) loadedModules.yaml ??= await import('./yaml.ts');
  if (usesToml(program)) loadedModules.toml ??= await import('./toml.ts');
  if (usesFunction(program, /^Python\./))
    for (const [name, run] of Object.entries((await import('./python/index.ts')).PYTHON))
      OPTIONAL_FUNCTIONS.set(`Python.${name}`, run);
  // Node 18 has no global `crypto`.
  const users = 'crypto' in globalThis ? /^sha256$/ : /^(sha256|uuid)$/;
  if (usesFunction(program, users)) loadedModules.crypto ??= await import('node:crypto');
}

/** Whether an expression, `capture` or `extract` of this program reads or writes YAML. */
export const usesYaml = (program: Program): boolean =>
  holds(program, (part) => part.as === 'yaml' || calls(part, /^((parse|to)Yaml|Python\.data)$/));

export const usesToml = (program: Program): boolean =>
  holds(program, (part) => part.as === 'toml' || calls(part, /^(parse|to)Toml$/));

export const usesFunction = (program: Program, name: RegExp): boolean => holds(program, (part) => calls(part, name));

type ProgramPart = Record<string, unknown>;

const calls = (part: ProgramPart, name: RegExp): boolean => part.kind === 'call' && name.test(`${part.name}`);

const holds = (part: unknown, test: (part: ProgramPart) => boolean): boolean =>
  typeof part === 'object' &&
  part !== null &&
  (test(part as ProgramPart) || Object.values(part).some((child) => holds(child, test)));
