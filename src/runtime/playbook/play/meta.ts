import { moduleNamed } from '../../../playbook/modules/index.ts';
import { HostError, RunError } from '../../../values/errors.ts';
import type { NodeWalker, PlayHost, TaskNode, TaskPlace } from '../basics/state.ts';
import type { ItemWork, TaskItem } from '../task/item.ts';
import { runTask } from '../task/task.ts';
import { fillOptions } from '../task/task-options.ts';
import { flushHandlers } from './flush.ts';

export async function runMeta(node: TaskNode, hosts: PlayHost[], place: TaskPlace, walk: NodeWalker): Promise<void> {
  const flushing = new Set<PlayHost>();
  const work: ItemWork = async (item) => {
    const action = actionOf(item);
    if (action === 'flush_handlers' && place.isInHandler) throw new RunError('a handler cannot flush handlers');
    if (action === 'flush_handlers') for (const host of item.sharers) flushing.add(host);
    // These concern the whole play, so the condition of its first host decides.
    else if (item.host === hosts[0] || /^(end_host|reset_connection)$/.test(action)) await ACTIONS[action]?.(item);
    return { result: { changed: false } };
  };
  await runTask(node, hosts, place, { work, counts: { ok: false, skipped: false } });
  await flushHandlers(
    node.id,
    hosts.filter((host) => flushing.has(host)),
    place,
    walk,
  );
}

function actionOf({ node, keywords, values }: TaskItem): string {
  return fillOptions(node.part, moduleNamed('meta') ?? { options: {} }, keywords, values).text('_raw_params') ?? '';
}

function endBatch({ place }: TaskItem): void {
  for (const host of place.batch.hosts) host.hasEnded = true;
}

const ACTIONS: Record<string, (item: TaskItem) => Promise<void> | void> = {
  end_host({ host }) {
    host.hasEnded = true;
  },
  end_batch: endBatch,
  end_play(item) {
    endBatch(item);
    item.place.batch.ending = 'meta';
  },
  clear_facts({ place: { batch } }) {
    batch.whole.variables.storeOf(batch.names.active).clearFacts();
  },
  /** They take part again from the next play on. */
  clear_host_errors({ place: { batch } }) {
    for (const { name, failure } of batch.hosts) {
      if (!failure || failure.isCleared) continue;
      failure.isCleared = true;
      if (failure.isUnreachable)
        batch.whole.run.log('warn', `${name} was unreachable and misses the rest of this play, unlike in Ansible`);
    }
  },
  async reset_connection({ host, place }) {
    try {
      await place.batch.whole.connections.reset(host.name, place.frame.signal);
    } catch (error) {
      // That is for the next task that needs the host to find.
      if (!(error instanceof HostError)) throw error;
    }
  },
};
