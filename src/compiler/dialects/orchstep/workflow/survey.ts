import { tableAt } from '../../../../files/documents/build.ts';
import { type Node, scalarsWithin } from '../../../../files/documents/node.ts';
import { canonicalName } from '../../../../program/name.ts';

/** What must be known of all the tasks before any one is translated. */
export interface TaskSurvey {
  /** Names in the `vars` of a task or step. */
  local: Set<string>;
  /** Names of prompts, which become variables. */
  prompts: Set<string>;
  /** The variables that each task's transforms assign to. */
  assigned: Map<string, Set<string>>;
  /** The names of each task's steps. */
  steps: Map<string, Set<string>>;
  /** For each call, the names in its `with`. */
  calls: { module?: string; task: string; names: string[] }[];
}

const NO_STEPS = new Set(['args', 'vars', 'with', 'outputs', 'env']);

export const namesIn = (node: Node | undefined): string[] => [...(tableAt(node)?.keys.keys() ?? [])].map(canonicalName);

export const textAt = (node: Node | undefined, key: string): string | undefined => {
  const field = tableAt(node)?.fields[key];
  return field?.kind === 'scalar' ? field.text : undefined;
};

/** Whether any text in the node matches. */
export const mentions = (node: Node | undefined, pattern: RegExp): boolean =>
  scalarsWithin(node).some(({ text }) => pattern.test(text));

/** The fields of `vars` or `spec` that JavaScript code assigns to, or changes in place. */
export function assignedFields(owner: 'vars' | 'spec', code: string): string[] {
  const change = String.raw`\s*[-+*/]?=(?![=>])|\+\+|--|\.push\(`;
  const assignment = new RegExp(String.raw`(?<![\w$.])${owner}\.(\w+)(?:\.\w+|\[[^\]\n]*\])*(?:${change})`, 'g');
  return [...new Set([...code.matchAll(assignment)].flatMap(([, name]) => name ?? []))];
}

/** `task: MODULE.TASK` is short for `module` and `task`, unless a task has that whole name. */
export function callTarget(
  module: string | undefined,
  task: string,
  tasks: Map<string, Node>,
): { module?: string; task: string } {
  const [, alias, exported] = (module || tasks.has(task) ? null : /^([\w-]+)\.(.+)$/.exec(task)) ?? [];
  return exported ? { module: alias, task: exported } : { module, task };
}

export function survey(tasks: Map<string, Node>): TaskSurvey {
  const found: TaskSurvey = { local: new Set(), prompts: new Set(), assigned: new Map(), steps: new Map(), calls: [] };
  let [names, assigned] = [new Set<string>(), new Set<string>()];
  const visit = (node: Node | undefined): void => {
    if (node?.kind === 'list') node.items.forEach(visit);
    if (node?.kind !== 'table') return;
    const text = (key: string): string | undefined => textAt(node, key);
    for (const name of namesIn(node.fields.vars)) found.local.add(name);
    if (text('func') === 'prompt') found.prompts.add(canonicalName(text('name') ?? ''));
    if (text('func') === 'transform') {
      const code = textAt(node.fields.args, 'script') ?? textAt(node.fields.args, 'code') ?? text('do') ?? '';
      for (const name of assignedFields('vars', code)) assigned.add(name);
    }
    names.add(text('name') ?? '');
    const task = text('task');
    if (task) found.calls.push({ ...callTarget(text('module'), task, tasks), names: namesIn(node.fields.with) });
    for (const other of [text('then'), text('else'), text('default')])
      if (other) found.calls.push({ task: other, names: [] });
    for (const [key, child] of Object.entries(node.fields)) if (!NO_STEPS.has(key)) visit(child);
  };
  for (const [task, node] of tasks) {
    [names, assigned] = [new Set(), new Set()];
    found.assigned.set(task, assigned);
    found.steps.set(task, names);
    visit(node);
  }
  return found;
}
