// Ansible's order of precedence, for one host at one task.
import { dirname, resolve } from 'node:path';
import type { JinjaValue } from '../../jinja/values/value.ts';
import type { Play } from '../../program/playbook.ts';
import { entryNamed, textsIn } from '../data.ts';
import type { PlayVariable, VariableSource } from '../templating/variable.ts';
import type { WrittenLayer } from './files.ts';
import { computedLayer, type PrecedenceLayer, sourceOf } from './layers.ts';
import { type RoleVariables, withDependencies } from './roles.ts';
import type { RunVariables } from './run.ts';
import { readVarsFiles } from './vars-files.ts';

/** The hosts of a play, which its run keeps up to date. */
export interface HostsOfPlay {
  all: string[];
  /** Those that have not failed. */
  active: string[];
  /** Those of them that `serial` has reached. */
  batch: string[];
}

export interface PlayInUse {
  play: Play;
  /** Absolute. */
  folder: string;
  hosts: HostsOfPlay;
  /** Its `vars`, and the answers to its `vars_prompt`. */
  vars: Map<string, PlayVariable>;
  /** Those whose defaults and variables all of its tasks see. */
  roles: RoleVariables[];
}

/** Where a task stands. Each list runs from the outermost in. */
export interface TaskPosition {
  inPlay: PlayInUse;
  /** The task's own role is the last, and the others have included it or depend on it. */
  roles: RoleVariables[];
  /** Those of them that have included or imported the next, the nearest first. */
  includers: RoleVariables[];
  vars: PrecedenceLayer[];
  parameters: PrecedenceLayer[];
  /** The task's own item, and the result that its conditions test. */
  ofTask: PrecedenceLayer[];
  file?: string;
}

export function sourceAt(run: RunVariables, position: TaskPosition, host?: string): VariableSource {
  const { inPlay, roles, vars, parameters } = position;
  const { folder } = inPlay;
  const [own, outer] = [roles.slice(-1), roles.slice(0, -1)];
  const ofPlay = inPlay.roles.flatMap(withDependencies);
  const needed = own.flatMap(({ dependencies }) => dependencies);
  const searchPath = searchPathOf(position, run.parts.controller.files.root);

  const belowVarsFiles = [
    ...(host === undefined ? [] : [run.lastResort(host)]),
    ...[...ofPlay, ...needed, ...outer, ...own].map((role) => role.defaults),
    ...(host === undefined ? [] : run.weakLayers(host, folder)),
    inPlay.vars,
  ];
  const strongest = [...run.strongLayers(folder, host), playVariables(run, position, searchPath)];
  const varsFiles = entryNamed(inPlay.play.keywords, 'vars_files');
  const sourceAfter = (earlier: WrittenLayer[]): VariableSource =>
    sourceOf([...belowVarsFiles, ...earlier, ...strongest], folder);
  const hasFacts = host !== undefined && run.stateOf(host).facts.has('module_setup');

  const layers = [
    ...belowVarsFiles,
    ...(varsFiles ? readVarsFiles(varsFiles, sourceAfter, run.parts, hasFacts) : []),
    ...[...ofPlay, ...outer, ...needed, ...own].map((role) => role.vars),
    ...vars,
    ...(host === undefined ? [] : run.taskLayers(host)),
    ...roles.map((role) => role.parameters),
    ...parameters,
    ...strongest,
    ...position.ofTask,
  ];
  return sourceOf(layers, folder, searchPath);
}

function searchPathOf({ inPlay, roles, file }: TaskPosition, root: string): string[] {
  const ofFile = file === undefined ? [] : [dirname(resolve(root, file))];
  return [...new Set([...roles.map(({ path }) => path).reverse(), ...ofFile]), inPlay.folder];
}

function playVariables(
  run: RunVariables,
  { inPlay, roles, includers }: TaskPosition,
  searchPath: string[],
): PrecedenceLayer {
  const { play, hosts, folder } = inPlay;
  const role = roles.at(-1);
  const namesOf = (some: RoleVariables[]): string[] => [...new Set(some.map(({ name }) => name))];
  const plain = (value: JinjaValue | undefined): PlayVariable | undefined => (value === undefined ? value : { value });
  const pattern = entryNamed(play.keywords, 'hosts');
  return computedLayer({
    hostvars: () => run.hostvars(folder),
    ansible_search_path: () => plain(searchPath),
    ansible_play_name: () => ({ data: play.name ?? (pattern ? textsIn(pattern.data).join(',') : '') }),
    ansible_play_hosts_all: () => run.names(hosts.all),
    ansible_play_hosts: () => run.names(hosts.active),
    ansible_play_batch: () => run.names(hosts.batch),
    play_hosts: () => run.names(hosts.batch),
    role_names: () => plain(namesOf(inPlay.roles)),
    ansible_play_role_names: () => plain(namesOf(inPlay.roles)),
    ansible_dependent_role_names: () => plain(namesOf(inPlay.roles.flatMap(({ dependencies }) => dependencies))),
    ansible_role_names: () => plain(namesOf(inPlay.roles.flatMap(withDependencies))),
    role_name: () => plain(role?.name.replace(/^\w+\.\w+\.(?=\w+$)/, '')),
    ansible_role_name: () => plain(role?.name),
    ansible_collection_name: () => plain(role && (/^(\w+\.\w+)\.\w+$/.exec(role.name)?.[1] ?? null)),
    role_path: () => plain(role?.path),
    ansible_parent_role_names: () => plain(includers.length > 0 ? includers.map(({ name }) => name) : undefined),
    ansible_parent_role_paths: () => plain(includers.length > 0 ? includers.map(({ path }) => path) : undefined),
  });
}
