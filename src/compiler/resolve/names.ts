import { tableAt, takeField } from '../../files/documents/build.ts';
import { entriesOf, type Node, type TableNode } from '../../files/documents/node.ts';
import type { Span } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { duplicateName } from '../diagnostics/catalogue/inheritance.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';

const tablesIn = (table: TableNode | undefined): TableNode[] =>
  entriesOf(table).flatMap(({ node }) => tableAt(node) ?? []);

/** Within one file, nothing says which of two things with one name is meant. The first is kept. */
export function refuseDuplicateNames(layer: Node, diagnostics: Diagnostics): void {
  const namespaces: Record<string, (TableNode | undefined)[]> = {
    variable: tablesIn(tableAt(layer, 'variables')),
    task: tablesIn(tableAt(layer, 'tasks')),
    sequence: [tableAt(layer, 'sequences')],
    provider: [tableAt(layer, 'providers')],
    environment: [tableAt(layer, 'environments')],
  };
  for (const [kind, tables] of Object.entries(namespaces)) {
    const seen = new Map<string, { name: string; at: Span }>();
    for (const table of tables) {
      for (const [name, at] of table?.keys ?? []) {
        const first = seen.get(canonicalName(name));
        if (!first) seen.set(canonicalName(name), { name, at });
        else if (table) {
          diagnostics.report(duplicateName(kind, name, first.name), at, [
            { message: 'the other is here', at: first.at },
          ]);
          takeField(table, name);
        }
      }
    }
  }
  for (const environment of tablesIn(tableAt(layer, 'environments'))) refuseDuplicateNames(environment, diagnostics);
}
