import type { Step } from '../../program/index.ts';
import type { StepRole } from '../../program/plan.ts';
import type { Environment } from '../env/environment.ts';
import type { StepRun } from '../events.ts';
import type { Machine } from '../hosts/machine.ts';
import type { RunHost } from './host.ts';
import type { VariableScope } from './scope.ts';

/** Why a resumed run performs nothing at a step: the earlier run has done it, or `--from` starts after it. */
export type Replayed = 'done' | 'bypassed';

/** Where in the run a step stands. Never changed: a step makes a new one for what it contains. */
export interface RunPosition {
  readonly scope: VariableScope;
  readonly env: Environment;
  readonly cwd?: string;
  /** Inside a step with `hosts`. */
  readonly host?: RunHost;
  /** Inside a step with `delegate`: where actions go. Values are still those of `host`. */
  readonly delegate?: RunHost;
  /** The turns that the delegated steps around it have taken, in that order. */
  readonly turns?: readonly string[];
  readonly signal: AbortSignal;

  /** The step that contains this position. For an action, that is its own step. */
  readonly parent?: StepRun;
  readonly role: StepRole;
  /** What led here: `@web1` for a host, `@@web1` inside `once`, `[0]` for an iteration, `~3#2` for attempt 2 of step 3. */
  readonly keySuffix: string;
  /** The item of each loop around, as it is shown; the nearest first. */
  readonly items?: readonly string[];
  readonly prefix?: string;
  /** Whether the run comes here depends on a value that is unknown. */
  readonly uncertain?: boolean;
  /** Inside `on-fail` or `finally`, where the steps that a failure leaves out are named. */
  readonly isCleanup?: boolean;
  /** A handler runs because the host says that it is owed, whatever an earlier run's journal says of it. */
  readonly isInHandler?: boolean;
  /** A handler is being run again. Those that it had notified are too, so it notifies none. */
  readonly isRepetition?: boolean;
  readonly replayed?: Replayed;

  /** The keys of the steps with `rollback` that this is part of. */
  readonly rollbacks?: readonly string[];
  /** Inside a step with `applied`. */
  readonly isInApplied?: boolean;
  /** What happens here is never taken back: it is an `undo` or a handler. */
  readonly isUnrecorded?: boolean;
  /** For one action: the machine as it must be used, so that its changes are recorded. */
  readonly throughRecords?: (machine: Machine) => Machine;
}

/** Inside `once` a host's mark is doubled, so that the work is not taken for part of that host's own. */
export const ONCE_MARK = '@@';

/** Names one run of a step: unique in the run, and the same when the run is repeated. */
export const stepKey = ({ id }: Step, { keySuffix }: RunPosition): string => id + keySuffix;
