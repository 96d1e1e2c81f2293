import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expandHome } from '../../files/home.ts';
import type { JinjaValue } from '../../jinja/values/value.ts';
import type { Play, Playbook } from '../../program/playbook.ts';
import { RunError, UsageError } from '../../values/errors.ts';
import { VAULT_HEADER } from '../../vault/format.ts';
import { Vault } from '../../vault/vault.ts';
import { factsReadIn } from '../facts/read-in.ts';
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
import { mayNeedVault, reachableTexts } from './reachable.ts';
import { importedRoles, readRole } from './roles.ts';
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
  /** That folder is removed after the run. */
  isFolderTemporary?: boolean;
  onlyLooks?: boolean;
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
    const roles = [
      ...play.roles.map((use) => readRole(use, {}, { playbook, root, files })),
      ...importedRoles(playbook, play).map(([use, names]) => readRole(use, names, { playbook, root, files })),
    ];
    const inPlay = { play, folder: resolve(root, play.folder), hosts, vars, roles };
    return new PlayVariableScope(this.run, { inPlay, roles: [], includers: [], vars: [], parameters: [], ofTask: [] });
  }

  /** Whether `-e` sets it, so that `vars_prompt` need not ask. */
  isGiven(name: string): boolean {
    return this.run.parts.extra.has(name);
  }

  /** Such as a private answer. It is masked, and so is what templates make of it. */
  addSecret(text: string): void {
    this.run.parts.controller.secrets.add([text]);
    this.run.parts.controller.secrets.mask(text);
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
  const { inventory, folders, texts } = await readPlayInventory({ inventories, cwd, env, vault, warn });
  if (flags.limit !== undefined) inventory.limitTo(flags.limit);
  const localFiles = new PlayFiles(folder, vault);
  const otherPaths = [
    ...folders.flatMap((each) => [join(each, 'group_vars'), join(each, 'host_vars')]),
    ...extraVariables.flatMap((text) => (text.startsWith('@') ? resolve(cwd, expandHome(text.slice(1))) : [])),
  ];
  const givenTexts = [...texts, ...extraVariables];
  const needsPassword = vault.hasPassword || (vault.ask && mayNeedVault(playbook, otherPaths, localFiles));
  await vault.prepareFor(needsPassword ? `${VAULT_HEADER};` : givenTexts.join());
  const controller: PlayController = {
    files: localFiles,
    isFolderTemporary: request.isFolderTemporary ?? false,
    onlyLooks: request.onlyLooks,
    secrets: new PlaySecrets(request.addSecret),
    keptTexts: new Set(),
    env,
    managed: playbook.managed ?? 'Ansible managed',
    hostsMatching: (pattern) => inventory.matchAll(pattern),
    warn,
  };
  const files = new VariableFiles(controller);
  const sources = inventories.map((text) => (existsSync(resolve(cwd, text)) ? resolve(cwd, text) : text));
  let mayRead: ((fact: string) => boolean) | undefined;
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
    mayReadFact(fact) {
      mayRead ??= factsReadIn(reachableTexts(playbook, otherPaths, localFiles)?.concat(givenTexts));
      return mayRead(fact);
    },
  });
}
