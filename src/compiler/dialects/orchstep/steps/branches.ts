import { takeField } from '../../../../files/documents/build.ts';
import { copyOf } from '../../../../files/documents/merge.ts';
import { entriesOf, type Node, type TableNode } from '../../../../files/documents/node.ts';
import { condition } from '../../go-template/condition.ts';
import { conditionNode } from '../../go-template/document.ts';
import type { GoValue } from '../../go-template/values/value.ts';
import type { DraftTable } from '../../kit/native.ts';
import type { WorkflowPlace } from '../context/place.ts';
import { asUncertain } from '../context/records.ts';
import { scopeOf } from '../context/scope.ts';
import type { WorkflowStep } from '../context/step.ts';
import { branch } from './step.ts';

export type ConditionalBranch = [test: GoValue, at: Node, steps: DraftTable[]];

export function withoutKeys(table: TableNode, keys: string[]): TableNode {
  const rest = copyOf(table);
  for (const key of keys) takeField(rest, key);
  return rest;
}

/** A branch that is only `then` or `steps` is those steps. */
export function armSteps(node: Node | undefined, place: WorkflowPlace): DraftTable[] {
  const [only, other] = node?.kind === 'table' ? entriesOf(node) : [];
  return asUncertain(place, () => branch(only && !other && /^(then|steps)$/.test(only.key) ? only.node : node, place));
}

export const ifElseChain = (arms: ConditionalBranch[], last: DraftTable[]): DraftTable[] =>
  arms.reduceRight(
    (rest, [test, { span }, steps]) => [
      { when: conditionNode(test, span), steps, else: rest.length > 0 ? rest : undefined },
    ],
    last,
  );

/** `elif` and `else`, as the steps of our `else`. */
export function alternatives({ fields, place, at }: WorkflowStep): DraftTable[] {
  if (!fields.get('if') && (fields.get('elif') ?? fields.get('else')))
    place.translation.error('`elif` and `else` need an `if`', 'add `if` to this step', at);
  const arms = fields.items('elif').flatMap((node): ConditionalBranch[] => {
    const test = node.kind === 'table' ? node.fields.if : undefined;
    if (node.kind !== 'table' || test?.kind !== 'scalar')
      return place.translation.error('each `elif` needs an `if`', 'add `if`, or make it the `else`', node.span) ?? [];
    return [[condition(test, scopeOf(place)), test, armSteps(withoutKeys(node, ['if']), place)]];
  });
  return ifElseChain(arms, armSteps(fields.get('else'), place));
}
