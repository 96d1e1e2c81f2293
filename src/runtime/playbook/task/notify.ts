import { moduleNamed } from '../../../playbook/modules/index.ts';
import { RunError } from '../../../values/errors.ts';
import { faultOf } from '../../engine/outcome.ts';
import type { HostNotification } from '../../handlers/ledger.ts';
import type { PlayBatch, PlayHandler, PlayHost } from '../basics/state.ts';
import { loginOf } from './acting.ts';
import { handlersFor, namesOf, unknownHandler } from './handlers.ts';
import type { ItemWork, TaskItem, TaskTurn } from './item.ts';
import type { TaskEnd } from './results.ts';

/** By which a host's note names a handler. */
export const noteNameOf = (handler: PlayHandler): string =>
  (namesOf(handler).at(-1) ?? `${handler.node.part.at.file} ${handler.node.id}`).replaceAll('\n', ' ');

/** Makes due those of these handlers that an earlier run has left on the host. */
export async function takeOverOwed(host: PlayHost, handlers: PlayHandler[], { whole }: PlayBatch): Promise<void> {
  const byName = new Map(handlers.map((handler) => [noteNameOf(handler), handler]));
  for (const name of new Set(await whole.owed.takeOver(host.name, [...byName.keys()]))) {
    const notified = byName.get(name)?.notified;
    if (notified?.has(host)) continue;
    notified?.set(host, 'repeated');
    whole.run.log('info', `an earlier run left the handler "${name}" to be run on ${host.name}`);
  }
}

/**
 * The `notify` of one task on one host. Its handlers are noted on the host before the task can change anything, so a
 * task that only looks needs no note.
 */
export class TaskNotices {
  /** One item that changes something notifies the handlers of all items. */
  readonly #named = new Set<PlayHandler>();
  readonly #notes = new Map<PlayHost, HostNotification[]>();
  readonly #unnoted: PlayHandler[] = [];
  #mayHaveChanged = false;

  constructor(private readonly turn: TaskTurn) {}

  around(work: ItemWork): ItemWork {
    return async (item) => {
      const { batch } = item.place;
      const names = namesIn(item);
      if (Array.isArray(names)) this.#name(item, names);
      if (this.#mayHaveChanged) await this.#note();
      const end = await work({ ...item, beforeActing: () => this.#note() });
      // `changed_when` can report a change without any action.
      if (end.result.changed) await this.#note();
      if (!end.result.changed || end.fault) return end;
      if (names instanceof RunError) throw names;
      const unknown = names.find((name) => handlersFor(name, batch).length === 0);
      return unknown === undefined ? end : { ...end, fault: faultOf(unknownHandler(unknown, batch)), isFinal: true };
    };
  }

  async settle({ items, isChanged }: TaskEnd): Promise<void> {
    const { sharers, place } = this.turn;
    const { owed } = place.batch.whole;
    if (this.#named.size === 0) return;
    const failures = items.filter(({ fault }) => fault);
    // A failure that the playbook expects may come in every run, and must not notify the next.
    const isCutShort = failures.some(
      ({ isIgnored, isFinal }) => !isIgnored && (isFinal || (isChanged && !place.isRescued)),
    );
    const notifies = isChanged && failures.length === 0;
    const isNew = notifies && items.some(({ result, isReplayed }) => result.changed && !isReplayed);
    for (const host of sharers) {
      for (const { notified } of notifies ? this.#named : [])
        notified.set(host, isNew ? 'now' : (notified.get(host) ?? 'repeated'));
      const notes = this.#notes.get(host) ?? [];
      if (isCutShort) owed.leave(host.name, notes);
      else if (!isNew) await owed.withdraw(host.name, notes);
      // Only now, since this task may be what mends the fault at which the handler failed before.
      if (failures.length === 0) await takeOverOwed(host, [...this.#named], place.batch);
    }
  }

  #name({ node, keywords, values }: TaskItem, names: string[]): void {
    const { place } = this.turn;
    const { whole } = place.batch;
    const fresh = [...new Set(names.flatMap((name) => handlersFor(name, place.batch)))].filter(
      (handler) => !this.#named.has(handler),
    );
    for (const handler of fresh) this.#named.add(handler);
    this.#unnoted.push(...fresh);
    if (fresh.length === 0) return;
    // The task is about to connect, and may be the first to.
    if (!moduleNamed(node.part.module)?.isLocal && !keywords.text('delegate_to'))
      whole.connections.get(loginOf(keywords, values));
  }

  async #note(): Promise<void> {
    const { sharers, place } = this.turn;
    this.#mayHaveChanged = true;
    const names = this.#unnoted.splice(0).map(noteNameOf);
    if (names.length === 0) return;
    for (const host of sharers) {
      const noted = await place.batch.whole.owed.note(host.name, names);
      this.#notes.set(host, [...(this.#notes.get(host) ?? []), ...noted]);
    }
  }
}

/** A name that cannot be worked out is a fault only once the task has changed something. */
function namesIn({ keywords }: TaskItem): string[] | RunError {
  try {
    return keywords.texts('notify');
  } catch (error) {
    if (error instanceof RunError) return error;
    throw error;
  }
}
