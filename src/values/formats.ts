import type { Program } from '../program/index.ts';
import type { Arguments } from './arguments.ts';
import type { Library } from './library.ts';
import type { Value } from './value.ts';

type YamlFormat = typeof import('./yaml.ts');

let library: Library | undefined;
let yaml: YamlFormat | undefined;
let nodeCrypto: typeof import('node:crypto') | undefined;

/** The functions that only the programs which call them carry. */
export const LOADED = new Map<string, (args: Arguments) => Value>();

/** Loads what this program's expressions need beyond the core, so that evaluating them can be synchronous. */
export async function loadFormats(program: Program): Promise<void> {
  if (usesYaml(program)) yaml ??= await import('./yaml.ts');
  if (!callsAnything(program)) return;
  library ??= (await import('./library.ts')).library;
  if (usesFunction(program, /^allot$/)) LOADED.set('allot', (await import('./allot.ts')).allot);
  if (usesFunction(program, /^Python\./))
    for (const [name, run] of Object.entries((await import('./python/index.ts')).PYTHON))
      LOADED.set(`Python.${name}`, run);
  // Node 18 has no global `crypto`.
  const users = 'crypto' in globalThis ? /^sha256$/ : /^(sha256|uuid)$/;
  if (holds(program, (part) => calls(part, users))) nodeCrypto ??= await import('node:crypto');
}

/** Whether an expression, `capture` or `extract` of this program reads or writes YAML. */
export const usesYaml = (program: Program): boolean =>
  holds(program, (part) => part.as === 'yaml' || calls(part, /^((parse|to)Yaml|Python\.data)$/));

export const usesFunction = (program: Program, name: RegExp): boolean => holds(program, (part) => calls(part, name));

export const callsAnything = (program: Program): boolean =>
  holds(program, ({ kind }) => kind === 'call' || kind === 'method');

export function loadedLibrary(): Library {
  if (!library) throw new Error('a function is called before loadFormats()');
  return library;
}

export function yamlFormat(): YamlFormat {
  if (!yaml) throw new Error('YAML is used before loadFormats()');
  return yaml;
}

export const uuid = (): string => (nodeCrypto ?? globalThis.crypto).randomUUID();

export function sha256(bytes: Buffer): string {
  if (!nodeCrypto) throw new Error('sha256 is used before loadFormats()');
  return nodeCrypto.createHash('sha256').update(bytes).digest('hex');
}

type Part = Record<string, unknown>;

const calls = (part: Part, name: RegExp): boolean => part.kind === 'call' && name.test(`${part.name}`);

const holds = (part: unknown, test: (part: Part) => boolean): boolean =>
  typeof part === 'object' &&
  part !== null &&
  (test(part as Part) || Object.values(part).some((child) => holds(child, test)));
