// `--list-hosts`, `--list-tasks` and `--list-tags`

import { type OutlineNode, outlinePlays, type PlayOutline } from '../../playbook/outline.ts';
import { printable } from '../../values/display.ts';
import { entranceOf, identityOf, placeInside } from './basics/places.ts';
import type { PlaybookRun, TaskPlace } from './basics/state.ts';
import { isSelected, tagsOf } from './basics/tags.ts';
import { hostsOfPlay, playKeywords, startOfBatch } from './play/play-start.ts';
import { allowsDuplicates } from './play/roles.ts';
import { scopeOf } from './task/item.ts';

export const LISTING_FLAGS = ['list-hosts', 'list-tasks', 'list-tags'];

interface ListedTask {
  label: string;
  tags: string[];
}

export async function renderListing(whole: PlaybookRun, wanted: string[]): Promise<string> {
  const plays: string[] = [];
  for (const outline of outlinePlays(whole.playbook)) plays.push((await linesOf(outline, whole, wanted)).join('\n'));
  return printable(`${plays.join('\n\n')}\n`);
}

async function linesOf(outline: PlayOutline, whole: PlaybookRun, wanted: string[]): Promise<string[]> {
  const { id, label, part, preTasks, roles, tasks, postTasks } = outline;
  const lines = [`play ${id}: ${label}`];
  if (wanted.includes('list-hosts')) {
    const hosts = hostsOfPlay(await playKeywords(part, whole), whole);
    lines.push(`  hosts (${hosts.length}):`, ...hosts.map((name) => `    ${name}`));
  }
  const place = await startOfBatch(outline, whole, { all: [], hosts: [], number: 0 });
  const listed = await tasksIn([...preTasks, ...roles, ...tasks, ...postTasks], place, new Set());
  const withTags = ({ label, tags }: ListedTask): string =>
    `    ${label}${tags.length > 0 ? `  [${tags.join(', ')}]` : ''}`;
  if (wanted.includes('list-tasks')) lines.push('  tasks:', ...listed.map(withTags));
  if (wanted.includes('list-tags'))
    lines.push(`  tags: ${[...new Set(listed.flatMap(({ tags }) => tags))].sort().join(', ')}`);
  return lines;
}

/** What an include brings is not known before the run. */
async function tasksIn(nodes: OutlineNode[], place: TaskPlace, rolesSeen: Set<string>): Promise<ListedTask[]> {
  const listed: ListedTask[] = [];
  for (const node of nodes) {
    if (node.is === 'task') {
      const tags = tagsOf([...place.around, node.part.keywords], scopeOf({ node, place }).valuesOf()).sort();
      const label = place.role ? `${place.role.name} : ${node.label}` : node.label;
      if (isSelected(tags, place.batch.whole.options)) listed.push({ label, tags });
      continue;
    }
    if (node.is === 'role') {
      const identity = identityOf(node, entranceOf(node));
      if (rolesSeen.has(identity) && !allowsDuplicates(node, place)) continue;
      rolesSeen.add(identity);
    }
    const children = node.is === 'block' ? [...node.children, ...node.always] : node.children;
    listed.push(...(await tasksIn(children, await placeInside(node, place), rolesSeen)));
  }
  return listed;
}
