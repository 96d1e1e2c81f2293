// The tree of a playbook, as far as it is known before a run. The Program's steps and the run take their ids from here.
import { posix } from 'node:path';
import type { Play, PlayBlock, Playbook, PlayItem, PlayTask, RoleUse } from '../program/playbook.ts';
import { isPlayBlock } from '../program/playbook.ts';
import { entryNamed, fixedText, textsIn } from './data.ts';
import { findRoleFile } from './search.ts';

interface OutlineBase {
  id: string;
  /** It may still be a template. */
  label: string;
}

export type OutlineNode = OutlineBase &
  (
    | { is: 'task'; part: PlayTask }
    | { is: 'block'; part: PlayBlock; children: OutlineNode[]; rescue: OutlineNode[]; always: OutlineNode[] }
    /** An `import_tasks` whose file is known. */
    | { is: 'import'; part: PlayTask; file: string; children: OutlineNode[] }
    /** Of a play's `roles`, a dependency, or an `import_role` whose role is known. Its dependencies come first. */
    | { is: 'role'; part: RoleUse | PlayTask; folder: string; children: OutlineNode[] }
  );

export interface PlayOutline extends OutlineBase {
  part: Play;
  preTasks: OutlineNode[];
  roles: OutlineNode[];
  tasks: OutlineNode[];
  postTasks: OutlineNode[];
}

/** Gives the next id below one. */
function idsBelow(parent: string): () => string {
  let count = 0;
  return () => `${parent}.${++count}`;
}

export function outlinePlays(playbook: Playbook): PlayOutline[] {
  return playbook.plays.map((play, index) => {
    const id = `${index + 1}`;
    const nextId = idsBelow(id);
    const outline = (items: PlayItem[]): OutlineNode[] => items.map((item) => outlineItem(playbook, item, nextId()));
    return {
      id,
      label: play.name ?? textsIn(entryNamed(play.keywords, 'hosts')?.data ?? null).join(','),
      part: play,
      preTasks: outline(play.preTasks),
      roles: play.roles.map((use) => outlineRole(playbook, use, use.folder, nextId())),
      tasks: outline(play.tasks),
      postTasks: outline(play.postTasks),
    };
  });
}

/** With the ids `parent.1`, `parent.2` and so on. A run calls it for what an include brings, and for handlers. */
export function outlineItems(playbook: Playbook, items: PlayItem[], parent: string): OutlineNode[] {
  const nextId = idsBelow(parent);
  return items.map((item) => outlineItem(playbook, item, nextId()));
}

/** A run calls it for an `include_role`, with the name that `tasks_from` has come to. */
export function outlineRole(
  playbook: Playbook,
  part: RoleUse | PlayTask,
  folder: string,
  id: string,
  tasksFrom?: string,
): OutlineNode {
  const { name = posix.basename(folder), dependencies = [] } = playbook.roles[folder] ?? {};
  const nextId = idsBelow(id);
  const file = findRoleFile(playbook, folder, 'tasks', tasksFrom);
  const children = [
    ...dependencies.map((use) => outlineRole(playbook, use, use.folder, nextId())),
    ...(file === undefined ? [] : (playbook.taskFiles[file] ?? [])).map((item) =>
      outlineItem(playbook, item, nextId()),
    ),
  ];
  return { is: 'role', id, label: `role ${name}`, part, folder, children };
}

function outlineItem(playbook: Playbook, part: PlayItem, id: string): OutlineNode {
  if (isPlayBlock(part)) {
    return {
      is: 'block',
      id,
      label: part.name ?? 'block',
      part,
      children: outlineItems(playbook, part.block, id),
      rescue: outlineItems(playbook, part.rescue, `${id}.on-fail`),
      always: outlineItems(playbook, part.always, `${id}.finally`),
    };
  }
  const { imported } = part;
  if (imported === undefined) return { is: 'task', id, label: part.name ?? part.module, part };
  if (part.module === 'import_role')
    return outlineRole(playbook, part, imported, id, fixedText(entryNamed(part.options, 'tasks_from')));
  const children = outlineItems(playbook, playbook.taskFiles[imported] ?? [], id);
  return { is: 'import', id, label: part.name ?? posix.basename(imported), part, file: imported, children };
}
