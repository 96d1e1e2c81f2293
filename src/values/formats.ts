import type { Program } from '../program/index.ts';
import { OPTIONAL_FUNCTIONS } from './library.ts';
import { loadedModules } from './optional-modules.ts';

/** The part of `loadFunctions` that is not Jinja. */
export async function loadFormats(program: Program): Promise<void> {
  if (usesYaml(program)) loadedModules.yaml ??= await import('./yaml.ts');
  if (usesToml(program)) loadedModules.toml ??= await import('./toml.ts');
  if (usesDates(program)) loadedModules.dates ??= await import('./dates.ts');
  if (usesAllot(program)) OPTIONAL_FUNCTIONS.set('allot', (await import('./allot.ts')).allot);
  if (usesFunction(program, /^Python\./))
    for (const [name, run] of Object.entries((await import('./python/index.ts')).PYTHON))
      OPTIONAL_FUNCTIONS.set(`Python.${name}`, run);
  // Node 18 has no global `crypto`.
  const users = 'crypto' in globalThis ? /^sha256$/ : /^(sha256|uuid)$/;
  if (usesFunction(program, users)) loadedModules.crypto ??= await import('node:crypto');
}

/** Whether an expression, `capture` or `extract` of this program reads or writes YAML. */
export const usesYaml = (program: Program): boolean =>
  holds(
    program,
    (part) => part.as === 'yaml' || calls(part, /^((parse|to)Yaml|Python\.data)$/) || jinjaReadsYaml(part),
  );

export const usesToml = (program: Program): boolean =>
  holds(program, (part) => part.as === 'toml' || calls(part, /^(parse|to)Toml$/));

export const usesDates = (program: Program): boolean => usesFunction(program, /^(now|strftime)$/);

export const usesAllot = (program: Program): boolean => usesFunction(program, /^allot$/);

export const usesFunction = (program: Program, name: RegExp): boolean => holds(program, (part) => calls(part, name));

type ProgramPart = Record<string, unknown>;

const calls = (part: ProgramPart, name: RegExp): boolean => part.kind === 'call' && name.test(`${part.name}`);

const jinjaReadsYaml = (part: ProgramPart): boolean =>
  calls(part, /^Jinja\./) && holds(part, ({ value }) => typeof value === 'string' && value.includes('from_yaml'));

const holds = (part: unknown, test: (part: ProgramPart) => boolean): boolean =>
  typeof part === 'object' &&
  part !== null &&
  (test(part as ProgramPart) || Object.values(part).some((child) => holds(child, test)));
