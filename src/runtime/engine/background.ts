// What `ready`, `broken`, `log` and `fail_fast` add to steps. The folder `background` has the code.

import type { Action, Parallel, Step, Stream } from '../../program/index.ts';
import type { StepRun } from '../events.ts';
import type { ActionContext, Prepared } from './action-context.ts';
import type { RunHost } from './host.ts';
import type { Outcome } from './outcome.ts';

/** A command that runs on after its step has ended. */
export interface KeptCommand {
  /** Its step's key, without the attempts of the steps around it. */
  key: string;
  /** Undefined for a local command. */
  host: RunHost | undefined;
  /** Resolves when it has ended. It may be called again. */
  stop(): Promise<void>;
  /** Once it has been stopped: tells the views of its failure, if it had one, and gives that. */
  report(): Outcome | undefined;
}

/** The commands that run until one list of steps ends. */
export interface Keeper {
  commands: KeptCommand[];
  /** It stops the commands as it does the steps. */
  signal: AbortSignal;
  /** Stops the steps, for a command that has failed. */
  halt(): void;
}

export type ShownStreams = Record<
  Stream,
  { onShown?: (data: Buffer) => void; end(): Promise<void> | void; tail(): string }
>;

export interface ActionAttempt<Place> {
  progress: { step: Step; ref: StepRun };
  frame: Place;
  sinks: ShownStreams;
}

export interface BackgroundHooks<Place> {
  /** Undefined for a list that keeps no command running. */
  aroundList(steps: Step[], place: Place, work: (place: Place) => Promise<Outcome>): Promise<Outcome> | undefined;
  /** Undefined without `fail_fast`. */
  aroundParallel(
    parallel: Parallel,
    place: Place,
    work: (parallel: Parallel, place: Place) => Promise<Outcome>,
  ): Promise<Outcome> | undefined;
  /** Undefined for an action that is not watched. */
  prepare(action: Action, context: ActionContext, attempt: ActionAttempt<Place>): Promise<Prepared> | undefined;
  /** Stops the commands that were kept running on a host, before it is given back. */
  stopOn(host: RunHost): Promise<void>;
}
