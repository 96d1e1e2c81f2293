// What is sure to fail when a task runs, whatever its variables are: its module and its fixed options.
import { entryNamed, fixedValue, isTemplate, textsIn } from '../../../playbook/data.ts';
import type { PlayModule } from '../../../playbook/modules/definition.ts';
import { MODULES, moduleNamed } from '../../../playbook/modules/index.ts';
import * as rules from '../../../playbook/modules/options.ts';
import type { Span } from '../../../program/index.ts';
import type { PlayEntry, PlayTask } from '../../../program/playbook.ts';
import { RunError } from '../../../values/errors.ts';
import { badModuleOption, lackingModule } from '../../diagnostics/catalogue/playbooks.ts';
import type { PlayFinding } from '../findings.ts';
import { moduleAt } from '../read/task.ts';
import { writtenAs } from '../read/written.ts';

/** One that is not `isCertain` depends on what a template gives. */
type ModuleFault = PlayFinding & { isCertain: boolean };

const faultOf = ({ message, help }: RunError, at: Span, isCertain = true): ModuleFault => ({
  message: badModuleOption(message, help),
  at,
  isCertain,
});

export function faultsOfModule(task: PlayTask): ModuleFault[] {
  const module = moduleNamed(task.module);
  if (module) return task.options.flatMap((entry) => faultOfOption(task.module, module, entry) ?? []);
  if (isTemplate(task.module)) {
    const help = 'write a task for each module, with a `when`';
    const message = { ...lackingModule(task.module, []), message: 'scc takes no computed name of a module', help };
    return [{ message, at: moduleAt(task), isCertain: true }];
  }
  // `win_copy` is no misspelling of `copy`.
  const mayBeMeant = /(?:^|\.)win_/.test(task.module) ? [] : Object.keys(MODULES);
  return [{ message: lackingModule(task.module, mayBeMeant), at: moduleAt(task), isCertain: true }];
}

function faultOfOption(name: string, module: PlayModule, entry: PlayEntry): ModuleFault | undefined {
  const { key, data, at } = entry;
  const { keySpan } = writtenAs(entry);
  const option = Object.hasOwn(module.options, key) ? module.options[key] : undefined;
  const value = fixedValue(data);
  if (option) {
    try {
      if (value !== undefined && value !== null)
        rules.convertOption(key === rules.FREE_FORM ? name : key, option, value);
      return undefined;
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      return faultOf(error, at);
    }
  }
  if (module.takesAnyOption || (key === rules.FREE_FORM && module.isFreeForm)) return undefined;
  if (!rules.isLacking(module, key)) {
    const mayBeOmitted = value === undefined && textsIn(data).some((text) => /\bomit\b/.test(text));
    return faultOf(rules.unknownOption(name, module, key), keySpan, !mayBeOmitted);
  }
  if (value !== undefined && rules.isAtDefault(module, key, value)) return undefined;
  const lack = rules.lackingOption(name, key);
  if (value !== undefined) return faultOf(lack, keySpan);
  const help = `it does no harm where it comes to \`omit\`, to nothing or to Ansible's default; otherwise ${lack.help}`;
  return faultOf(new RunError(lack.message, help), keySpan, false);
}

export function missingOptions(task: PlayTask): PlayFinding[] {
  if (task.computedOptions) return [];
  return Object.entries(moduleNamed(task.module)?.options ?? {})
    .filter(([name, { isRequired }]) => isRequired && !entryNamed(task.options, name))
    .map(([name]) => faultOf(rules.missingOption(task.module, name), moduleAt(task)));
}
