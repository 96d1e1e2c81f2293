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
  /** The key of its step, if it is that step's own work. */
  step?: string;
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

  add(number: number, frame: Frame, reverse: Deed['reverse'], step?: string): void {
    const { rollbacks, turns, run, host = run.inventory.defaultHost } = frame;
    if (rollbacks) this.#deeds.push({ number, rollbacks, host: host.name, step, delegated: turns && frame, reverse });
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
    const outcomes = new Map<string, boolean>();
    for (const deed of [...due].sort((a, b) => b.number - a.number)) {
      const failuresBefore = reverser.failures.length;
      const countBefore = reverser.count;
      const inTurn: TurnTaker = async (work) =>
        deed.delegated && run.across ? run.across.inTurnsOf(deed.delegated, frame, work) : work();
      await inTurn(() => deed.reverse(reverser, failedDeeds.get(deed.host), inTurn));
      const hasFailed = reverser.failures.length > failuresBefore;
      if (hasFailed) failedDeeds.set(deed.host, deed.number);
      else if (reverser.count === countBefore) continue;
      // A step that was tried again has a deed for each attempt.
      if (deed.step) outcomes.set(deed.step, !hasFailed && outcomes.get(deed.step) !== false);
      const delegate = deed.delegated?.delegate;
      if (delegate) run.across?.noteReversal(delegate, hasFailed ? 'failed' : 'rolled-back');
    }
    run.options.stepsRolledBack?.(outcomes);
    run.facts?.forget();
    await reverser.finish();
    this.notReversed.push(...reverser.failures);
    const isWhole = reverser.failures.length === 0;
    return isWhole && reverser.count === 0 ? undefined : isWhole;
  }
}
