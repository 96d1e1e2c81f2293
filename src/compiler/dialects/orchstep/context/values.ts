import { makeTable, setField, tableAt } from '../../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode, type TableNode } from '../../../../files/documents/node.ts';
import { textIn, textNode, valueIn } from '../../go-template/document.ts';
import { translateScript } from '../../go-template/javascript/index.ts';
import { render } from '../../go-template/render.ts';
import { orRefuse } from '../../go-template/scope.ts';
import { type GoValue, MISSING } from '../../go-template/values/value.ts';
import type { Draft } from '../../kit/native.ts';
import type { OrchstepWorkflow } from '../workflow/load.ts';
import { mentions } from '../workflow/survey.ts';
import type { WorkflowPlace } from './place.ts';
import { scopeOf } from './scope.ts';
import { requiredEnv } from './secrets.ts';

/** A count or a duration. */
export const quantity = (node: ScalarNode | undefined, place: WorkflowPlace): Draft =>
  node && textIn(node, scopeOf(place));

export const envOf = (table: TableNode | undefined, place: WorkflowPlace): Map<string, Draft> =>
  new Map(entriesOf(table).map(({ key, node }) => [key, envValue(key, node, place)]));

function envValue(name: string, node: Node, place: WorkflowPlace): Draft {
  if (node.kind !== 'scalar') return node;
  if (node.text === '<required>') return textNode(requiredEnv(name, place, { at: node.span }), node.span);
  return node.value === null ? '' : (textIn(node, scopeOf(place)) ?? '');
}

/** The `env` at the top of a workflow. Each task sets that of a module, and what reads a secret, which only a task can. */
export function workflowEnv({ fields, imported }: OrchstepWorkflow): { ofFile: TableNode; ofTasks: TableNode } {
  const [ofFile, ofTasks] = [makeTable(fields.table.span), makeTable(fields.table.span)];
  for (const { key, node, keySpan } of entriesOf(tableAt(fields.get('env'))))
    setField(imported || mentions(node, /\{\{.*\bsecrets\./s) ? ofTasks : ofFile, key, node, keySpan);
  return { ofFile, ofTasks };
}

/** A template, or else JavaScript if it starts with one of the names in scope. */
export function valueOrExpression(node: Node, place: WorkflowPlace): GoValue {
  const scope = scopeOf(place);
  if (node.kind !== 'scalar' || !/^\s*(vars|steps|env|loop)\.[^{]*$/.test(node.text)) return valueIn(node, scope);
  return orRefuse(scope, node.span, () => translateScript(node, render(node, scope), scope)) ?? MISSING;
}
