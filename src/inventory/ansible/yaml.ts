import { withYesOrNo } from '../../files/documents/build.ts';
import { entriesOf, type Node, type TableEntry } from '../../files/documents/node.ts';
import { nearest } from '../../values/nearest.ts';
import { type AnsibleInventory, assign, type HostOrGroup, invalidInventory } from './model.ts';
import { addHosts } from './patterns.ts';

export const ANSIBLE_TAGS = ['!vault', '!unsafe'];

const GROUP_KEYS = ['hosts', 'vars', 'children'];

/** Adds the groups of a YAML inventory, or the children of one of them. */
export function readGroups(groups: Node, inventory: AnsibleInventory, parent?: HostOrGroup): void {
  for (const { key: name, keySpan, node } of entriesIn(groups, 'groups')) {
    const group = inventory.group(name, keySpan);
    if (parent) group.groups.add(parent);
    for (const part of entriesIn(node, '`hosts`, `vars` and `children`')) readPart(part, group, inventory);
  }
}

function readPart({ key, keySpan, node }: TableEntry<Node>, group: HostOrGroup, inventory: AnsibleInventory): void {
  if (key === 'vars') assign(group.variables, variablesIn(node));
  else if (key === 'children') readGroups(node, inventory, group);
  else if (key === 'hosts') {
    const isOneName = node.kind === 'scalar' && node.value !== null;
    if (isOneName) addHosts(inventory, group, { key: node.text, keySpan: node.span }, []);
    else for (const host of entriesIn(node, 'hosts')) addHosts(inventory, group, host, variablesIn(host.node));
  } else {
    const near = nearest(key, GROUP_KEYS);
    const help = near ? `did you mean \`${near}\`?` : 'a group holds `hosts`, `vars` and `children`';
    throw invalidInventory(`a group has no key \`${key}\``, help, keySpan);
  }
}

export const variablesIn = (node: Node): TableEntry<Node>[] =>
  entriesIn(node, 'variables').map((entry) => ({
    ...entry,
    node: entry.node.kind === 'scalar' ? withYesOrNo(entry.node) : entry.node,
  }));

function entriesIn(node: Node, what: string): TableEntry<Node>[] {
  if (node.kind === 'table') return entriesOf(node);
  if (node.kind === 'scalar' && node.value === null) return [];
  throw invalidInventory(`this must be a table of ${what}`, 'write each as "name:", with no dash before it', node.span);
}
