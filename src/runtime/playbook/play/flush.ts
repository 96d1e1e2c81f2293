import {
  atWork,
  type NodeWalker,
  type PlayBatch,
  type PlayHandler,
  type PlayHost,
  type TaskPlace,
} from '../basics/state.ts';
import { noteNameOf } from '../task/notify.ts';

/**
 * Runs the handlers that are due, in the order of their definition. One that a later one notifies waits for the next
 * flush. `id` names this flush.
 */
export async function flushHandlers(id: string, hosts: PlayHost[], place: TaskPlace, walk: NodeWalker): Promise<void> {
  // An include in a handler may add more of them meanwhile.
  for (const [index, handler] of place.batch.handlers.entries()) {
    const due = atWork(hosts, place).filter((host) => handler.notified.has(host));
    if (due.length > 0) await runHandler(handler, `${id}.handler.${index + 1}`, due, place, walk);
  }
}

async function runHandler(
  handler: PlayHandler,
  id: string,
  due: PlayHost[],
  flush: TaskPlace,
  walk: NodeWalker,
): Promise<void> {
  const { owed } = flush.batch.whole;
  const { items, isRescued } = flush;
  const place: TaskPlace = {
    ...handler.place,
    frame: { ...flush.frame, role: 'handler' },
    items,
    isRescued,
    isInHandler: true,
  };
  const isFresh = due.some((host) => handler.notified.get(host) === 'now');
  const before = due.map((host) => ({
    host,
    replayCount: host.replayCount,
    notes: owed.waitingFor(host.name, noteNameOf(handler)),
  }));
  for (const host of due) handler.notified.delete(host);
  await walk([{ ...handler.node, id }], due, { ...place, isFresh });

  for (const { host, replayCount, notes } of before) {
    if (host.failure || flush.frame.signal.aborted) owed.leave(host.name, notes);
    else if (host.replayCount === replayCount) await owed.withdraw(host.name, notes);
    // The earlier run had answered here, so the notes that it left are for a later flush.
    else if (notes.length > 0) handler.notified.set(host, 'repeated');
  }
}

/** A play that has ended well on a host leaves the next run nothing to do there. */
export async function dropUnanswered(host: PlayHost, { whole, handlers }: PlayBatch): Promise<void> {
  for (const handler of handlers.filter(({ notified }) => notified.get(host) === 'now'))
    whole.run.log('warn', `the play ended on ${host.name} before the handler "${noteNameOf(handler)}" had its turn`);
  await whole.owed.withdraw(host.name, whole.owed.waitingFor(host.name));
}
