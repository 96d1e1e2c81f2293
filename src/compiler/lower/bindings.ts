import { entriesOf, type Node, type ScalarNode, type TableEntry, type TableNode } from '../../files/documents/node.ts';
import type { Binding, Expr, Span } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { inDependencyOrder } from '../dependency-order.ts';
import * as messages from '../diagnostics/catalogue/steps.ts';
import { NAME } from '../expressions/placeholders.ts';
import { variablesRead } from '../program-queries.ts';
import type { Place } from './context.ts';
import { nameAt } from './imported-names.ts';
import { lowerData, lowerText } from './values.ts';

export type TableOf<Value> = TableNode<{ [key: string]: Value | undefined }>;

export function checkVariableName(written: string, at: Span, place: Place): void {
  if (!NAME.test(written))
    place.lowering.report(messages.badName('a variable', written, 'letters, digits, _ and -'), at);
}

export function variableName(written: string, at: Span, place: Place): string {
  checkVariableName(written, at, place);
  return nameAt(written, at, place);
}

export const canonicalKeys = (table: { keys: Map<string, Span> } | undefined): string[] =>
  [...(table?.keys.keys() ?? [])].map(canonicalName);

/** The variables that a table of a step or a sequence declares. */
export const declaredNames = (table: { keys: Map<string, Span> } | undefined, place: Place): string[] =>
  [...(table?.keys ?? [])].map(([written, at]) => nameAt(written, at, place));

/** A table's entries under their canonical names. */
export function namedEntries<Value>(
  table: TableOf<Value> | undefined,
  place: Place,
): (TableEntry<Value> & { name: string })[] {
  const seen = new Set<string>();
  return entriesOf(table).flatMap((entry) => {
    const name = variableName(entry.key, entry.keySpan, place);
    if (seen.has(name))
      return place.lowering.report(messages.duplicateName('a variable', entry.key), entry.keySpan) ?? [];
    seen.add(name);
    return [{ ...entry, name }];
  });
}

/** Variables that may refer to each other in any order. One that names itself reads the outer value. */
export function lowerVariables(table: TableOf<Node> | undefined, place: Place): Binding[] {
  const bindings = namedEntries(table, place).map(({ name, keySpan, node }) => ({
    name,
    value: lowerData(node, place),
    at: keySpan,
  }));
  const byName = new Map(bindings.map((binding) => [binding.name, binding]));
  return inDependencyOrder(
    bindings,
    ({ name, value }) => variablesRead(value).flatMap((read) => (read === name ? [] : (byName.get(read) ?? []))),
    (members) => {
      const names = members.map(({ name }) => name);
      place.lowering.report(messages.cycle('variables', [...names, members[0].name]), members[0].at);
      for (const name of names) place.lowering.refused.add(name);
    },
  );
}

export const lowerTextTable = (table: TableOf<ScalarNode> | undefined, place: Place): Binding[] =>
  entriesOf(table).map(
    ({ key, keySpan, node }): Binding => ({ name: key, value: lowerText(node, place), at: keySpan }),
  );

/** True, or absent: a Program leaves out what is false by default. */
export const flagOf = (node: ScalarNode | undefined): true | undefined => node?.value === true || undefined;

export const nonEmpty = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

export const maybeText = (node: ScalarNode | undefined, place: Place): Expr | undefined =>
  node && lowerText(node, place);
