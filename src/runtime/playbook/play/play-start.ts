// What a play is before its first task: its hosts, its variables and its handlers.

import type { JinjaValue } from '../../../jinja/values/value.ts';
import { entryNamed } from '../../../playbook/data.ts';
import { outlineItems, type PlayOutline } from '../../../playbook/outline.ts';
import type { Play, PlayData, PlayEntry } from '../../../program/playbook.ts';
import { TaskKeywords } from '../basics/keywords.ts';
import type { PlayBatch, PlaybookRun, PlayHost, TaskNode, TaskPlace } from '../basics/state.ts';
import { addHandlersOfRoles, handlersAmong } from '../task/handlers.ts';
import { inPlayOrder } from './batches.ts';

export type PromptAnswers = Map<string, JinjaValue>;

/** The flags are keywords that every play inherits. */
function layersOf({ at, keywords }: Play, { options }: PlaybookRun): PlayEntry[][] {
  const flags = { become: options.become, become_user: options.becomeUser, connection: options.connection };
  const given = Object.entries(flags).flatMap(([key, value]): PlayEntry[] =>
    value === undefined ? [] : [{ key, data: typeof value === 'string' ? { unsafe: value } : value, at }],
  );
  return [given, keywords];
}

/** The play's own keywords, which see no host's variables. */
export async function playKeywords(play: Play, whole: PlaybookRun, answers?: PromptAnswers): Promise<TaskKeywords> {
  const scope = await whole.variables.enterPlay(play, { all: [], active: [], batch: [] }, answers ?? new Map());
  return new TaskKeywords(layersOf(play, whole), scope.valuesOf());
}

export const hostsOfPlay = (keywords: TaskKeywords, { variables }: PlaybookRun): string[] =>
  inPlayOrder(variables.inventory.match(keywords.texts('hosts').join(',')), keywords);

/** `all` are the play's hosts, and `hosts` those of this batch. */
export async function startOfBatch(
  { part: play }: PlayOutline,
  whole: PlaybookRun,
  { all, hosts, number }: { all: string[]; hosts: PlayHost[]; number: number },
  answers: PromptAnswers = new Map(),
): Promise<TaskPlace> {
  const active = all.filter((name) => !whole.hosts.get(name)?.failure);
  const names = { all, active, batch: hosts.flatMap(({ name, failure }) => (failure ? [] : name)) };
  const scope = await whole.variables.enterPlay(play, names, answers);
  const around = layersOf(play, whole);
  const keywords = new TaskKeywords(around, scope.valuesOf());
  const batch: PlayBatch = {
    ...{ whole, number, hosts, names, handlers: [], finishedRoles: new Map(), throttles: new Map() },
    isFree: keywords.text('strategy')?.endsWith('free') === true,
    forcesHandlers: keywords.flag('force_handlers') ?? whole.options.forcesHandlers,
    mostFailures: keywords.number('max_fail_percentage'),
  };
  const naming = { playFolder: play.folder, files: [] };
  return { batch, scope, around, naming, frame: whole.run.root, items: '', depth: 0 };
}

export async function addHandlersOfPlay(outline: PlayOutline, place: TaskPlace): Promise<void> {
  const { roles, preTasks, tasks, postTasks, part } = outline;
  await addHandlersOfRoles(roles, place);
  const { handlers, whole } = place.batch;
  handlers.push(...(await handlersAmong(outlineItems(whole.playbook, part.handlers, 'handler'), place, 'play')));
  await addHandlersOfRoles([...preTasks, ...tasks, ...postTasks], place);
}

/** The task with which a play begins, unless it gathers no facts. */
export function gatheringOf({ id, part: { at, keywords } }: PlayOutline, { around, scope }: TaskPlace): TaskNode[] {
  if (new TaskKeywords(around, scope.valuesOf()).flag('gather_facts') === false) return [];
  const options = ['fact_path', 'gather_subset', 'gather_timeout'].flatMap((key) => entryNamed(keywords, key) ?? []);
  const tags: PlayData = entryNamed(keywords, 'tags') ? [] : ['always'];
  const label = 'Gathering Facts';
  const part = { name: label, at, module: 'setup', options, vars: [], keywords: [{ key: 'tags', data: tags, at }] };
  return [{ is: 'task', id: `${id}.facts`, label, part }];
}
