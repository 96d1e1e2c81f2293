// The places that blocks, imports and roles make for the tasks that they hold.

import { entryNamed, fixedText } from '../../../playbook/data.ts';
import type { OutlineNode } from '../../../playbook/outline.ts';
import type { PlayEntry } from '../../../program/playbook.ts';
import type { TaskPlace } from './state.ts';

export const withKeywords = (place: TaskPlace, keywords: PlayEntry[]): TaskPlace => ({
  ...place,
  around: [...place.around, keywords],
});

export const withPart = (place: TaskPlace, part: { keywords: PlayEntry[]; vars: PlayEntry[] }): TaskPlace => ({
  ...withKeywords(place, part.keywords),
  scope: place.scope.withVars(part.vars),
});

export const inFile = (place: TaskPlace, file: string): TaskPlace => ({
  ...place,
  scope: place.scope.inFile(file),
  naming: { ...place.naming, files: [file, ...place.naming.files] },
});

/** How a role is entered. The names are those of `tasks_from` and its like. */
export interface RoleEntrance {
  folder: string;
  vars: PlayEntry[];
  parameters: PlayEntry[];
  tasksFrom?: string;
  varsFrom?: string;
  defaultsFrom?: string;
  handlersFrom?: string;
  isPublic?: boolean;
}

export type RoleNode = Extract<OutlineNode, { is: 'role' }>;

export function entranceOf({ part, folder }: RoleNode): RoleEntrance {
  if ('parameters' in part) return { folder, vars: part.vars, parameters: part.parameters };
  const option = (name: string): string | undefined => fixedText(entryNamed(part.options, name));
  return {
    ...{ folder, vars: [], parameters: [], isPublic: true },
    ...{ tasksFrom: option('tasks_from'), varsFrom: option('vars_from') },
    ...{ defaultsFrom: option('defaults_from'), handlersFrom: option('handlers_from') },
  };
}

export async function inRole(place: TaskPlace, entrance: RoleEntrance): Promise<TaskPlace> {
  const { folder, varsFrom, defaultsFrom, isPublic } = entrance;
  return {
    ...place,
    scope: await place.scope.inRole(entrance, { varsFrom, defaultsFrom, isPublic }),
    naming: { playFolder: place.naming.playFolder, role: folder, files: [] },
    role: { name: place.batch.whole.playbook.roles[folder]?.name ?? folder, workedOn: new Set() },
  };
}

/** For the children of a node of the outline. */
export async function placeInside(node: Exclude<OutlineNode, { is: 'task' }>, outer: TaskPlace): Promise<TaskPlace> {
  if (node.is === 'block') return withPart(outer, node.part);
  if (node.is === 'import') return inFile(withPart(outer, node.part), node.file);
  // A role's own `vars` rank with the role's, and an import's with a task's.
  const around = 'parameters' in node.part ? withKeywords(outer, node.part.keywords) : withPart(outer, node.part);
  return inRole(around, entranceOf(node));
}

/** Two uses of a role are the same if all that they say of it is. */
export function identityOf({ part }: RoleNode, { folder, tasksFrom, varsFrom, defaultsFrom }: RoleEntrance): string {
  const written = (entries: PlayEntry[]): string[] =>
    entries.map(({ key, data }) => JSON.stringify([key, data])).sort();
  if (!('parameters' in part)) return JSON.stringify([folder, tasksFrom, varsFrom, defaultsFrom, written(part.vars)]);
  const choosing = part.keywords.filter(({ key }) => key === 'when' || key === 'tags');
  return JSON.stringify([folder, ...[part.parameters, part.vars, choosing].map(written)]);
}
