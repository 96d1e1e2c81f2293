import { tasksOf } from '../playbook/all-tasks.ts';
import { moduleNamed } from '../playbook/modules/index.ts';
import type { Input, Program } from '../program/index.ts';
import { actionName, stepsIn } from '../program/walk.ts';
import type { RunOptions } from '../runtime/options.ts';
import type { Served } from './served.ts';

/** What a tool that only looks may do all the same, and of which nobody has said that it changes nothing. */
export const sideEffectsOf = (inputs: Input[], { program, options }: Served, own: Partial<RunOptions>): string[] => [
  ...inputs.flatMap(({ command, written }) => (command ? `may run the command of the input ${written}` : [])),
  ...(options.acceptNewHostKeys ? ['trusts and keeps the keys of new hosts'] : []),
  ...(own.check && !own.visit && usesPip(program, own.entry) ? ["lets pip run a package's build code"] : []),
];

function usesPip({ playbook, entries }: Program, entry: string | undefined): boolean {
  if (playbook) return tasksOf(playbook).some(({ module }) => moduleNamed(module)?.operations?.includes('pip'));
  return stepsIn(...entries.filter(({ name }) => name === entry)).some(({ body }) => actionName(body) === 'pip');
}
