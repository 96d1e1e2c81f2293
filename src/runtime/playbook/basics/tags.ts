import { str } from '../../../jinja/values/print.ts';
import type { OutlineNode } from '../../../playbook/outline.ts';
import type { TaskValues } from '../../../playbook/task-values.ts';
import type { PlayEntry } from '../../../program/playbook.ts';
import { reading, TaskKeywords } from './keywords.ts';
import type { PlaybookOptions } from './options.ts';

/** A task's own and those that it inherits. */
export function tagsOf(layers: PlayEntry[][], values: TaskValues): string[] {
  const tags = new TaskKeywords(layers, values).entries('tags').flatMap((entry) => {
    const value = reading(entry, () => values.fill(entry.data) ?? []);
    return typeof value === 'string' ? value.split(',').map((tag) => tag.trim()) : [value].flat(2).map(str);
  });
  return [...new Set(tags)];
}

/** Whether `--tags` and `--skip-tags` let a task with these tags run. */
export function isSelected(tags: string[], { tags: wanted, skipTags }: PlaybookOptions): boolean {
  const isNamedIn = (names: string[]): boolean =>
    tags.length === 0 ? names.includes('untagged') : tags.some((tag) => names.includes(tag));
  const takesAll = wanted.length === 0 || wanted.includes('all') || (wanted.includes('tagged') && tags.length > 0);
  const isWanted = tags.includes('always') || isNamedIn(wanted) || (takesAll && !tags.includes('never'));
  const isSkipped =
    isNamedIn(skipTags) ||
    (skipTags.includes('tagged') && tags.length > 0) ||
    (skipTags.includes('all') && !tags.includes('always'));
  return isWanted && !isSkipped;
}

export const childrenOf = (node: OutlineNode): OutlineNode[] =>
  node.is === 'task' ? [] : node.is === 'block' ? [...node.children, ...node.rescue, ...node.always] : node.children;
