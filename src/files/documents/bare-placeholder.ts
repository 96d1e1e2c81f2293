import type { TableNode } from './node.ts';

/** The name in a `{name}` that YAML has read as a table of one key without a value. */
export function barePlaceholderIn(table: TableNode): string | undefined {
  if (table.keys.size !== 1) return undefined;
  const [key = ''] = table.keys.keys();
  const isBare = table.span.length === key.length + 2 && table.keys.get(key)?.column === table.span.column + 1;
  return isBare ? key : undefined;
}
