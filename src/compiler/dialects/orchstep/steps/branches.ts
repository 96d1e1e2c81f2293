import { takeField } from '../../../read/build.ts';
import { entriesOf, type Node, type TableNode } from '../../../read/node.ts';
import { copyOf } from '../../../resolve/merge.ts';
import { condition } from '../../go-template/condition.ts';
import { bareExpression, valueIn } from '../../go-template/document.ts';
import { translateScript } from '../../go-template/javascript/index.ts';
import { render } from '../../go-template/render.ts';
import { orRefuse } from '../../go-template/scope.ts';
import { type Code, MISSING } from '../../go-template/values/code.ts';
import type { DraftTable } from '../../kit/native.ts';
import { type Place, scopeOf } from '../place.ts';
import type { Step } from './body.ts';
import { asUncertain } from './records.ts';
import { branch } from './step.ts';

export type Arm = [test: Code, at: Node, steps: DraftTable[]];

export function withoutKeys(table: TableNode, keys: string[]): TableNode {
  const rest = copyOf(table);
  for (const key of keys) takeField(rest, key);
  return rest;
}

/** A branch that is only `then` or `steps` is those steps. */
export function armSteps(node: Node | undefined, place: Place): DraftTable[] {
  const [only, other] = node?.kind === 'table' ? entriesOf(node) : [];
  return asUncertain(place, () => branch(only && !other && /^(then|steps)$/.test(only.key) ? only.node : node, place));
}

export const ifElseChain = (arms: Arm[], last: DraftTable[]): DraftTable[] =>
  arms.reduceRight(
    (rest, [test, { span }, steps]) => [
      { when: bareExpression(test, span), steps, else: rest.length > 0 ? rest : undefined },
    ],
    last,
  );

/** `elif` and `else`, as the steps of our `else`. */
export function alternatives({ fields, place, at }: Step): DraftTable[] {
  if (!fields.get('if') && (fields.get('elif') ?? fields.get('else')))
    place.translation.error('`elif` and `else` need an `if`', 'add `if` to this step', at);
  const arms = fields.items('elif').flatMap((node): Arm[] => {
    const test = node.kind === 'table' ? node.fields.if : undefined;
    if (node.kind !== 'table' || test?.kind !== 'scalar')
      return place.translation.error('each `elif` needs an `if`', 'add `if`, or make it the `else`', node.span) ?? [];
    return [[condition(test, scopeOf(place)), test, armSteps(withoutKeys(node, ['if']), place)]];
  });
  return ifElseChain(arms, armSteps(fields.get('else'), place));
}

/** A template, or else JavaScript if it starts with one of the names in scope. */
export function valueOrExpression(node: Node, place: Place): Code {
  const scope = scopeOf(place);
  if (node.kind !== 'scalar' || !/^\s*(vars|steps|env|loop)\.[^{]*$/.test(node.text)) return valueIn(node, scope);
  return orRefuse(scope, node.span, () => translateScript(node, render(node, scope), scope)) ?? MISSING;
}
