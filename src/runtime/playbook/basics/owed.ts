// A handler survives a failed run, since its host keeps a note from before the change until the handler has run.

import { RunError } from '../../../values/errors.ts';
import type { Run } from '../../engine/frame.ts';
import { type HostNotification, Ledger } from '../../handlers/ledger.ts';
import type { HostConnections } from './connections.ts';

/** Playbooks with one name share their records, so a note for a handler that this one lacks is left alone. */
const ANY_HANDLER = { has: (): boolean => true };

interface HostNotes {
  ledger: Ledger;
  /** They are cleared when their handler has run. */
  waiting: HostNotification[];
  isOutOfUse?: boolean;
}

/** The notes are the login user's, so that keeping them needs no sudo. A host that no task has acted on is not asked. */
export class OwedHandlers {
  readonly #hosts = new Map<string, HostNotes>();

  constructor(
    private readonly run: Run,
    private readonly connections: HostConnections,
  ) {}

  async note(host: string, handlers: string[]): Promise<HostNotification[]> {
    const noted = await this.#ask(host, (ledger, frame) => ledger.add(handlers, 'login', frame));
    this.#notesOf(host).waiting.push(...(noted ?? []));
    return noted ?? [];
  }

  /** For a task that has changed nothing. */
  async withdraw(host: string, notes: HostNotification[]): Promise<void> {
    this.leave(host, notes);
    if (notes.length > 0) await this.#ask(host, (ledger, frame) => ledger.remove(notes, frame));
  }

  /** For a task that has failed, and may have changed something: the next run finds them. */
  leave(host: string, notes: HostNotification[]): void {
    const own = this.#notesOf(host);
    own.waiting = own.waiting.filter((note) => !notes.includes(note));
  }

  /** Those of these handlers that an earlier run has left. */
  async takeOver(host: string, handlers: string[]): Promise<string[]> {
    if (handlers.length === 0) return [];
    await this.#ask(host, (ledger, frame) => ledger.list('login', frame));
    const { ledger, waiting } = this.#notesOf(host);
    const owed = ledger.takeOwed(handlers);
    waiting.push(...owed);
    return owed.map(({ handler }) => handler);
  }

  waitingFor(host: string, handler?: string): HostNotification[] {
    return this.#notesOf(host).waiting.filter((note) => note.handler === (handler ?? note.handler));
  }

  #notesOf(host: string): HostNotes {
    const notes = this.#hosts.get(host) ?? { ledger: new Ledger(ANY_HANDLER), waiting: [] };
    this.#hosts.set(host, notes);
    return notes;
  }

  /** A host that cannot keep notes still runs its handlers. */
  async #ask<Answer>(
    name: string,
    request: (ledger: Ledger, frame: Run['root']) => Promise<Answer>,
  ): Promise<Answer | undefined> {
    const [notes, host] = [this.#notesOf(name), this.connections.firstOf(name)];
    if (!host || notes.isOutOfUse) return undefined;
    try {
      return await request(notes.ledger, { ...this.run.root, host });
    } catch (error) {
      if (this.run.signal.aborted) return undefined;
      if (!(error instanceof RunError)) throw error;
      notes.isOutOfUse = true;
      this.run.log('warn', `on ${name}, handlers will not survive a failed run: ${error.message}`);
      return undefined;
    }
  }
}
