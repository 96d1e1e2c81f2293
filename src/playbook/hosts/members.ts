import type { TableNode } from '../../files/documents/node.ts';
import type { Span } from '../../program/index.ts';
import type { PlayVariable } from '../templating/variable.ts';

export type MemberVariables = Map<string, PlayVariable>;

export interface InventoryHost {
  name: string;
  at: Span;
  variables: MemberVariables;
  /** Those that name it directly. */
  groups: Set<InventoryGroup>;
  /** How to reach it, if an inventory in scc's own format says so. */
  settings?: TableNode;
}

export interface InventoryGroup {
  name: string;
  variables: MemberVariables;
  hosts: Set<InventoryHost>;
  children: Set<InventoryGroup>;
  parents: Set<InventoryGroup>;
}

/** The group and all below it, level by level. */
function descendantsOf(group: InventoryGroup): InventoryGroup[] {
  const found = new Set([group]);
  for (const each of found) for (const child of each.children) found.add(child);
  return [...found];
}

export const hostsIn = (group: InventoryGroup): string[] => [
  ...new Set(descendantsOf(group).flatMap(({ hosts }) => [...hosts].map(({ name }) => name))),
];

export const isBelow = (group: InventoryGroup, other: InventoryGroup): boolean => descendantsOf(other).includes(group);

function priorityOf({ variables }: InventoryGroup): number {
  const variable = variables.get('ansible_group_priority');
  const priority = variable && 'data' in variable ? Number(variable.data) : 1;
  return Number.isFinite(priority) ? priority : 1;
}

/** Every group that a host is in, weakest first: by depth, priority and name. */
export function groupsOf(host: InventoryHost): InventoryGroup[] {
  const found = new Set(host.groups);
  for (const group of found) for (const parent of group.parents) found.add(parent);
  const depths = new Map<InventoryGroup, number>();
  const depthOf = (group: InventoryGroup): number => {
    const depth = depths.get(group) ?? Math.max(-1, ...[...group.parents].map(depthOf)) + 1;
    depths.set(group, depth);
    return depth;
  };
  return [...found].sort(
    (a, b) => depthOf(a) - depthOf(b) || priorityOf(a) - priorityOf(b) || (a.name < b.name ? -1 : 1),
  );
}
