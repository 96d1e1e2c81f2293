import { str } from '../../../jinja/values/print.ts';
import { Dict, type JinjaValue } from '../../../jinja/values/value.ts';
import type { ModuleOptions, PlayModule } from '../../../playbook/modules/definition.ts';
import { shortModuleName } from '../../../playbook/modules/index.ts';
import { isAtDefault, isLacking, lackingOption, mainName, readOptions } from '../../../playbook/modules/options.ts';
import { optionWords } from '../../../playbook/modules/words.ts';
import type { TaskValues } from '../../../playbook/task-values.ts';
import type { PlayEntry, PlayTask } from '../../../program/playbook.ts';
import { RunError } from '../../../values/errors.ts';
import { reading, type TaskKeywords, Unsupported } from '../basics/keywords.ts';

/** Weakest first: `module_defaults`, options that are computed as a whole, and those that are written. */
export function fillOptions(
  task: PlayTask,
  module: PlayModule,
  keywords: TaskKeywords,
  values: TaskValues,
): ModuleOptions {
  const given = new Map<string, JinjaValue>();
  const take = (name: string, value: JinjaValue): void => void given.set(mainName(module, name) ?? name, value);
  for (const [name, value] of defaultsOf(task.module, keywords)) take(name, value);
  const { computedOptions } = task;
  if (computedOptions)
    for (const [name, value] of reading(computedOptions, () => computed(computedOptions, task, values)))
      take(str(name), value);
  for (const entry of task.options.filter(({ key }) => key !== 'apply' || module.run)) {
    const name = str(values.fill(entry.key) ?? entry.key);
    const value = reading(entry, () => values.fill(entry.data));
    if (value !== undefined) take(name, value);
  }
  for (const [name, value] of given) {
    if (!isLacking(module, name) || isAtDefault(module, name, value)) continue;
    const { message, help } = lackingOption(task.module, name);
    throw new Unsupported(message, help);
  }
  return readOptions(task.module, module, given);
}

/** An inner `module_defaults` replaces what an outer one has for the same module. */
export function defaultsOf(module: string, keywords: TaskKeywords): [string, JinjaValue][] {
  const entries = keywords.tables('module_defaults').flatMap((table) => table.entries());
  const [, defaults] = entries.findLast(([name]) => shortModuleName(str(name)) === module) ?? [];
  return defaults instanceof Dict ? defaults.entries().map(([name, value]) => [str(name), value]) : [];
}

function computed({ data }: PlayEntry, task: PlayTask, values: TaskValues): [JinjaValue, JinjaValue][] {
  const value = values.fill(data) ?? new Dict();
  if (value instanceof Dict) return value.entries();
  const { words, freeForm } = optionWords(task.module, str(value));
  if (freeForm !== undefined) throw new RunError(`the options of \`${task.module}\` must be a table`);
  return words.map(({ key, value }) => [key, value]);
}
