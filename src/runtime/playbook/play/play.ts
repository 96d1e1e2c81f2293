import { entryNamed } from '../../../playbook/data.ts';
import type { OutlineNode, PlayOutline } from '../../../playbook/outline.ts';
import { despiteFailure } from '../basics/failures.ts';
import { inSection } from '../basics/sections.ts';
import { atWork, hostNamed, type PlaybookRun, type PlayHost, type TaskPlace } from '../basics/state.ts';
import { filledName } from '../task/item.ts';
import { takeOverOwed } from '../task/notify.ts';
import { batchesOf } from './batches.ts';
import { dropUnanswered, flushHandlers } from './flush.ts';
import { addHandlersOfPlay, gatheringOf, hostsOfPlay, playKeywords, startOfBatch } from './play-start.ts';
import { askPrompts } from './prompts.ts';
import { walk } from './walk.ts';

/** Is given the hosts whose facts have been gathered, before anything is changed on them in this play. */
export type HostScreening = (hosts: PlayHost[], place: TaskPlace) => Promise<void>;

export async function runPlay(outline: PlayOutline, whole: PlaybookRun, screen: HostScreening): Promise<void> {
  const { part: play } = outline;
  const { run, variables } = whole;
  const answers = entryNamed(play.keywords, 'vars_prompt')
    ? await askPrompts(await playKeywords(play, whole), variables, run)
    : undefined;
  const keywords = await playKeywords(play, whole, answers);
  const all = hostsOfPlay(keywords, whole);
  if (all.length === 0) return run.log('info', `no host matches the play "${outline.label}"`);
  for (const name of all) hostNamed(whole, name).hasEnded = false;

  const batches = batchesOf(all, keywords).map((names) => names.map((name) => hostNamed(whole, name)));
  for (const [number, hosts] of batches.entries()) {
    const starters = hosts.filter(({ failure }) => !failure);
    if (starters.length === 0) continue;
    const start = await startOfBatch(outline, whole, { all, hosts, number }, answers);
    const heading = { id: outline.id, label: filledName(outline.label, start.scope), at: play.at };
    await inSection(heading, starters, start, (place) => {
      const due = [...starters, ...batches.slice(number + 1).flat()].map(({ name }) => name);
      run.options.hostsChosen?.(place.frame.parent?.key ?? '', due);
      return runBatch(outline, starters, place, screen);
    });

    for (const host of hosts) if (host.failure?.isCleared) host.failure = undefined;
    const { ending } = start.batch;
    const haveAllFailed = starters.length === hosts.length && hosts.every(({ failure }) => failure);
    whole.isStopped = ending === 'failure' || haveAllFailed || run.signal.aborted;
    if (whole.isStopped) for (const host of batches.slice(number + 1).flat()) host.isUnfinished = true;
    if (whole.isStopped || ending) return;
  }
}

async function runBatch(
  outline: PlayOutline,
  hosts: PlayHost[],
  place: TaskPlace,
  screen: HostScreening,
): Promise<void> {
  const { id, preTasks, roles, tasks, postTasks } = outline;
  const { batch } = place;
  await addHandlersOfPlay(outline, place);
  const gathering = gatheringOf(outline, place);
  const stages: [string, OutlineNode[]][] = [
    ['pre_tasks', preTasks],
    ['tasks', [...roles, ...tasks]],
    ['post_tasks', postTasks],
  ];
  const runStages = async (party: PlayHost[]): Promise<void> => {
    await walk(gathering, party, place);
    await screen(atWork(party, place), place);
    for (const [name, nodes] of stages) {
      await walk(nodes, party, place);
      // What an earlier run left is due by now, even if no task that notifies it was reached.
      if (name === 'post_tasks')
        await Promise.all(atWork(party, place).map((host) => takeOverOwed(host, batch.handlers, batch)));
      await flushAfterStage(`${id}.${name}`, party, place);
    }
    if (!place.frame.signal.aborted)
      await Promise.all(party.map((host) => (host.failure ? leaveOwed(host, place) : dropUnanswered(host, batch))));
  };
  await Promise.all((batch.isFree ? hosts.map((host) => [host]) : [hosts]).map(runStages));
}

function leaveOwed({ name }: PlayHost, { batch: { whole } }: TaskPlace): void {
  whole.owed.leave(name, whole.owed.waitingFor(name));
}

/** With `force_handlers`, a host that has failed runs them too. */
async function flushAfterStage(id: string, hosts: PlayHost[], place: TaskPlace): Promise<void> {
  const forced = place.batch.forcesHandlers ? hosts.filter(({ failure }) => failure && !failure.isFinal) : [];
  await despiteFailure(forced, () => flushHandlers(id, hosts, place, walk));
}
