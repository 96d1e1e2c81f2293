import { join } from 'node:path';
import { Dict, type JinjaValue } from '../../jinja/values/value.ts';
import type { Playbook } from '../../program/playbook.ts';
import type { PlayInventory } from '../hosts/inventory.ts';
import type { InventoryGroup, InventoryHost } from '../hosts/members.ts';
import type { PlayController } from '../templating/controller.ts';
import { LazyDict } from '../templating/lazy-dict.ts';
import type { PlayVariable, VariableSource } from '../templating/variable.ts';
import type { VariableFiles, WrittenLayer } from './files.ts';
import { HostVariables } from './host-state.ts';
import { computedLayer, type PrecedenceLayer, sourceOf, valueLayer } from './layers.ts';
import type { PlayFlags } from './magic.ts';

export interface RunParts {
  playbook: Playbook;
  controller: PlayController;
  files: VariableFiles;
  inventory: PlayInventory;
  /** Those of the inventories, in which `group_vars` and `host_vars` are looked for. */
  inventoryFolders: string[];
  extra: WrittenLayer;
  magic: Map<string, JinjaValue>;
  flags: PlayFlags;
  cwd: string;
  mayReadFact(name: string): boolean;
}

/** The layers that a host has whichever play it is in. `folder` is always the play's. */
export class RunVariables {
  readonly #hosts = new Map<string, HostVariables>();
  /** A task has named a host or a group after what a host said. */
  hasUntrustedNames = false;

  constructor(readonly parts: RunParts) {}

  stateOf(host: string): HostVariables {
    const name = this.parts.inventory.find(host)?.name ?? host;
    const state = this.#hosts.get(name) ?? new HostVariables(this.parts.mayReadFact);
    this.#hosts.set(name, state);
    return state;
  }

  /** The inventory's variables and the facts, weakest first. */
  weakLayers(name: string, folder: string): PrecedenceLayer[] {
    const host = this.parts.inventory.find(name);
    const state = this.stateOf(name);
    const facts = { get: (fact: string) => state.fact(fact), keys: () => state.factNames() };
    return [...(host ? this.#inventoryLayers(host, folder) : []), facts];
  }

  /** What its tasks have set, weakest first. */
  taskLayers(name: string): PrecedenceLayer[] {
    const { included, assigned } = this.stateOf(name);
    return [included, assigned];
  }

  /** `-e` and Ansible's own, which beat all others. */
  strongLayers(folder: string, name?: string): PrecedenceLayer[] {
    const { extra, magic, inventory } = this.parts;
    const ofRun = computedLayer({ groups: () => this.names(new Dict(inventory.members)) });
    const ofHost = name === undefined ? [] : [this.#namesOf(name)];
    return [...ofHost, extra, valueLayer([...magic, ['playbook_dir', folder]]), ofRun];
  }

  /** The weakest of all: it only refuses the facts that scc lacks. */
  lastResort(name: string): PrecedenceLayer {
    return { get: (fact) => this.stateOf(name).refuseLacking(fact), keys: () => [] };
  }

  /** `hostvars`, in which a host has no variables of any play or role. */
  hostvars(folder: string): PlayVariable {
    const { inventory } = this.parts;
    return {
      view: (viewOf) =>
        new LazyDict(
          () => inventory.namesInUse,
          (name) => inventory.find(name) && viewOf(this.#sourceOutsidePlays(name, folder)),
        ),
    };
  }

  /** A variable that holds names of hosts or groups. */
  names(value: JinjaValue): PlayVariable {
    return { value, isUntrusted: this.hasUntrustedNames };
  }

  #sourceOutsidePlays(name: string, folder: string): VariableSource {
    const hostvars = { get: (key: string) => (key === 'hostvars' ? this.hostvars(folder) : undefined), keys: () => [] };
    const own = [...this.weakLayers(name, folder), ...this.taskLayers(name), ...this.strongLayers(folder, name)];
    return sourceOf([this.lastResort(name), ...own, hostvars], folder);
  }

  #namesOf(name: string): PrecedenceLayer {
    const { inventory } = this.parts;
    const host = inventory.find(name);
    const groups = (): string[] => (host ? inventory.groupsOf(host) : []).map((group) => group.name);
    return computedLayer({
      inventory_hostname: () => this.names(name),
      inventory_hostname_short: () => this.names(/^[\d.]+$/.test(name) ? name : (name.split('.')[0] ?? name)),
      group_names: () => this.names(groups().slice(1).sort()),
      ansible_facts: () => this.stateOf(name).factTable(),
    });
  }

  #inventoryLayers(host: InventoryHost, playFolder: string): PrecedenceLayer[] {
    const { inventory, inventoryFolders, files } = this.parts;
    const groups = inventory.groupsOf(host);
    const folders = [...inventoryFolders, playFolder];
    const inFiles = (kind: string, members: (InventoryGroup | InventoryHost)[]): WrittenLayer[] =>
      folders.flatMap((folder) =>
        members.filter(({ name }) => !name.includes('/')).map(({ name }) => files.named(join(folder, kind), name)),
      );
    // A later folder wins even over a deeper group of an earlier one, except that `all` is the weakest everywhere.
    return [
      ...groups.map(({ variables }) => variables),
      ...inFiles('group_vars', groups.slice(0, 1)),
      ...inFiles('group_vars', groups.slice(1)),
      host.variables,
      ...inFiles('host_vars', [host]),
    ];
  }
}
