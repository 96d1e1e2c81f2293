import { mergeByKey, mergeByName } from '../../../files/documents/merge.ts';
import { itemsOf, type Node, type ScalarNode, type TableNode } from '../../../files/documents/node.ts';
import { isOperationName, OPERATIONS } from '../../../operations/all.ts';
import type { StepNode } from '../../schema/nodes.ts';
import { isActionName } from '../actions/index.ts';
import type { Place } from '../context.ts';
import { bodyKeys } from './body.ts';

/** Fields of an action that share their name with a step option. */
const NOT_OPTIONS: Record<string, string | undefined> = {
  checkin: 'hosts',
  checkout: 'with',
  prompt: 'read_only',
  sftp_copy: 'sudo',
  sftp_fetch: 'sudo',
  write: 'sudo',
};

/** In a task, the action's own field wins over a step option or another action of the same name. */
function isOwnField(action: string, key: string): boolean {
  if (isActionName(key)) return true;
  if (isOperationName(action)) return key === 'sudo' || Object.hasOwn(OPERATIONS[action].fields, key);
  return key === NOT_OPTIONS[action];
}

/**
 * A step that runs a task, rewritten with the task's action inline. The step's options win over the task's, except that
 * `variables`, `env` and `tags` are merged, and both conditions must hold.
 */
export function withTask(step: StepNode, place: Place): StepNode {
  const reference = step.fields.task;
  if (!reference || bodyKeys(step).length > 1) return step;
  const task = place.lowering.library.use(reference, ['task']);
  if (task?.is !== 'task' || !task.node) return { ...step, damaged: true };

  const written = step as unknown as TableNode;
  const merged: TableNode = {
    ...written,
    fields: { name: reference },
    keys: new Map(),
    damaged: step.damaged || task.node.damaged,
  };
  for (const source of task.action === 'set' ? [written] : [task.node, written])
    for (const [key, at] of source.keys) {
      if (key === 'task' || (source === task.node && isOwnField(task.action, key))) continue;
      merged.keys.set(key, at);
      merged.fields[key] = mergeOption(key, merged.fields[key], source.fields[key]);
    }
  merged.fields[task.action] = task.node;
  merged.keys.set(task.action, task.at);
  return merged as unknown as StepNode;
}

function mergeOption(key: string, weak: Node | undefined, strong: Node | undefined): Node | undefined {
  if (!weak || !strong) return strong ?? weak;
  if (key === 'tags')
    return { kind: 'list', items: [weak, strong].flatMap((tags) => itemsOf(tags as ScalarNode)), span: strong.span };
  if (key === 'when') return { kind: 'list', items: [strong, weak], span: strong.span };
  if ((key !== 'variables' && key !== 'env') || weak.kind !== 'table' || strong.kind !== 'table') return strong;
  return (key === 'env' ? mergeByKey : mergeByName)(weak, strong);
}
