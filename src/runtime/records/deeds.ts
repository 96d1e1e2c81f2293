import type { Frame } from '../engine/frame.ts';
import type { Failure } from '../events.ts';
import { Reverser } from './reverser.ts';

/** Something that a rollback would have to take back. */
export interface Deed {
  /** Its place in the order of the run, which is also its job's number in the host's record. */
  number: number;
  /** The keys of the steps with `rollback` around it. */
  rollbacks: readonly string[];
  /** The name of the host that it was done for. */
  host: string;
  /** Where it was done, if that was in a turn at a delegate. */
  delegated?: Frame;
  /**
   * `failedDeed` is the number of the last that this rollback could not reverse on that host. It runs in the deed's turn,
   * and `inTurn` is for work that it leaves for later.
   */
  reverse(reverser: Reverser, failedDeed: number | undefined, inTurn: TurnTaker): Promise<void> | void;
}

type TurnTaker = (work: () => Promise<void> | void) => Promise<void>;

/** The order of all that a run has changed. The hosts know how to reverse each change of theirs. */
export class Deeds {
  readonly notReversed: Failure[] = [];
  lastNumber = 0;
  #deeds: Deed[] = [];

  claimNumber(): number {
    return ++this.lastNumber;
  }

  add(number: number, frame: Frame, reverse: Deed['reverse']): void {
    const { rollbacks, turns, run, host = run.inventory.defaultHost } = frame;
    if (rollbacks) this.#deeds.push({ number, rollbacks, host: host.name, delegated: turns && frame, reverse });
  }

  /** Outside any step with `hosts` it holds for every host. */
  commit(frame: Frame): void {
    this.#deeds = this.#deeds.filter(({ host }) => frame.host && host !== frame.host.name);
  }

  async rollBack(key: string, frame: Frame): Promise<boolean | undefined> {
    const { run } = frame;
    if (frame.replayed) return undefined;
    const isThisStep = (other: string): boolean => other.startsWith(key) && /^($|[@[])/.test(other.slice(key.length));
    const due = new Set(this.#deeds.filter(({ rollbacks }) => rollbacks.some(isThisStep)));
    this.#deeds = this.#deeds.filter((deed) => !due.has(deed));
    for (const observer of run.observers) observer.rollbackBegins?.(key);

    const reverser = new Reverser(run);
    const failedDeeds = new Map<string, number>();
    for (const deed of [...due].sort((a, b) => b.number - a.number)) {
      const failuresBefore = reverser.failures.length;
      const countBefore = reverser.count;
      const inTurn: TurnTaker = async (work) =>
        deed.delegated && run.across ? run.across.inTurnsOf(deed.delegated, frame, work) : work();
      await inTurn(() => deed.reverse(reverser, failedDeeds.get(deed.host), inTurn));
      const hasFailed = reverser.failures.length > failuresBefore;
      if (hasFailed) failedDeeds.set(deed.host, deed.number);
      const delegate = deed.delegated?.delegate;
      if (delegate && (hasFailed || reverser.count > countBefore))
        run.across?.noteReversal(delegate, hasFailed ? 'failed' : 'rolled-back');
    }
    run.facts?.forget();
    await reverser.finish();
    this.notReversed.push(...reverser.failures);
    const isWhole = reverser.failures.length === 0;
    return isWhole && reverser.count === 0 ? undefined : isWhole;
  }
}
