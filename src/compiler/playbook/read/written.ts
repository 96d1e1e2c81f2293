// The Program keeps only where a value starts. The checks also need its key, and the places inside it.
import { makeScalar } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type TableEntry, type TableNode } from '../../../files/documents/node.ts';
import { dataOf } from '../../../playbook/yaml.ts';
import type { PlayEntry } from '../../../program/playbook.ts';

const WRITTEN = new WeakMap<PlayEntry, TableEntry<Node>>();

/** `key` is its main name, if it was written by another. */
export function entryFrom(written: TableEntry<Node>, key = written.key): PlayEntry {
  const entry = { key, data: dataOf(written.node), at: written.node.span };
  WRITTEN.set(entry, written);
  return entry;
}

export const entriesFrom = (table: TableNode): PlayEntry[] => entriesOf(table).map((written) => entryFrom(written));

export const writtenAs = (entry: PlayEntry): TableEntry<Node> =>
  WRITTEN.get(entry) ?? { key: entry.key, keySpan: entry.at, node: makeScalar(null, entry.at) };

export const isEmpty = (node: Node | undefined): boolean => !node || (node.kind === 'scalar' && node.value === null);

export function nodeNamed(entries: PlayEntry[], key: string): Node | undefined {
  const entry = entries.find((each) => each.key === key);
  return entry && writtenAs(entry).node;
}
