// Takes hosts through a list of tasks in step: each task ends on all of them before the next begins.

import type { OutlineNode } from '../../../playbook/outline.ts';
import { failAll } from '../basics/failures.ts';
import { entranceOf, placeInside } from '../basics/places.ts';
import { inSection } from '../basics/sections.ts';
import { atWork, type NodeWalker, type PlayHost, type TaskPlace } from '../basics/state.ts';
import { childrenOf, isSelected, tagsOf } from '../basics/tags.ts';
import { filledName, scopeOf } from '../task/item.ts';
import { runModule } from '../task/run-module.ts';
import { runTask } from '../task/task.ts';
import { runBlock } from './block.ts';
import { runInclude } from './includes.ts';
import { isImport, isInclude } from './inclusion.ts';
import { runMeta } from './meta.ts';
import { runRole } from './roles.ts';

export const walk: NodeWalker = async (nodes, all, place) => {
  for (const node of nodes) {
    const hosts = atWork(all, place);
    if (hosts.length === 0) return;
    try {
      if (await hasSelected(node, place)) await runNode(node, hosts, place);
    } catch (error) {
      failAll(atWork(hosts, place), place.batch, error, node.part.at);
    }
  }
};

/** Whether the tags let it run, or anything in it. A handler runs whatever its tags are. */
export async function hasSelected(node: OutlineNode, place: TaskPlace): Promise<boolean> {
  if (place.isInHandler || (node.is === 'task' && isImport(node))) return true;
  if (node.is === 'task') {
    const tags = tagsOf([...place.around, node.part.keywords], scopeOf({ node, place }).valuesOf());
    return isSelected(tags, place.batch.whole.options);
  }
  const inside = await placeInside(node, place);
  for (const child of childrenOf(node)) if (await hasSelected(child, inside)) return true;
  return false;
}

async function runNode(node: OutlineNode, hosts: PlayHost[], outer: TaskPlace): Promise<void> {
  if (node.is === 'task') {
    if (isInclude(node)) return runInclude(node, hosts, outer, walk);
    if (node.part.module === 'meta') return runMeta(node, hosts, outer, walk);
    return runTask(node, hosts, outer, { work: runModule });
  }
  const inside = await placeInside(node, outer);
  const heading = { id: node.id, label: filledName(node.label, inside.scope, hosts[0]), at: node.part.at };
  return inSection(heading, hosts, inside, (place) => {
    if (node.is === 'block') return runBlock(node, hosts, place, walk);
    return node.is === 'role' ? runRole(node, entranceOf(node), hosts, place, walk) : walk(node.children, hosts, place);
  });
}
