import code from '#host/records/notified.sh';
import type { RecordAccount } from '../../program/index.ts';
import type { Frame } from '../engine/frame.ts';
import { randomToken } from '../hosts/shell/marks.ts';
import { askRecords, belongsTo, canAsk, hostNameOf } from './record-place.ts';

export interface HostNotification {
  handler: string;
  account: RecordAccount;
  /** Its name on the host. A check and a dry run write none. */
  id?: string;
}

/** The notifications that one host holds. templates/host/records/notified.sh keeps them. */
export class Ledger {
  /** Those that earlier runs left. */
  #owed: HostNotification[] = [];
  readonly #listed = new Set<RecordAccount>();
  readonly #run = randomToken();
  #requests = 0;

  /** `handlers` are all that the scenario has. */
  constructor(private readonly handlers: Pick<Set<string>, 'has'>) {}

  async add(handlers: string[], account: RecordAccount, frame: Frame): Promise<HostNotification[]> {
    if (frame.run.performer.makesChanges) return this.#ask({ __scc_add: handlers.join('\n') }, account, frame);
    await this.list(account, frame);
    return handlers.map((handler) => ({ handler, account }));
  }

  async remove(notifications: HostNotification[], frame: Frame): Promise<void> {
    if (!frame.run.performer.makesChanges) return;
    for (const account of new Set(notifications.map((each) => each.account))) {
      const ids = notifications.filter((each) => each.account === account).map(({ id }) => id);
      await this.#ask({ __scc_remove: ids.join(' ') }, account, frame);
    }
  }

  /** Finds out, once, what earlier runs left with this account. */
  async list(account: RecordAccount, frame: Frame): Promise<void> {
    if (canAsk(frame) && !this.#listed.has(account)) await this.#ask({}, account, frame);
  }

  /** Hands over what earlier runs left for these handlers. */
  takeOwed(handlers: string[]): HostNotification[] {
    const taken = this.#owed.filter(({ handler }) => handlers.includes(handler));
    this.#owed = this.#owed.filter((each) => !taken.includes(each));
    return taken;
  }

  /** Gives the notifications that the host has recorded. */
  async #ask(request: Record<string, string>, account: RecordAccount, frame: Frame): Promise<HostNotification[]> {
    const values = { ...request, __scc_run: this.#run, __scc_request: String(++this.#requests) };
    const lines = await askRecords(frame, { name: 'notified', code }, account === 'root' ? 'root' : undefined, values);
    const found = { noted: [] as HostNotification[], owed: [] as HostNotification[] };
    for (const [index, line] of lines.entries()) {
      const [, tag, id, handler = ''] = /^(noted|owed) (\S+) (.*)/s.exec(line) ?? [];
      if (tag === 'noted' || (tag === 'owed' && belongsTo(frame, lines[index - 1]?.slice('for '.length) ?? '')))
        found[tag].push({ handler, account, id });
    }
    if (!this.#listed.has(account)) {
      this.#listed.add(account);
      this.#owed.push(...found.owed.filter(({ handler }) => this.handlers.has(handler)));
      await this.#dropOrphans(
        found.owed.filter(({ handler }) => !this.handlers.has(handler)),
        frame,
      );
    }
    return found.noted;
  }

  async #dropOrphans(orphans: HostNotification[], frame: Frame): Promise<void> {
    for (const handler of new Set(orphans.map((each) => each.handler))) {
      const message = `an earlier run notified ${handler} on ${hostNameOf(frame)}, and the scenario no longer has that handler`;
      frame.run.log('warn', message);
    }
    await this.remove(orphans, frame);
  }
}
