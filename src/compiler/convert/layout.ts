import { entriesOf, type Node } from '../../files/documents/node.ts';

const ONE_LINE = 80;

function width(node: Node): number {
  if (node.kind === 'scalar') return node.text.includes('\n') ? Number.POSITIVE_INFINITY : node.text.length + 2;
  if (node.kind === 'list') return node.items.reduce((sum, item) => sum + width(item) + 2, 0);
  return entriesOf(node).reduce((sum, entry) => sum + entry.key.length + width(entry.node) + 5, 2);
}

/** Whether it reads well on one line. */
export const isShort = (node: Node): boolean => width(node) <= ONE_LINE;
