// What an include, or an import with a computed name, brings.

import { posix } from 'node:path';
import { entryNamed, isPlayTable } from '../../../playbook/data.ts';
import { moduleNamed } from '../../../playbook/modules/index.ts';
import { type OutlineNode, outlineItems, outlineRole } from '../../../playbook/outline.ts';
import { findRole, findRoleFile, findTaskFile } from '../../../playbook/search.ts';
import type { TaskValues } from '../../../playbook/task-values.ts';
import type { PlayEntry } from '../../../program/playbook.ts';
import { LimitError, RunError } from '../../../values/errors.ts';
import type { TaskKeywords } from '../basics/keywords.ts';
import { inFile, inRole, type RoleEntrance, type RoleNode, withKeywords, withPart } from '../basics/places.ts';
import type { TaskNode, TaskPlace } from '../basics/state.ts';
import type { TaskIteration } from '../task/item.ts';
import { fillOptions } from '../task/task-options.ts';

export const MAX_INCLUDE_DEPTH = 200;

export type Inclusion = { file: string } | { role: RoleEntrance };

export const isInclude = ({ part }: TaskNode): boolean => /^(include|import)_(tasks|role)$/.test(part.module);

export const isImport = ({ part }: TaskNode): boolean => part.module.startsWith('import_');

export function findInclusion(
  { part }: TaskNode,
  place: TaskPlace,
  keywords: TaskKeywords,
  values: TaskValues,
): Inclusion {
  const { playbook, folder } = place.batch.whole;
  if (place.depth >= MAX_INCLUDE_DEPTH)
    throw new LimitError(
      `includes are nested more than ${MAX_INCLUDE_DEPTH} deep`,
      'give the one that includes itself a `when` that ends it',
    );
  const options = fillOptions(part, moduleNamed(part.module) ?? { options: {} }, keywords, values);
  const help = "a computed name must mean a file in the role's or the playbook's own folders";
  if (part.module.endsWith('_tasks')) {
    const name = options.text('file') ?? '';
    const file = findTaskFile(
      playbook,
      name,
      { ...place.naming, isImport: part.module === 'import_tasks' },
      folder.root,
    );
    if (file === undefined) throw new RunError(`there is no file of tasks named ${name}`, help);
    return { file };
  }
  const name = options.text('name') ?? '';
  const found = findRole(playbook, name, place.naming, folder.root, keywords.texts('collections'));
  if (found === undefined) throw new RunError(`there is no role named ${name}`, help);
  const [tasksFrom, varsFrom, defaultsFrom, handlersFrom] = ['tasks', 'vars', 'defaults', 'handlers'].map((part) =>
    options.text(`${part}_from`),
  );
  if (tasksFrom && findRoleFile(playbook, found, 'tasks', tasksFrom) === undefined)
    throw new RunError(`the role ${name} has no file of tasks named ${tasksFrom}`);
  const isPublic = options.flag('public') ?? true;
  return {
    role: { folder: found, vars: [], parameters: [], tasksFrom, varsFrom, defaultsFrom, handlersFrom, isPublic },
  };
}

export type EnteredInclusion = { label: string; place: TaskPlace } & (
  | { nodes: OutlineNode[] }
  | { role: RoleNode; entrance: RoleEntrance }
);

export async function enterInclusion(
  node: TaskNode,
  inclusion: Inclusion,
  iteration: TaskIteration | undefined,
  outer: TaskPlace,
): Promise<EnteredInclusion> {
  const { playbook } = outer.batch.whole;
  const place = placeAround(node, iteration, { ...outer, depth: outer.depth + 1 });
  if ('file' in inclusion) {
    const { file } = inclusion;
    const nodes = outlineItems(playbook, playbook.taskFiles[file] ?? [], node.id);
    return { label: posix.basename(file), nodes, place: inFile(place, file) };
  }
  const entrance = inclusion.role;
  const role = outlineRole(playbook, node.part, entrance.folder, node.id, entrance.tasksFrom) as RoleNode;
  return { label: role.label, role, entrance, place: await inRole(place, entrance) };
}

/** An include's keywords are its own, and only those in its `apply` reach its tasks. */
function placeAround(node: TaskNode, iteration: TaskIteration | undefined, outer: TaskPlace): TaskPlace {
  const { part } = node;
  if (isImport(node)) return withPart(outer, part);
  const applied = entriesIn(entryNamed(part.options, 'apply'));
  const withParameters = outer.scope.withParameters(part.vars).withVars(entriesIn(entryNamed(applied, 'vars')));
  const scope = iteration ? withParameters.withIncludedItem(iteration.variables, iteration) : withParameters;
  const hiding = part.keywords.filter(({ key }) => key === 'no_log');
  const items = iteration ? `${outer.items}[${iteration.index}]` : outer.items;
  return { ...withKeywords(withKeywords(outer, hiding), applied), scope, items };
}

const entriesIn = (entry: PlayEntry | undefined): PlayEntry[] =>
  entry && isPlayTable(entry.data)
    ? entry.data.pairs.map(([key, data]) => ({ key: `${key}`, data, at: entry.at }))
    : [];
