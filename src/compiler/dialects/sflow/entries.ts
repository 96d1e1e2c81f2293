import { makeTable, setField } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type TableEntry } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import { differs, malformed, missingKey, wrongKind } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { Fields } from '../kit/fields.ts';
import { suggestion } from '../kit/names.ts';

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

/** For a backend or an operator, in which sflow passes over the keys that it does not know. */
export function lenientFields<Key extends string>(
  entries: TableEntry<Node>[],
  owner: string,
  known: readonly Key[],
  at: Span,
  diagnostics: Diagnostics,
): Fields<Key> {
  const table = makeTable(at);
  for (const { key, keySpan, node } of entries)
    if (known.includes(key as Key)) setField(table, key, node, keySpan);
    else if (!key.startsWith('x-'))
      diagnostics.report(
        differs(`${owner} has no key \`${key}\`, so it has no effect`, suggestion(key, known, 'remove it')),
        keySpan,
      );
  return new Fields(table, owner, known, diagnostics);
}
