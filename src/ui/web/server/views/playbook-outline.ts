// A playbook's plays, roles, blocks and tasks for the graph.

import { relative, resolve } from 'node:path';
import { PlaybookWriter } from '../../../../bundle/inspect/playbook.ts';
import { entryNamed, textsIn } from '../../../../playbook/data.ts';
import { type OutlineNode, outlineItems, outlinePlays, type PlayOutline } from '../../../../playbook/outline.ts';
import type { StepRole } from '../../../../program/plan.ts';
import type { Playbook, PlayEntry } from '../../../../program/playbook.ts';
import type { Fact, OutlineStep } from '../../api.ts';
import { hiderFor } from './hide.ts';

const BADGES: Record<string, string> = { when: 'if', loop: 'loop', until: 'retry', run_once: 'once' };

export function playbookOutline(playbook: Playbook, folder: string): OutlineStep[] {
  const hide = hiderFor(undefined);
  // As `scc inspect` writes them, which leaves out the secrets.
  const writer = new PlaybookWriter(false);
  const factsOf = (entries: PlayEntry[], module?: string): Fact[] =>
    entries.map((entry) => {
      const [name, text] = writer.setting(entry, module);
      return [name, hide(text)];
    });
  const common = ({ id, label, part }: OutlineNode | PlayOutline, role: StepRole) => ({
    id,
    label: hide(label),
    role,
    source: `${relative('', resolve(folder, part.at.file))}:${part.at.line}`,
    badges: badgesOf(part.keywords).map(hide),
    facts: factsOf([...part.keywords, ...part.vars]),
  });
  const describeAll = (nodes: OutlineNode[], role: StepRole = 'step'): OutlineStep[] =>
    nodes.map((node) => {
      const step = common(node, role);
      if (node.is === 'task') {
        const { module, options, keywords } = node.part;
        const shown = entryNamed(keywords, 'no_log')?.data ? [] : factsOf(options, module);
        return { ...step, action: module, facts: [['module', module], ...shown, ...step.facts], children: [] };
      }
      const cleanup =
        node.is === 'block' ? [describeAll(node.rescue, 'on-fail'), describeAll(node.always, 'finally')] : [];
      return { ...step, action: 'steps', children: [describeAll(node.children), ...cleanup].flat() };
    });
  return outlinePlays(playbook).map((play) => ({
    ...common(play, 'step'),
    action: 'steps',
    children: [
      ...describeAll([...play.preTasks, ...play.roles, ...play.tasks, ...play.postTasks]),
      ...describeAll(outlineItems(playbook, play.part.handlers, `${play.id}.handler`), 'handler'),
    ],
  }));
}

const badgesOf = (keywords: PlayEntry[]): string[] =>
  keywords.flatMap(({ key, data }) => {
    if (key === 'hosts') return `on ${textsIn(data).join(',')}`;
    if (key === 'tags') return textsIn(data).map((tag) => `#${tag}`);
    return BADGES[key.startsWith('with_') ? 'loop' : key] ?? [];
  });
