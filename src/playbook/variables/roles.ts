import { join, resolve } from 'node:path';
import type { Play, Playbook, RoleUse } from '../../program/playbook.ts';
import { RunError } from '../../values/errors.ts';
import { entryNamed, fixedText } from '../data.ts';
import { type OutlineNode, outlinePlays } from '../outline.ts';
import { layerOf, mergedLayers, type VariableFiles, type WrittenLayer } from './files.ts';

export type RoleRequest = Pick<RoleUse, 'folder' | 'vars' | 'parameters'>;

/** The files that an `include_role` names in place of `main`. */
export interface RoleFileNames {
  varsFrom?: string;
  defaultsFrom?: string;
}

/** One use of a role. */
export interface RoleVariables {
  /** The same for uses that have the same variables. */
  identity: string;
  name: string;
  folder: string;
  path: string;
  defaults: WrittenLayer;
  /** The `vars` of the use, and those of the role's own folder. */
  vars: WrittenLayer;
  parameters: WrittenLayer;
  /** At any depth, each after those that it needs. */
  dependencies: RoleVariables[];
}

export function readRole(
  use: RoleRequest,
  names: RoleFileNames,
  from: { playbook: Playbook; root: string; files: VariableFiles },
  needing: string[] = [],
): RoleVariables {
  const { name = use.folder, dependencies = [] } = from.playbook.roles[use.folder] ?? {};
  const path = resolve(from.root, use.folder);
  const read = (folder: string, file?: string): WrittenLayer => {
    if (file !== undefined && !from.files.exists(join(path, folder), file))
      throw new RunError(`the role ${name} has no ${folder}/${file}`);
    return from.files.named(join(path, folder), file ?? 'main', { isBareFirst: file !== undefined });
  };
  const needed = dependencies
    .filter(({ folder }) => !needing.includes(folder))
    .map((dependency) => readRole(dependency, {}, from, [...needing, use.folder]));
  return {
    identity: JSON.stringify([use.folder, use.vars, names.varsFrom, names.defaultsFrom]),
    name,
    folder: use.folder,
    path,
    defaults: read('defaults', names.defaultsFrom),
    vars: mergedLayers([layerOf(use.vars), read('vars', names.varsFrom)]),
    parameters: layerOf(use.parameters),
    dependencies: needed.flatMap((role) => [...role.dependencies, role]),
  };
}

/** The roles that a play imports, at any depth. Ansible shows their variables to all of its tasks, earlier ones too. */
export function importedRoles(playbook: Playbook, play: Play): [RoleRequest, RoleFileNames][] {
  const within = (node: OutlineNode): [RoleRequest, RoleFileNames][] => {
    if (node.is === 'task') return [];
    const inner = (node.is === 'block' ? [...node.children, ...node.rescue, ...node.always] : node.children).flatMap(
      within,
    );
    if (node.is !== 'role' || !('module' in node.part)) return inner;
    const { options, vars } = node.part;
    const [varsFrom, defaultsFrom] = ['vars_from', 'defaults_from'].map((key) => fixedText(entryNamed(options, key)));
    return [
      [
        { folder: node.folder, vars, parameters: [] },
        { varsFrom, defaultsFrom },
      ],
      ...inner,
    ];
  };
  return outlinePlays({ ...playbook, plays: [play] })
    .flatMap(({ roles, preTasks, tasks, postTasks }) => [...roles, ...preTasks, ...tasks, ...postTasks])
    .flatMap(within);
}

export const withDependencies = (role: RoleVariables): RoleVariables[] => [...role.dependencies, role];
