import { itemsOf } from '../../../files/documents/node.ts';
import type { Step } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { nearest } from '../../../values/nearest.ts';
import { append } from '../../append.ts';
import { inDependencyOrder } from '../../dependency-order.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import type { StepNode } from '../../schema/nodes.ts';
import { nonEmpty } from '../bindings.ts';
import type { Place } from '../context.ts';
import { labelOf } from './label.ts';
import { type StepsNode, stepsOf } from './lists.ts';
import { lowerStep } from './step.ts';
import { withTask } from './task.ts';

interface Branch {
  id: string;
  name?: string;
  node: StepNode;
}

/** The children of a `parallel`. Each is lowered after those that it needs, so that it knows what they set. */
export function lowerBranches(list: StepsNode, idPrefix: string, place: Place): Step[] {
  const branches = stepsOf(list, place).map((written, index): Branch => {
    const node = withTask(written, place);
    return { id: `${idPrefix}${index + 1}`, name: node.fields.name?.text, node };
  });
  const needsOf = needsFinder(branches, list.damaged === true, place);
  const reportCycle = (members: [Branch, ...Branch[]]): void => {
    const labels = [...members, members[0]].map(({ node }) => labelOf(node));
    place.lowering.report(messages.cycle('steps', labels), members[0].node.span);
  };
  const lowered = new Map<Branch, Step>();
  for (const branch of inDependencyOrder(branches, needsOf, reportCycle)) {
    // A need that closes a cycle is dropped, so that later phases see none.
    const needs = needsOf(branch).flatMap((other) => (lowered.has(other) ? other.id : []));
    lowered.set(branch, { ...lowerStep(branch.node, branch.id, place), needs: nonEmpty(needs) });
  }
  return branches.flatMap((branch) => lowered.get(branch) ?? []);
}

function needsFinder(branches: Branch[], isDamaged: boolean, { lowering }: Place): (branch: Branch) => Branch[] {
  const byName = new Map<string, Branch[]>();
  for (const branch of branches) if (branch.name) append(byName, canonicalName(branch.name), branch);
  return (branch) =>
    itemsOf(branch.node.fields.needs).flatMap(({ text, span }) => {
      const found = byName.get(canonicalName(text));
      if (found || isDamaged) return found ?? [];
      const names = branches.flatMap((other) => (other === branch ? [] : (other.name ?? [])));
      lowering.report(messages.unknownReference('sibling step', text, nearest(text, names), names), span);
      return [];
    });
}
