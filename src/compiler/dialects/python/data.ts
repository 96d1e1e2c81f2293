import { makeList, makeTable, setField, withYesOrNo } from '../../read/build.ts';
import { entriesOf, type Node, type ScalarNode } from '../../read/node.ts';

/** The same data, with each scalar changed. */
export function mapScalars(node: Node, change: (scalar: ScalarNode) => Node): Node {
  if (node.kind === 'scalar') return change(node);
  if (node.kind === 'list')
    return makeList(
      node.items.map((item) => mapScalars(item, change)),
      node.span,
    );
  const table = makeTable(node.span);
  for (const entry of entriesOf(node)) setField(table, entry.key, mapScalars(entry.node, change), entry.keySpan);
  return table;
}

/** Python's usual YAML reader takes a bare `yes` or `no` for a boolean. */
export const withOlderBooleans = (node: Node): Node =>
  mapScalars(node, (scalar) => {
    const { value } = withYesOrNo(scalar);
    return typeof value === 'boolean' ? { ...scalar, value, text: `${value}` } : scalar;
  });
