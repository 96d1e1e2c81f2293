import type { ListNode, ScalarNode } from '../../../files/documents/node.ts';
import type { Step } from '../../../program/index.ts';
import type { StepNode } from '../../schema/nodes.ts';
import { longForm, rejectIdle } from '../actions/fields.ts';
import { nonEmpty } from '../bindings.ts';
import type { Place } from '../context.ts';
import { enter } from './sequence.ts';
import { lowerStep } from './step.ts';
import { withTask } from './task.ts';

export type StepsNode = ListNode<StepNode | ScalarNode>;

/** A name in a list is a task, or else a sequence; `on-fail = "name"` looks the other way round. */
function asStep(
  item: StepNode | ScalarNode,
  place: Place,
  kinds: ['task', 'sequence'] | ['sequence', 'task'],
): StepNode {
  if (item.kind === 'table') return item;
  const found = place.lowering.library.use(item, kinds);
  return (found ? longForm(found.is, item) : { ...longForm('task', item), fields: {}, damaged: true }) as StepNode;
}

function lowerInOrder(nodes: StepNode[], idPrefix: string, place: Place): Step[] {
  return nodes.map((written, index) => {
    const node = withTask(written, place);
    rejectIdle(node, 'needs', 'a step that is one of the children of a `parallel`', place);
    return lowerStep(node, `${idPrefix}${index + 1}`, place);
  });
}

export const stepsOf = (list: StepsNode | undefined, place: Place): StepNode[] =>
  list?.items.map((item) => asStep(item, place, ['task', 'sequence'])) ?? [];

export const lowerSteps = (list: StepsNode | undefined, idPrefix: string, place: Place): Step[] =>
  lowerInOrder(stepsOf(list, place), idPrefix, place);

/** `on-fail`, `finally`, `else` and `on_retry`. */
export function lowerHandler(
  node: StepsNode | ScalarNode | undefined,
  idPrefix: string,
  outer: Place,
): Step[] | undefined {
  if (!node) return undefined;
  const task = outer.lowering.library.taskWithHandler(node);
  const place = task ? enter(task, node.span, outer) : outer;
  if (!place) return undefined;
  return nonEmpty(
    lowerInOrder(
      node.kind === 'scalar' ? [asStep(node, place, ['sequence', 'task'])] : stepsOf(node, place),
      idPrefix,
      place,
    ),
  );
}
