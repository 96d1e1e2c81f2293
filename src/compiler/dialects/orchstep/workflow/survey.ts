import { tableAt } from '../../../../files/documents/build.ts';
import type { Node } from '../../../../files/documents/node.ts';
import { canonicalName } from '../../../../program/name.ts';

/** What must be known of all the tasks before any one is translated. */
export interface TaskSurvey {
  /** Names in the `vars` of a task or step. */
  local: Set<string>;
  /** Names of prompts, which become variables. */
  prompts: Set<string>;
  /** The names of each task's steps. */
  steps: Map<string, Set<string>>;
  /** For each call, the names in its `with`. */
  calls: { module?: string; task: string; names: string[] }[];
}

const NO_STEPS = new Set(['args', 'vars', 'with', 'outputs', 'env']);

export const namesIn = (node: Node | undefined): string[] => [...(tableAt(node)?.keys.keys() ?? [])].map(canonicalName);

export function survey(tasks: Map<string, Node>): TaskSurvey {
  const found: TaskSurvey = { local: new Set(), prompts: new Set(), steps: new Map(), calls: [] };
  let names = new Set<string>();
  const visit = (node: Node | undefined): void => {
    if (node?.kind === 'list') node.items.forEach(visit);
    if (node?.kind !== 'table') return;
    const text = (key: string): string | undefined =>
      node.fields[key]?.kind === 'scalar' ? node.fields[key].text : undefined;
    for (const name of namesIn(node.fields.vars)) found.local.add(name);
    if (text('func') === 'prompt') found.prompts.add(canonicalName(text('name') ?? ''));
    names.add(text('name') ?? '');
    const task = text('task');
    if (task) found.calls.push({ module: text('module'), task, names: namesIn(node.fields.with) });
    for (const other of [text('then'), text('else'), text('default')])
      if (other) found.calls.push({ task: other, names: [] });
    for (const [key, child] of Object.entries(node.fields)) if (!NO_STEPS.has(key)) visit(child);
  };
  for (const [task, node] of tasks) {
    names = new Set();
    found.steps.set(task, names);
    visit(node);
  }
  return found;
}
