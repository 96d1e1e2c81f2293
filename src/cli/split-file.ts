import { defaultScenario, lookUpScenario } from '../compiler/find-scenario.ts';
import type { RunArguments } from '../runtime/cli/arguments.ts';

/** A first word that names no file is an entry point of the default scenario, if there is one. */
export function splitFile({ words, flags }: Pick<RunArguments, 'words' | 'flags'>): {
  name: string | undefined;
  words: string[];
} {
  const named = flags['config-path']?.at(-1);
  const [first, ...rest] = words;
  if (named !== undefined || first === undefined) return { name: named, words };
  const isEntry = !/[./]/.test(first) && defaultScenario() !== undefined && !lookUpScenario(first)?.match(/\.\w+$/);
  return isEntry ? { name: undefined, words } : { name: first, words: rest };
}
