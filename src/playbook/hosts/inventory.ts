import type { Span } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import { groupsOf, hostsIn, type InventoryGroup, type InventoryHost, isBelow } from './members.ts';
import { hostsMatching, LOCAL_NAMES } from './patterns.ts';

export const NO_PLACE: Span = { file: '-i', line: 1, column: 1, length: 0 };

/** Roles hand it from one variable to another, although scc has no use for it. */
export const LOCAL_PYTHON = '/usr/bin/python3';

/** The hosts and groups of a run, to which its tasks may add. */
export class PlayInventory {
  readonly #hosts = new Map<string, InventoryHost>();
  readonly #groups = new Map<string, InventoryGroup>();
  /** A playbook may name this machine although no inventory does. It is then in no group, not even in `all`. */
  #localhost: InventoryHost | undefined;
  #members: Map<string, string[]> | undefined;
  #limit: string | undefined;

  constructor(private readonly warn: (message: string) => void) {
    this.addChild(this.group('all'), this.group('ungrouped'));
  }

  /** In the order in which they were first named. */
  get names(): string[] {
    return [...this.#hosts.keys()];
  }

  /** The hosts of each group. */
  get members(): Map<string, string[]> {
    if (this.#members) return this.#members;
    this.#placeLooseMembers();
    this.#members = new Map([...this.#groups].map(([name, group]) => [name, hostsIn(group)]));
    return this.#members;
  }

  /** With this machine, once a playbook has named it. */
  get namesInUse(): string[] {
    return [...new Set([...this.names, ...(this.#localhost ? [this.#localhost.name] : [])])];
  }

  isImplicit(name: string): boolean {
    return this.#localhost !== undefined && this.find(name) === this.#localhost;
  }

  limitTo(pattern: string): void {
    this.#limit = pattern;
  }

  /** The hosts of a pattern that are also within `--limit`. */
  match(pattern: string): string[] {
    const within = this.#limit === undefined ? undefined : new Set(this.matchAll(this.#limit));
    return this.matchAll(pattern).filter((name) => within?.has(name) ?? true);
  }

  matchAll(pattern: string): string[] {
    const { members: groups, names: hosts } = this;
    return hostsMatching(pattern, { groups, hosts, localName: (name) => this.find(name)?.name ?? name }, this.warn);
  }

  find(name: string): InventoryHost | undefined {
    const known = this.#hosts.get(name);
    if (known || !LOCAL_NAMES.includes(name)) return known;
    const named = LOCAL_NAMES.map((each) => this.#hosts.get(each)).find(Boolean);
    if (named) return named;
    const variables = new Map([
      ['ansible_connection', { value: 'local' }],
      ['ansible_python_interpreter', { value: LOCAL_PYTHON }],
    ]);
    this.#localhost ??= { name, at: NO_PLACE, variables, groups: new Set() };
    return this.#localhost;
  }

  /** Weakest first, and `all` even for a host that is in none. */
  groupsOf(host: InventoryHost): InventoryGroup[] {
    if (!this.#members) this.#placeLooseMembers();
    return [...new Set([this.group('all'), ...groupsOf(host)])];
  }

  /** Adds it if it is new. */
  host(name: string, at = NO_PLACE): InventoryHost {
    const host = this.#hosts.get(name) ?? { name, at, variables: new Map(), groups: new Set() };
    if (!this.#hosts.has(name)) this.#members = undefined;
    this.#hosts.set(name, host);
    return host;
  }

  /** Adds it if it is new. */
  group(name: string): InventoryGroup {
    const known = this.#groups.get(name);
    if (known) return known;
    const group: InventoryGroup = {
      name,
      variables: new Map(),
      hosts: new Set(),
      children: new Set(),
      parents: new Set(),
    };
    this.#groups.set(name, group);
    this.#members = undefined;
    return group;
  }

  /** Says whether that was news, as `addChild` does. */
  addToGroup(group: InventoryGroup, host: InventoryHost): boolean {
    if (group.hosts.has(host)) return false;
    group.hosts.add(host);
    host.groups.add(group);
    this.#members = undefined;
    return true;
  }

  addChild(parent: InventoryGroup, child: InventoryGroup): boolean {
    if (parent.children.has(child)) return false;
    if (isBelow(parent, child)) throw new RunError(`the group ${child.name} would contain itself`);
    parent.children.add(child);
    child.parents.add(parent);
    this.#members = undefined;
    return true;
  }

  /** A group with no parent is in `all`, and a host with no other group is in `ungrouped`. */
  #placeLooseMembers(): void {
    const [all, ungrouped] = [this.group('all'), this.group('ungrouped')];
    for (const group of this.#groups.values()) if (group !== all && group.parents.size === 0) this.addChild(all, group);
    for (const host of this.#hosts.values()) {
      if ([...host.groups].every((group) => group === all || group === ungrouped)) this.addToGroup(ungrouped, host);
      else if (host.groups.delete(ungrouped)) ungrouped.hosts.delete(host);
    }
  }
}
