import { FatalFault, type FaultLog } from '../../files/documents/faults.ts';
import { pastLimit } from '../../files/documents/messages.ts';
import type { Node, ScalarNode, TableEntry } from '../../files/documents/node.ts';
import type { Span } from '../../program/index.ts';
import type { Vault } from '../../vault/vault.ts';
import { INVENTORY_LIMITS } from '../limits.ts';
import { badInventory } from '../messages.ts';

export type AnsibleVariables = Map<string, TableEntry<Node>>;

export interface HostOrGroup {
  name: string;
  at: Span;
  variables: AnsibleVariables;
  /** The groups that name it directly. */
  groups: Set<HostOrGroup>;
  /** The hosts and groups that it names, in that order. */
  members: Set<HostOrGroup>;
}

export function addMember(group: HostOrGroup, member: HostOrGroup): void {
  member.groups.add(group);
  group.members.add(member);
}

export const invalidInventory = (reason: string, help: string, at: Span): FatalFault =>
  new FatalFault(badInventory(reason, help), at);

export const tooManyHosts = (at: Span): FatalFault =>
  new FatalFault(
    pastLimit('the inventory', INVENTORY_LIMITS.hosts, 'hosts', 'narrow the range, or split the inventory'),
    at,
  );

/** What Ansible's files say, before precedence is applied. All the files of one scenario share their groups. */
export class AnsibleInventory {
  readonly hosts = new Map<string, HostOrGroup>();
  readonly groups = new Map<string, HostOrGroup>();
  /** Where `group_vars` and `host_vars` are looked for; a later one wins. */
  readonly folders = new Set<string>();
  /** Those of the scenario, which stands where Ansible has a playbook. They win over the inventories' folders. */
  readonly scenarioFolders = new Set<string>();
  readonly secretVariables = new Set<string>();
  /** By text, since each host of a group has a copy. */
  readonly vaultSettings = new Map<string, ScalarNode>();
  readonly referred = new Set<string>();
  /** A file of variables would not open, so nobody knows what its hosts lack. */
  hasUnopenedFile = false;
  readonly #depths = new Map<HostOrGroup, number>();
  readonly #occupied = new Set<string>();
  #values = 0;

  /** Without a vault, what is encrypted is left out with a warning. */
  constructor(
    readonly log: FaultLog,
    readonly vault?: Vault,
  ) {}

  host(name: string, at: Span): HostOrGroup {
    const host = memberOf(this.hosts, name, at);
    if (this.hosts.size > INVENTORY_LIMITS.hosts) throw tooManyHosts(at);
    return host;
  }

  group(name: string, at: Span): HostOrGroup {
    return memberOf(this.groups, name, at);
  }

  /** Counts values against the limit, since ranges, groups and references can make very many out of a small file. */
  count(values: number, at: Span): void {
    this.#values += values;
    if (this.#values <= INVENTORY_LIMITS.values) return;
    const subject = 'the inventory, written out for each host,';
    throw new FatalFault(pastLimit(subject, INVENTORY_LIMITS.values, 'values', 'split the inventory'), at);
  }

  /** Every group that a host is in, weakest first: `all`, then by depth, priority and name. */
  groupsOf(host: HostOrGroup): HostOrGroup[] {
    const all = this.group('all', host.at);
    const found = new Set([all, ...host.groups]);
    if (found.size === 1) found.add(this.group('ungrouped', host.at));
    else if (found.size > 2) found.delete(this.group('ungrouped', host.at));
    for (const group of found) {
      this.count(1 + group.groups.size, host.at);
      this.#occupied.add(group.name);
      for (const parent of group.groups) found.add(parent);
    }
    const depth = (group: HostOrGroup): number => this.#depthOf(group, []);
    return [...found].sort(
      (a, b) => depth(a) - depth(b) || priorityOf(a) - priorityOf(b) || (a.name < b.name ? -1 : 1),
    );
  }

  /** The groups that `groupsOf` has found for no host. Every inventory has `ungrouped`. */
  emptyGroups(): string[] {
    const names = new Set(this.groups.size > 0 ? ['ungrouped', ...this.groups.keys()] : []);
    return [...names].filter((name) => name !== 'all' && !this.#occupied.has(name));
  }

  #depthOf(group: HostOrGroup, below: HostOrGroup[]): number {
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
    if (chain.length > INVENTORY_LIMITS.depth) {
      throw new FatalFault(
        pastLimit('this chain of groups', INVENTORY_LIMITS.depth, 'layers', 'flatten the groups'),
        group.at,
      );
    }
    const depth = 1 + [...group.groups].reduce((most, parent) => Math.max(most, this.#depthOf(parent, chain)), 0);
    this.#depths.set(group, depth);
    return depth;
  }
}

function memberOf(members: Map<string, HostOrGroup>, name: string, at: Span): HostOrGroup {
  const member = members.get(name) ?? { name, at, variables: new Map(), groups: new Set(), members: new Set() };
  members.set(name, member);
  return member;
}

function priorityOf({ variables }: HostOrGroup): number {
  const node = variables.get('ansible_group_priority')?.node;
  return node?.kind === 'scalar' && Number.isFinite(Number(node.text)) ? Number(node.text) : 1;
}

export function assign(variables: AnsibleVariables, entries: Iterable<TableEntry<Node>>): void {
  for (const entry of entries) variables.set(entry.key, entry);
}
