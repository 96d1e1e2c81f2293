import type { ActionResult, Prepared } from './action-context.ts';

/** How far a run goes: it may only plan, or check, or apply. The engine asks these questions, and never which it has. */
export interface Performer {
  /**
   * The work to do for a prepared action, or undefined to pass over it, which leaves the step `planned`.
   * `restsOnUnknown` says that its values, its host or whether it runs at all depend on an action that was passed over.
   */
  choose(prepared: Prepared, restsOnUnknown: boolean): (() => Promise<ActionResult>) | undefined;

  /** It performs what changes things. Otherwise a change is only named. */
  makesChanges: boolean;
  /** The steps and hosts after a failure still run, so that one run shows every fault. */
  goesOnAfterFailure: boolean;
  /** `retry` tries again and `on-fail` runs. */
  recoversFromFailure: boolean;
  /** The most hosts, or steps of a `parallel`, that run at once, whatever the scenario allows. */
  mostAtOnce: number;
  /** Shells and connections are opened early, and a missing program or file refuses the run. */
  contactsMachines: boolean;
  /** The scenario's `lock` is taken. */
  takesLocks: boolean;
  /** What an action that was passed over would have given, a provider's hosts too, is unknown rather than a fault. */
  allowsUnknownValues: boolean;
  /** A run that stops has done work that `--resume` must not repeat, so it needs a journal. */
  leavesWorkToResume: boolean;
}
