import { makeList, makeTable, setField, tableAt } from '../../files/documents/build.ts';
import { type Node, scalarsIn, type TableNode } from '../../files/documents/node.ts';
import type { Span } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { replacedTwice } from '../diagnostics/catalogue/imports.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import type { NamedSection, Namespaces } from '../namespaces.ts';

/** A variable, task or sequence of one file. `node` is absent when it was refused. */
interface SectionEntry {
  /** The keys that lead to its table, such as `variables` and `defined`. */
  group: string[];
  written: string;
  at: Span;
  node: Node | undefined;
}

/**
 * Puts the variables, tasks and sequences of imported files into the document, under their qualified names. A file that
 * declares such a name itself replaces the imported one, and the scenario has the last word.
 */
export function mergeImported(
  document: TableNode,
  imported: TableNode[],
  namespaces: Namespaces,
  diagnostics: Diagnostics,
): void {
  for (const section of ['variables', 'tasks', 'sequences'] as const) {
    const chosen = new Map<string, SectionEntry & { name: string; strength: number }>();
    for (const entry of [document, ...imported].flatMap((table) => entriesIn(table, section))) {
      const { owner, name } = namespaces.qualify(entry.written, section, entry.at.file);
      const declarer = namespaces.imported.get(entry.at.file);
      const strength = declarer === undefined ? 2 : Number(declarer !== owner);
      const rival = chosen.get(canonicalName(name));
      if (rival?.strength === strength)
        diagnostics.report(replacedTwice(name), entry.at, [{ message: 'the other is here', at: rival.at }]);
      else if (!rival || rival.strength < strength) chosen.set(canonicalName(name), { ...entry, name, strength });
    }
    for (const { group } of entriesIn(document, section)) empty(tableIn(document, group));
    for (const { group, name, at, node } of chosen.values()) {
      const table = tableIn(document, group, at);
      table.keys.set(name, at);
      if (node) table.fields[name] = node;
    }
  }
  const embedded = [document, ...imported].flatMap(({ fields }) => scalarsIn(fields.embed));
  if (embedded[0]) setField(document, 'embed', makeList(embedded, embedded[0].span));
}

function entriesIn(file: TableNode, section: NamedSection): SectionEntry[] {
  const inner = [...(tableAt(file, section)?.keys.keys() ?? [])];
  const groups = section === 'sequences' ? [[section]] : inner.map((key) => [section, key]);
  return groups.flatMap((group) => {
    const table = tableAt(file, ...group);
    return [...(table?.keys ?? [])].map(([written, at]) => ({ group, written, at, node: table?.fields[written] }));
  });
}

/** Makes the tables on the way that are missing. */
const tableIn = (document: TableNode, keys: string[], at = document.span): TableNode =>
  keys.reduce((outer, key) => {
    const table = tableAt(outer, key) ?? makeTable(at);
    setField(outer, key, table, outer.keys.get(key));
    return table;
  }, document);

function empty(table: TableNode): void {
  table.keys = new Map();
  table.fields = Object.create(null);
}
