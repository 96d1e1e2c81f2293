// Which file of tasks, or which role, a name means. The compiler looks on the disk, and a run in the Playbook.
import { posix } from 'node:path';
import type { Playbook } from '../program/playbook.ts';

/** Where a name is written. All are paths as the Playbook has them. */
export interface NamingPlace {
  playFolder: string;
  /** The folder of the role that it runs in. */
  role?: string;
  /** The file that holds the name, then those that included that one, innermost first. */
  files: string[];
  /** It is the name in an `import_tasks`. */
  isImport?: boolean;
}

const below = (folder: string, name: string): string =>
  (name.startsWith('/') ? posix.normalize(name) : posix.join(folder, name)).replace(/(?<=.)\/$/, '');

/** The paths that `include_tasks` or `import_tasks` tries, in order. */
export const taskFilePlaces = (name: string, from: NamingPlace): string[] => [
  ...new Set(taskFolders(from).map((folder) => below(folder, name))),
];

function taskFolders({ playFolder, role, files, isImport }: NamingPlace): string[] {
  const around = files.map(posix.dirname);
  if (role === undefined) return [...around, playFolder];
  const ofRole = [`${role}/tasks`, role];
  const ofPlay = [`${playFolder}/tasks`, playFolder];
  const beside = around.flatMap((folder) => (folder === ofRole[0] ? ofRole : [`${folder}/tasks`, folder]));
  // In a role's subfolder, Ansible's include tries what lies beside the file last, and its import tries that first.
  return isImport ? [...beside.slice(0, 2), ...ofPlay, ...beside, ...ofRole] : [...ofRole, ...ofPlay, ...beside];
}

/** The folders that a role's name may mean, in order. `collections` are those that the play or the role lists. */
export function rolePlaces(
  name: string,
  { playFolder, role }: NamingPlace,
  { rolePaths, collectionPaths = [] }: Pick<Playbook, 'rolePaths' | 'collectionPaths'>,
  collections: string[] = [],
): string[] {
  const wholeNames = /^\w+\.\w+\.\w+$/.test(name) ? [name] : collections.map((collection) => `${collection}.${name}`);
  const inCollections = wholeNames.flatMap((whole) => {
    const [namespace, collection, own] = whole.split('.');
    return collectionPaths.map((folder) => `${folder}/${namespace}/${collection}/roles/${own}`);
  });
  const beside = role === undefined ? [] : [posix.dirname(role)];
  const folders = [`${playFolder}/roles`, ...rolePaths, ...beside, playFolder];
  return [...new Set([...inCollections, ...folders.map((folder) => below(folder, name))])];
}

/** The paths that a role's `main`, or the name in `tasks_from` and the like, may mean. */
export function roleFilePlaces(role: string, part: string, name = 'main'): string[] {
  const extensions = ['.yml', '.yaml', '.json'];
  return (name === 'main' ? [...extensions, ''] : ['', ...extensions]).map((extension) =>
    posix.join(role, part, name + extension),
  );
}

/** `root` is the playbook's folder on the disk, for a name such as `{{ role_path }}/tasks/x.yml`. */
function firstIn(table: object, places: string[], root?: string): string | undefined {
  const keysOf = (path: string): string[] =>
    root !== undefined && path.startsWith('/') ? [posix.relative(root, path) || '.', path] : [path];
  return places.flatMap(keysOf).find((key) => Object.hasOwn(table, key));
}

/** A key of `taskFiles`. */
export const findTaskFile = (playbook: Playbook, name: string, from: NamingPlace, root?: string): string | undefined =>
  firstIn(playbook.taskFiles, taskFilePlaces(name, from), root);

/** A key of `taskFiles`. */
export const findRoleFile = (
  playbook: Playbook,
  role: string,
  part: 'tasks' | 'handlers',
  name?: string,
): string | undefined => firstIn(playbook.taskFiles, roleFilePlaces(role, part, name));

/** A key of `roles`. */
export const findRole = (
  playbook: Playbook,
  name: string,
  from: NamingPlace,
  root?: string,
  collections?: string[],
): string | undefined => firstIn(playbook.roles, rolePlaces(name, from, playbook, collections), root);
