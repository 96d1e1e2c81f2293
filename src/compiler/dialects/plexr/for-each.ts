import { tableAt } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode } from '../../../files/documents/node.ts';
import { canonicalName } from '../../../program/name.ts';
import { conditionNode, draftOf, valueIn } from '../go-template/document.ts';
import { asList } from '../go-template/values/convert.ts';
import { variableOf } from '../go-template/values/value.ts';
import { Fields } from '../kit/fields.ts';
import type { Draft, DraftTable } from '../kit/native.ts';
import { linesOf } from './outputs.ts';
import type { PlanLocals, PlexrPlan } from './plan.ts';

/** `{ items, var }` is one list. Any other table names several, and `as` may rename them. */
export function forEach(
  node: Node | undefined,
  plan: PlexrPlan,
  outer: PlanLocals,
): { loop?: DraftTable; locals: PlanLocals } {
  if (!node) return { locals: outer };
  const locals = { ...outer };
  const listFor = (name: string, source: Node): Draft => {
    const value = valueIn(source, plan.scope(outer));
    const list = value.kind === 'text' ? linesOf(value) : value.kind === 'table' ? value : asList(value);
    locals[canonicalName(name)] = variableOf(name, list.item ?? { kind: 'any' });
    return list.items ? draftOf(list, source.span) : conditionNode(list, source.span);
  };
  if (node.kind !== 'table' || node.keys.has('items')) {
    const fields =
      node.kind === 'table' ? new Fields(node, '`for_each`', ['items', 'var'], plan.context.diagnostics) : undefined;
    const name = fields?.scalar('var')?.text ?? 'item';
    return {
      loop: { for_each: listFor(name, fields?.get('items') ?? node), as: name === 'item' ? undefined : name },
      locals,
    };
  }
  const renamed = new Map(entriesOf(tableAt(node, 'as')).map(({ key, node }) => [(node as ScalarNode).text, key]));
  const axes = entriesOf(node).filter(({ key }) => key !== 'as');
  for (const [list, name] of renamed)
    if (!node.keys.has(list))
      plan.error(
        `\`${name}\` stands for \`${list}\`, which is no list of this loop`,
        `the lists are ${axes.map(({ key }) => key).join(', ')}`,
        node.keys.get('as') ?? node.span,
      );
  const matrix = new Map(
    axes.map(({ key, node }) => [renamed.get(key) ?? key, listFor(renamed.get(key) ?? key, node)]),
  );
  return { loop: { matrix }, locals };
}
