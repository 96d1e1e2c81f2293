import type { Step } from '../../../runtime/program/index.ts';
import { canonicalName } from '../../../runtime/program/name.ts';
import { nearest } from '../../../runtime/values/nearest.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import { itemsOf, type ListNode, type ScalarNode } from '../../read/node.ts';
import type { StepNode } from '../../schema/nodes.ts';
import { longForm, rejectIdle } from '../actions/fields.ts';
import { nonEmpty } from '../bindings.ts';
import type { Place } from '../context.ts';
import { dependencyOrder } from '../order.ts';
import { enter } from './sequence.ts';
import { lowerStep } from './step.ts';
import { withTask } from './task.ts';

type StepsNode = ListNode<StepNode | ScalarNode>;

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

function lowerEach(nodes: StepNode[], idPrefix: string, place: Place): { node: StepNode; step: Step }[] {
  return nodes.map((written, index) => {
    const node = withTask(written, place);
    return { node, step: lowerStep(node, `${idPrefix}${index + 1}`, place) };
  });
}

function lowerInOrder(nodes: StepNode[], idPrefix: string, place: Place): Step[] {
  return lowerEach(nodes, idPrefix, place).map(({ node, step }) => {
    rejectIdle(node, 'needs', 'a step that is one of the children of a `parallel`', place);
    return step;
  });
}

const stepsOf = (list: StepsNode | undefined, place: Place): StepNode[] =>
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

/** The children of a `parallel`, with their `needs` resolved. */
export function lowerBranches(list: StepsNode, idPrefix: string, place: Place): Step[] {
  const { lowering } = place;
  const branches = lowerEach(stepsOf(list, place), idPrefix, place);
  const steps = branches.map(({ step }) => step);
  const byName = new Map<string, Step[]>();
  for (const step of steps)
    if (step.name) byName.set(canonicalName(step.name), [...(byName.get(canonicalName(step.name)) ?? []), step]);
  const needed = new Map<Step, Step[]>();
  for (const { node, step } of branches) {
    const siblings = itemsOf(node.fields.needs).flatMap(({ text, span }) => {
      const found = byName.get(canonicalName(text));
      if (found || list.damaged) return found ?? [];
      const names = steps.flatMap((other) => (other === step ? [] : (other.name ?? [])));
      return lowering.report(messages.unknownReference('sibling step', text, nearest(text, names), names), span) ?? [];
    });
    needed.set(step, siblings);
  }
  const order = dependencyOrder(
    steps,
    (step) => needed.get(step) ?? [],
    (chain) =>
      lowering.report(
        messages.cycle(
          'steps',
          chain.map(({ label }) => label),
        ),
        chain[0].at,
      ),
  );
  // Only edges that point backwards are kept, so that later phases see no cycle.
  const position = new Map(order.map((step, index) => [step, index]));
  const isBefore = (one: Step, other: Step): boolean => (position.get(one) ?? 0) < (position.get(other) ?? 0);
  return steps.map((step) => ({
    ...step,
    needs: nonEmpty(
      needed
        .get(step)
        ?.filter((other) => isBefore(other, step))
        .map(({ id }) => id) ?? [],
    ),
  }));
}
