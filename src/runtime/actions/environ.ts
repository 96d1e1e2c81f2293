import { nameGlob } from '../../program/glob.ts';
import type { EnvironAction } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import type { ActionContext, Prepare } from '../engine/action-context.ts';
import type { EnvEntries } from '../env/environment.ts';
import { loadEnvFile } from '../env/load.ts';

export const prepare: Prepare<EnvironAction> = ({ save, restore, clear, load = [], set = [] }, context) => ({
  onlySetsValues: true,
  async perform() {
    const { environment, hasUnmadeChanges, values } = context;
    const put = (name: string, value: string): void =>
      environment.change((entries) => entries.set(name, context.noteEnv(name, value)));
    if (save !== undefined) environment.saved.set(save, environment.snapshot());
    if (restore !== undefined) replaceAll(savedAs(restore, context), context);
    if (clear === true) replaceAll(new Map(), context);
    else if (clear) remove(clear, context);
    for (const { file, optional } of load) {
      const entries = await loadEnvFile(context, context.sourcePath(file), optional || hasUnmadeChanges, values.env);
      for (const [name, value] of entries) put(name, value);
    }
    for (const { name, value } of set) put(name, context.text(value));
    return {};
  },
});

function savedAs(name: string, { environment }: ActionContext): EnvEntries {
  const saved = environment.saved.get(name);
  if (!saved) throw new RunError(`no environment was saved as "${name}"`);
  return saved;
}

function replaceAll(replacement: EnvEntries, { environment }: ActionContext): void {
  environment.change((entries) => {
    entries.clear();
    for (const [name, value] of replacement) entries.set(name, value);
  });
}

function remove(globs: string[], { environment, values }: ActionContext): void {
  const patterns = globs.map((glob) => nameGlob(glob));
  const names = values.envNames().filter((name) => patterns.some((pattern) => pattern.test(name)));
  environment.change((entries) => {
    for (const name of names) entries.set(name, undefined);
  });
}
