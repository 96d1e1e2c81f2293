import { tableAt } from '../../files/documents/build.ts';
import { entriesOf, type Node, scalarsIn } from '../../files/documents/node.ts';
import { kindBelow, moduleOf, type PlayPartKind } from '../meanings/playbook/parts.ts';
import { SymbolKind } from '../sdk.ts';
import type { OutlineHeading } from './heading.ts';

const KINDS: Record<PlayPartKind, OutlineHeading['kind']> = {
  play: SymbolKind.Class,
  role: SymbolKind.Module,
  task: SymbolKind.Method,
  handler: SymbolKind.Event,
};

/** A list holds parts of this kind, and a table holds variables. */
export function playHeadings(node: Node, kind: PlayPartKind): OutlineHeading[] {
  if (node.kind === 'list') return node.items.map((item) => partHeading(item, kind));
  return entriesOf(tableAt(node)).map(({ key, keySpan, node: value }) => ({
    name: key,
    kind: SymbolKind.Variable,
    at: keySpan,
    node: value,
    children: [],
  }));
}

function partHeading(node: Node, kind: PlayPartKind): OutlineHeading {
  const table = tableAt(node);
  const [name] = scalarsIn(table ? (table.fields.name ?? table.fields.role ?? table.fields.hosts) : node);
  const module = kind === 'task' || kind === 'handler' ? moduleOf(node)?.name : undefined;
  const [[firstKey, firstAt] = [kind, node.span]] = table?.keys ?? [];
  const children = entriesOf(table).flatMap(({ key, keySpan, node: inner }) => {
    const below = key === 'vars' ? kind : kindBelow(kind, key);
    return below
      ? { name: key, kind: SymbolKind.Namespace, at: keySpan, node: inner, children: playHeadings(inner, below) }
      : [];
  });
  return {
    name: name?.text ?? module ?? firstKey,
    detail: name && module,
    kind: KINDS[kind],
    at: name?.span ?? firstAt,
    node,
    children,
  };
}
