import { itemsOf, type Node, type ScalarNode, type TableNode } from '../../read/node.ts';
import type { StepNode } from '../../schema/nodes.ts';
import type { Place } from '../context.ts';
import { bodyKeys } from './body.ts';
import { enter } from './sequence.ts';

/** Fields of an action that share their name with a step option. */
const NOT_OPTIONS: Record<string, string | undefined> = { checkin: 'hosts', checkout: 'with', environ: 'set' };

/**
 * A step that runs a task, rewritten with the task's action inline. The step's options win over the task's, except that
 * `variables`, `env` and `tags` are merged, and both conditions must hold.
 */
export function withTask(step: StepNode, place: Place): { node: StepNode; inside: Place } {
  const reference = step.fields.task;
  if (!reference || bodyKeys(step).length > 1) return { node: step, inside: place };
  const task = place.lowering.library.use(reference, ['task']);
  const inside = task?.is === 'task' ? enter(task, reference.span, place) : undefined;
  if (task?.is !== 'task' || !task.node || !inside) return { node: { ...step, damaged: true }, inside: place };

  const written = step as unknown as TableNode;
  const merged: TableNode = {
    ...written,
    fields: { name: reference },
    keys: new Map(),
    damaged: step.damaged || task.node.damaged,
  };
  for (const source of task.action === 'set' ? [written] : [task.node, written])
    for (const [key, at] of source.keys) {
      if (key === 'task' || (source === task.node && key === NOT_OPTIONS[task.action])) continue;
      merged.keys.set(key, at);
      merged.fields[key] = mergeOption(key, merged.fields[key], source.fields[key]);
    }
  merged.fields[task.action] = task.node;
  merged.keys.set(task.action, task.at);
  return { node: merged as unknown as StepNode, inside };
}

function mergeOption(key: string, weak: Node | undefined, strong: Node | undefined): Node | undefined {
  if (!weak || !strong) return strong ?? weak;
  if (key === 'tags')
    return { kind: 'list', items: [weak, strong].flatMap((tags) => itemsOf(tags as ScalarNode)), span: strong.span };
  if (key === 'when') return { kind: 'list', items: [strong, weak], span: strong.span };
  if ((key !== 'variables' && key !== 'env') || weak.kind !== 'table' || strong.kind !== 'table') return strong;
  return {
    ...strong,
    fields: Object.assign(Object.create(null), weak.fields, strong.fields),
    keys: new Map([...weak.keys, ...strong.keys]),
  };
}
