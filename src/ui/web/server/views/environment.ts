import { relative, resolve } from 'node:path';
import type { SourcePath } from '../../../../files/source.ts';
import type { Entry, Expr, Program } from '../../../../program/index.ts';
import { sourcePathIn, withEnv } from '../../../../runtime/engine/frame-values.ts';
import { loadEnvFile } from '../../../../runtime/env/load.ts';
import { isSecretEnvName } from '../../../../values/secrets/names.ts';
import { holdsSecret, isSecretName } from '../../../../values/secrets/secret-name.ts';
import { showText } from '../../../../values/show.ts';
import { looksSecret } from '../../../model/scenario/secret-text.ts';
import type { FilledScenario } from '../filled-scenario.ts';
import { sourceOf } from './outline.ts';

export interface EnvironmentEntry {
  name: string;
  /** Absent for one from an env file. */
  value?: Expr;
  origin: string;
  isSecret: boolean;
  /** Throws what a run would meet. */
  read(): string | undefined;
}

/** What the entry point's first step would be given: the env files, the file's `env` over them, and its own over that. */
export async function environmentOf(
  filled: FilledScenario,
  program: Program,
  { body }: Entry,
): Promise<EnvironmentEntry[]> {
  const { scenario, options, rehearsal } = filled;
  const { run, frame } = rehearsal;
  const own = body.action === 'sequence' ? body.env : [];
  const env = run.root.env.enclosed();
  const written = [...program.env, ...own].map((binding): EnvironmentEntry => {
    const { name, value, at } = binding;
    const read = settled(() => {
      if (!own.includes(binding)) return run.root.env.get(name, options.env);
      return withEnv(frame, env, [binding]).env.get(name, options.env);
    });
    return { name, value, origin: at ? sourceOf(scenario, at) : '', isSecret: isSecretName(name), read };
  });
  const weakestFirst = [...(await fromEnvFiles(filled)), ...written];
  return [...new Map(weakestFirst.map((entry) => [entry.name, entry])).values()];
}

/** A file that cannot be read gives one entry, under its own name, that says why. */
async function fromEnvFiles({ program, options, rehearsal: { run } }: FilledScenario): Promise<EnvironmentEntry[]> {
  const entries: EnvironmentEntry[] = [];
  const texts = new Map(Object.entries(options.env));
  const load = async (written: string, locate: () => SourcePath, optional?: boolean): Promise<void> => {
    try {
      const source = locate();
      const origin = relative('', run.files.locate(source));
      for (const [name, text] of await loadEnvFile(run, source, optional, (each) => texts.get(each))) {
        texts.set(name, text);
        const isNamed = isSecretName(name) || holdsSecret(name) || /_KEY$/i.test(name);
        const isSecret = isNamed || isSecretEnvName(name, program.secretEnv) || looksSecret(text);
        entries.push({ name, origin, isSecret, read: () => text });
      }
    } catch (error) {
      entries.push({ name: written, origin: 'an env file', isSecret: false, read: failingWith(error) });
    }
  };
  for (const { file, optional } of program.envFiles)
    await load(showText(file.path), () => sourcePathIn(run.root, file), optional);
  for (const path of options.envFiles ?? []) await load(path, () => ({ path: resolve(options.cwd, path) }));
  return entries;
}

/** Does the work now, since later entries read earlier ones, and gives its value or its fault when asked. */
function settled(work: () => string | undefined): EnvironmentEntry['read'] {
  try {
    const text = work();
    return () => text;
  } catch (error) {
    return failingWith(error);
  }
}

const failingWith = (error: unknown) => (): never => {
  throw error;
};
