import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { JinjaValue } from '../../jinja/values/value.ts';
import type { Play, Playbook } from '../../program/playbook.ts';
import { RunError, UsageError } from '../../values/errors.ts';
import { Vault } from '../../vault/vault.ts';
import type { PlayInventory } from '../hosts/inventory.ts';
import { readPlayInventory } from '../hosts/read.ts';
import type { TaskStore } from '../task-store.ts';
import type { PlayController } from '../templating/controller.ts';
import { PlayFiles } from '../templating/local-files.ts';
import { PlaySecrets } from '../templating/secrets.ts';
import type { PlayVariable } from '../templating/variable.ts';
import { readExtraVariables } from './extra.ts';
import { layerOf, VariableFiles } from './files.ts';
import { type PlayFlags, runVariables } from './magic.ts';
import type { HostsOfPlay } from './precedence.ts';
import { readRole } from './roles.ts';
import { RunVariables } from './run.ts';
import { PlayVariableScope } from './scope.ts';
import { HostStore, resultVariable } from './store.ts';

export type { HostValues } from './host-values.ts';
export type { HostsOfPlay } from './precedence.ts';
export type { PlayVariableScope } from './scope.ts';

export interface VariablesRequest {
  playbook: Playbook;
  /** Of the playbook, and absolute. */
  folder: string;
  inventories?: string[];
  /** Each `-e`, as it was typed. */
  extraVariables?: string[];
  cwd: string;
  env: Record<string, string | undefined>;
  vault?: Vault;
  flags?: PlayFlags;
  addSecret(text: string): void;
  warn(message: string): void;
}

/** The hosts of one run of a playbook, and all their variables. */
export class PlayVariables {
  private constructor(private readonly run: RunVariables) {}

  /** Reads the inventories and `-e`. Throws a UsageError if it cannot. */
  static async open(request: VariablesRequest): Promise<PlayVariables> {
    try {
      return new PlayVariables(await openRun(request));
    } catch (error) {
      throw error instanceof RunError ? new UsageError(error.message, error.help) : error;
    }
  }

  get inventory(): PlayInventory {
    return this.run.parts.inventory;
  }

  /** `answers` are those to its `vars_prompt`. */
  async enterPlay(play: Play, hosts: HostsOfPlay, answers = new Map<string, JinjaValue>()): Promise<PlayVariableScope> {
    const { playbook, controller, files } = this.run.parts;
    const { root } = controller.files;
    const vars = new Map<string, PlayVariable>(layerOf(play.vars));
    for (const [name, value] of answers)
      vars.set(name, { ...resultVariable(this.run, value, false), isUntrusted: false });
    const roles = play.roles.map((use) => readRole(use, {}, { playbook, root, files }));
    const inPlay = { play, folder: resolve(root, play.folder), hosts, vars, roles };
    return new PlayVariableScope(this.run, { inPlay, roles: [], vars: [], parameters: [] });
  }

  /** Whether `-e` sets it, so that `vars_prompt` need not ask. */
  isGiven(name: string): boolean {
    return this.run.parts.extra.has(name);
  }

  /** With `isSecret`, for a task with `no_log`. */
  storeOf(hosts: string[], isSecret = false): TaskStore {
    return new HostStore(this.run, hosts, isSecret);
  }
}

async function openRun(request: VariablesRequest): Promise<RunVariables> {
  const {
    playbook,
    folder,
    inventories = [],
    extraVariables = [],
    cwd,
    env,
    flags = {},
    vault = new Vault(),
  } = request;
  const warned = new Set<string>();
  const warn = (message: string): void => {
    if (!warned.has(message)) request.warn(message);
    warned.add(message);
  };
  if (vault.passwordFiles.length > 0) await vault.prepareFor('$ANSIBLE_VAULT;');
  const { inventory, folders } = await readPlayInventory({ inventories, cwd, env, vault, warn });
  if (flags.limit !== undefined) inventory.limitTo(flags.limit);
  const controller: PlayController = {
    files: new PlayFiles(folder, vault),
    secrets: new PlaySecrets(request.addSecret),
    trusted: new Set(),
    env,
    managed: 'Ansible managed',
    hostsMatching: (pattern) => inventory.matchAll(pattern),
    warn,
  };
  const files = new VariableFiles(controller);
  const sources = inventories.map((text) => (existsSync(resolve(cwd, text)) ? resolve(cwd, text) : text));
  return new RunVariables({
    playbook,
    controller,
    files,
    inventory,
    inventoryFolders: folders,
    extra: readExtraVariables(extraVariables, files, cwd),
    magic: runVariables(flags, sources),
    flags,
    cwd,
    mayReadFact: () => true,
  });
}
