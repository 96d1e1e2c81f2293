import { entriesOf, type Node, type ScalarNode, type TableNode } from '../../../../files/documents/node.ts';
import { textIn, valueIn } from '../../go-template/document.ts';
import { translateScript } from '../../go-template/javascript/index.ts';
import { render } from '../../go-template/render.ts';
import { orRefuse } from '../../go-template/scope.ts';
import { type GoValue, MISSING } from '../../go-template/values/value.ts';
import type { Draft } from '../../kit/native.ts';
import type { WorkflowPlace } from './place.ts';
import { scopeOf } from './scope.ts';

/** A count or a duration. */
export const quantity = (node: ScalarNode | undefined, place: WorkflowPlace): Draft =>
  node && textIn(node, scopeOf(place));

export const envOf = (table: TableNode | undefined, place: WorkflowPlace): Map<string, Draft> =>
  new Map(
    entriesOf(table).map(({ key, node }) => [
      key,
      node.kind !== 'scalar' ? node : node.value === null ? '' : (textIn(node, scopeOf(place)) ?? ''),
    ]),
  );

/** A template, or else JavaScript if it starts with one of the names in scope. */
export function valueOrExpression(node: Node, place: WorkflowPlace): GoValue {
  const scope = scopeOf(place);
  if (node.kind !== 'scalar' || !/^\s*(vars|steps|env|loop)\.[^{]*$/.test(node.text)) return valueIn(node, scope);
  return orRefuse(scope, node.span, () => translateScript(node, render(node, scope), scope)) ?? MISSING;
}
