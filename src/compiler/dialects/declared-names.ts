import { entriesOf, type Node } from '../../files/documents/node.ts';
import { canonicalName } from '../../program/name.ts';

/** Tables whose keys are variables, and fields whose values are. */
const DECLARING_TABLES = new Set(['variables', 'required', 'defined', 'inputs', 'set', 'matrix', 'extract']);
const DECLARING_FIELDS = new Set(['capture', 'as', 'variable']);

/** Every name that a native document may declare, in any scope. `key` is the one that the node stands under. */
export function declaredNames(node: Node, key = ''): string[] {
  if (node.kind === 'scalar') return DECLARING_FIELDS.has(key) ? [canonicalName(node.text)] : [];
  if (node.kind === 'list') return node.items.flatMap((item) => declaredNames(item, key));
  return entriesOf(node).flatMap((entry) => [
    ...(DECLARING_TABLES.has(key) ? [canonicalName(entry.key)] : []),
    ...declaredNames(entry.node, key === 'capture' ? key : entry.key),
  ]);
}
