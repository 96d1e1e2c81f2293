import { nameGlob } from '../../program/glob.ts';
import type { EnvironAction } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import type { EnvEntries } from '../env/environment.ts';
import { loadEnvFile } from '../env/load.ts';
import type { ActionContext, Prepare } from './context.ts';

export const prepare: Prepare<EnvironAction> = ({ save, restore, clear, load = [], set = [] }, context) => ({
  harmless: true,
  async perform() {
    const { env, run } = context.frame;
    const put = (name: string, value: string): void =>
      env.change((entries) => entries.set(name, run.noteEnv(name, value)));
    if (save !== undefined) env.saved.set(save, env.snapshot());
    if (restore !== undefined) replaceAll(savedAs(restore, context), context);
    if (clear === true) replaceAll(new Map(), context);
    else if (clear) remove(clear, context);
    for (const { file, optional } of load) {
      // A step that the dry run left out might have made the file.
      const entries = await loadEnvFile(run, context.sourcePath(file), optional || run.hasPlanned, context.values.env);
      for (const [name, value] of entries) put(name, value);
    }
    for (const { name, value } of set) put(name, context.text(value));
    return {};
  },
});

function savedAs(name: string, { frame }: ActionContext): EnvEntries {
  const saved = frame.env.saved.get(name);
  if (!saved) throw new RunError(`no environment was saved as "${name}"`);
  return saved;
}

function replaceAll(replacement: EnvEntries, { frame }: ActionContext): void {
  frame.env.change((entries) => {
    entries.clear();
    for (const [name, value] of replacement) entries.set(name, value);
  });
}

function remove(globs: string[], { frame, values }: ActionContext): void {
  const patterns = globs.map((glob) => nameGlob(glob));
  const names = values.envNames().filter((name) => patterns.some((pattern) => pattern.test(name)));
  frame.env.change((entries) => {
    for (const name of names) entries.set(name, undefined);
  });
}
