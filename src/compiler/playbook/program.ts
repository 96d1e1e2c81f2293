// The Program of a playbook. Its steps only show the outline: what runs is `playbook`.
import { entryNamed, textsIn } from '../../playbook/data.ts';
import { type OutlineNode, outlinePlays, type PlayOutline } from '../../playbook/outline.ts';
import type { Program, Step } from '../../program/index.ts';
import type { Playbook, PlayEntry } from '../../program/playbook.ts';

const INVENTORY_TEMPLATE = `# An inventory as Ansible reads it. Give it with -i.
[web]
web1 ansible_host=192.0.2.11 ansible_user=deploy
`;

export function programOf(name: string, playbook: Playbook): Program {
  return {
    name,
    inputs: [],
    variables: [],
    env: [],
    envFiles: [],
    secretEnv: [],
    embed: [],
    credentials: {},
    hosts: [],
    site: { groups: [], template: INVENTORY_TEMPLATE },
    providers: [],
    entries: [{ body: { action: 'steps', steps: outlinePlays(playbook).map(stepOfPlay) } }],
    playbook,
  };
}

function tagsOf(keywords: PlayEntry[]): string[] | undefined {
  const tags = textsIn(entryNamed(keywords, 'tags')?.data ?? null).flatMap((text) => text.split(/\s*,\s*/));
  return tags.length > 0 ? tags : undefined;
}

const stepsOf = (nodes: OutlineNode[]): Step[] | undefined => (nodes.length > 0 ? nodes.map(stepOf) : undefined);

function stepOfPlay({ id, label, part, preTasks, roles, tasks, postTasks }: PlayOutline): Step {
  const steps = [...preTasks, ...roles, ...tasks, ...postTasks].map(stepOf);
  return { id, label, tags: tagsOf(part.keywords), at: part.at, body: { action: 'steps', steps } };
}

function stepOf(node: OutlineNode): Step {
  const step = { id: node.id, label: node.label, tags: tagsOf(node.part.keywords), at: node.part.at };
  if (node.is === 'task')
    return { ...step, body: { action: 'print', text: { kind: 'literal', value: node.part.module } } };
  const cleanup = node.is === 'block' && { onFail: stepsOf(node.rescue), finally: stepsOf(node.always) };
  return { ...step, body: { action: 'steps', steps: node.children.map(stepOf) }, ...cleanup };
}
