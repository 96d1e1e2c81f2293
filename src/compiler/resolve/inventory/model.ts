import type { Span } from '../../../program/index.ts';
import { badInventory } from '../../diagnostics/catalogue/inventory.ts';
import { pastLimit } from '../../diagnostics/catalogue/reading.ts';
import { LIMITS } from '../../limits.ts';
import type { Node, TableEntry } from '../../read/node.ts';
import { Refusal } from '../../read/refusal.ts';

export type Variables = Map<string, TableEntry<Node>>;

/** A host, or a group. */
export interface Member {
  name: string;
  at: Span;
  variables: Variables;
  /** The groups that name it directly. */
  groups: Set<Member>;
}

export const invalidInventory = (reason: string, help: string, at: Span): Refusal =>
  new Refusal(badInventory(reason, help), at);

export const tooManyHosts = (at: Span): Refusal =>
  new Refusal(
    pastLimit('the inventory', LIMITS.inventoryHosts, 'hosts', 'narrow the range, or split the inventory'),
    at,
  );

/** What Ansible's files say, before precedence is applied. All the files of one scenario share their groups. */
export class AnsibleInventory {
  readonly hosts = new Map<string, Member>();
  readonly groups = new Map<string, Member>();
  /** Where `group_vars` and `host_vars` are looked for; a later one wins. */
  readonly folders = new Set<string>();
  readonly #depths = new Map<Member, number>();
  #values = 0;

  host(name: string, at: Span): Member {
    const host = memberOf(this.hosts, name, at);
    if (this.hosts.size > LIMITS.inventoryHosts) throw tooManyHosts(at);
    return host;
  }

  group(name: string, at: Span): Member {
    return memberOf(this.groups, name, at);
  }

  /** Counts work that ranges, groups and references multiply. */
  spend(values: number, at: Span): void {
    this.#values += values;
    if (this.#values <= LIMITS.inventoryValues) return;
    const subject = 'the inventory, written out for each host,';
    throw new Refusal(pastLimit(subject, LIMITS.inventoryValues, 'values', 'split the inventory'), at);
  }

  /** Every group that a host is in, weakest first: `all`, then by depth, priority and name. */
  groupsOf(host: Member): Member[] {
    const all = this.group('all', host.at);
    const found = new Set([all, ...host.groups]);
    if (found.size === 1) found.add(this.group('ungrouped', host.at));
    else if (found.size > 2) found.delete(this.group('ungrouped', host.at));
    for (const group of found) {
      this.spend(1 + group.groups.size, host.at);
      for (const parent of group.groups) found.add(parent);
    }
    const depth = (group: Member): number => this.#depthOf(group, []);
    return [...found].sort(
      (a, b) => depth(a) - depth(b) || priorityOf(a) - priorityOf(b) || (a.name < b.name ? -1 : 1),
    );
  }

  #depthOf(group: Member, below: Member[]): number {
    const known = group.name === 'all' ? 0 : this.#depths.get(group);
    if (known !== undefined) return known;
    const chain = [...below, group];
    if (below.includes(group)) {
      const cycle = chain.slice(below.indexOf(group)).map(({ name }) => name);
      throw invalidInventory(
        `a group contains itself: ${cycle.reverse().join(' -> ')}`,
        'remove one child of this chain',
        group.at,
      );
    }
    if (chain.length > LIMITS.inheritanceDepth) {
      throw new Refusal(
        pastLimit('this chain of groups', LIMITS.inheritanceDepth, 'layers', 'flatten the groups'),
        group.at,
      );
    }
    const depth = 1 + [...group.groups].reduce((most, parent) => Math.max(most, this.#depthOf(parent, chain)), 0);
    this.#depths.set(group, depth);
    return depth;
  }
}

function memberOf(members: Map<string, Member>, name: string, at: Span): Member {
  const member = members.get(name) ?? { name, at, variables: new Map(), groups: new Set() };
  members.set(name, member);
  return member;
}

function priorityOf({ variables }: Member): number {
  const node = variables.get('ansible_group_priority')?.node;
  return node?.kind === 'scalar' && Number.isFinite(Number(node.text)) ? Number(node.text) : 1;
}

export function assign(variables: Variables, entries: Iterable<TableEntry<Node>>): void {
  for (const entry of entries) variables.set(entry.key, entry);
}
