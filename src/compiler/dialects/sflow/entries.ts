import { entriesOf, type Node, type TableEntry } from '../../../files/documents/node.ts';
import { malformed, missingKey, wrongKind } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';

/** Variables, backends, tasks and the like are a table by name, or a list of tables that each have a `name`. */
export function namedIn(node: Node | undefined, what: string, diagnostics: Diagnostics): TableEntry<Node>[] {
  if (node?.kind === 'scalar') diagnostics.report(wrongKind(`the ${what}s`, 'a list or a table'), node.span);
  if (node?.kind !== 'list') return entriesOf(node?.kind === 'table' ? node : undefined);
  const seen = new Set<string>();
  return node.items.flatMap((item) => {
    const name = item.kind === 'table' ? item.fields.name : undefined;
    if (name?.kind !== 'scalar') diagnostics.report(missingKey(`each ${what}`, 'name'), item.span);
    else if (seen.has(name.text))
      diagnostics.report(malformed(`there is already a ${what} \`${name.text}\``, 'rename one'), name.span);
    else return seen.add(name.text) && [{ key: name.text, keySpan: name.span, node: item }];
    return [];
  });
}
