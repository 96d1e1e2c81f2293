import { makeTable, setField } from '../../files/documents/build.ts';
import { entriesOf, type Node, type TableEntry } from '../../files/documents/node.ts';
import { nearest } from '../../values/nearest.ts';
import { type AnsibleInventory, addMember, assign, type HostOrGroup, invalidInventory } from './model.ts';
import { addHosts } from './patterns.ts';
import { withAnsibleKeys } from './yaml-values.ts';

const GROUP_KEYS = ['hosts', 'vars', 'children'];

/** Adds the groups of a YAML inventory, or the children of one of them. */
export function readGroups(groups: Node, inventory: AnsibleInventory, parent?: HostOrGroup): void {
  for (const { key: name, keySpan, node } of entriesIn(groups, 'groups')) {
    const group = inventory.group(name, keySpan);
    if (parent) addMember(parent, group);
    for (const part of entriesIn(node, '`hosts`, `vars` and `children`')) readPart(part, group, inventory);
  }
}

function readPart({ key, keySpan, node }: TableEntry<Node>, group: HostOrGroup, inventory: AnsibleInventory): void {
  if (key === 'vars') assign(group.variables, variablesIn(node));
  else if (key === 'children') readGroups(asNames(node), inventory, group);
  else if (key === 'hosts') {
    for (const host of entriesIn(asNames(node), 'hosts')) addHosts(inventory, group, host, variablesIn(host.node));
  } else {
    const near = nearest(key, GROUP_KEYS);
    const help = near ? `did you mean \`${near}\`?` : 'a group holds `hosts`, `vars` and `children`';
    throw invalidInventory(`a group has no key \`${key}\``, help, keySpan);
  }
}

/** `hosts: web1` and `children: web` are short for a table with that one name. */
function asNames(node: Node): Node {
  if (node.kind !== 'scalar' || node.value === null) return node;
  const table = makeTable(node.span);
  setField(table, node.text, makeTable(node.span));
  return table;
}

export const variablesIn = (node: Node): TableEntry<Node>[] =>
  entriesIn(node, 'variables').map((entry) => ({ ...entry, node: withAnsibleKeys(entry.node) }));

function entriesIn(node: Node, what: string): TableEntry<Node>[] {
  if (node.kind === 'table') return entriesOf(node);
  if (node.kind === 'scalar' && node.value === null) return [];
  throw invalidInventory(`this must be a table of ${what}`, 'write each as "name:", with no dash before it', node.span);
}
