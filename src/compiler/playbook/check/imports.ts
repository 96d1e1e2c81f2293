// Imports are written out in the outline, so they must come to an end, and soon enough.
import { FatalFault } from '../../../files/documents/faults.ts';
import { pastLimit } from '../../../files/documents/messages.ts';
import { entryNamed, fixedText } from '../../../playbook/data.ts';
import { findRoleFile } from '../../../playbook/search.ts';
import type { Span } from '../../../program/index.ts';
import { isPlayBlock, type Playbook, type PlayItem } from '../../../program/playbook.ts';
import { circularImport } from '../../diagnostics/catalogue/playbooks.ts';
import { LIMITS } from '../../limits.ts';

/** Throws a FatalFault at the first import that leads back to itself, or past a limit. */
export function checkImports(playbook: Playbook, shown: (path: string) => string): void {
  const sizes = new Map<string, number>();
  const open: string[] = [];

  function sizeOf(path: string, at: Span, measure: () => number): number {
    if (open.includes(path))
      throw new FatalFault(circularImport([...open.slice(open.indexOf(path)), path].map(shown)), at);
    open.push(path);
    const size = sizes.get(path) ?? withinLimit(measure(), at);
    sizes.set(path, size);
    open.pop();
    return size;
  }

  const sizeOfFile = (path: string | undefined, at: Span): number =>
    path === undefined ? 0 : sizeOf(path, at, () => sizeOfItems(playbook.taskFiles[path] ?? []));

  function sizeOfRole(folder: string, at: Span, tasksFrom?: string): number {
    const dependencies = playbook.roles[folder]?.dependencies ?? [];
    const before = sizeOf(folder, at, () => sum(dependencies.map((use) => sizeOfRole(use.folder, use.at))));
    return 1 + before + sizeOfFile(findRoleFile(playbook, folder, 'tasks', tasksFrom), at);
  }

  function sizeOfItem(item: PlayItem): number {
    if (isPlayBlock(item)) return 1 + sizeOfItems([...item.block, ...item.rescue, ...item.always]);
    const at = item.options[0]?.at ?? item.at;
    if (item.imported === undefined || item.module !== 'import_role') return 1 + sizeOfFile(item.imported, at);
    return sizeOfRole(item.imported, at, fixedText(entryNamed(item.options, 'tasks_from')));
  }

  const sizeOfItems = (items: PlayItem[]): number => sum(items.map(sizeOfItem));

  let total = 0;
  for (const { preTasks, roles, tasks, postTasks, handlers, at } of playbook.plays) {
    const ofRoles = sum(roles.map((use) => sizeOfRole(use.folder, use.at)));
    total = withinLimit(total + ofRoles + sizeOfItems([...preTasks, ...tasks, ...postTasks, ...handlers]), at);
  }
  // What only an include leads to is written out by the run.
  for (const [path, [first]] of Object.entries(playbook.taskFiles)) if (first) sizeOfFile(path, first.at);
  for (const [folder, { dependencies }] of Object.entries(playbook.roles))
    if (dependencies[0]) sizeOfRole(folder, dependencies[0].at);
}

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

function withinLimit(size: number, at: Span): number {
  if (size <= LIMITS.steps) return size;
  throw new FatalFault(pastLimit('this, with all that it imports,', LIMITS.steps, 'tasks', 'use `include_tasks`'), at);
}
