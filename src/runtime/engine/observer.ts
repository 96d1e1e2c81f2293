import type { Entry, Expr, Input, Step } from '../../program/index.ts';
import type { StepRole } from '../../program/plan.ts';
import type { Value } from '../../values/value.ts';
import type { Outcome } from './outcome.ts';
import type { RunPosition } from './position.ts';

/** One evaluation of a call that makes a new value each time, such as `uuid()`. */
export interface GeneratorCall {
  call: Expr;
  position: RunPosition;
  /** How often it has been evaluated on this host, in this iteration and attempt; from 1. */
  count: number;
}

/**
 * Follows what a run does, as the journal does. Unlike a view it sees values unmasked, and the engine waits for it
 * around each action and after each step. It hears nothing of what an earlier run answers for. Only `runBegins` may throw.
 */
export interface RunObserver {
  /** The inputs are settled, each in its position's scope, and nothing has run. Throwing refuses the run. */
  runBegins?(entry: Entry, inputs: Map<Input, RunPosition>): void;

  /** After its retries, `on-fail` and `finally`. A step with `hosts` or a loop ends in each host and iteration, and then as a whole. */
  stepEnded?(step: Step, position: RunPosition, outcome: Outcome): Promise<void> | void;

  /** One attempt at a step's action. */
  actionBegins?(step: Step, position: RunPosition): Promise<void> | void;
  actionEnded?(step: Step, position: RunPosition, outcome: Outcome): Promise<void> | void;

  /** The attempt at this position failed, and another will follow. */
  attemptRetried?(step: Step, position: RunPosition): void;
  /** `on-fail` or `finally` of the position's `parent`, or of the entry point when it has none, whose work ended so. */
  cleanupBegins?(role: StepRole, position: RunPosition, work: Outcome): void;

  /** The hosts keep this run's history under this id. */
  recordBegins?(id: string): void;
  /** All that was done inside the step with this key, since the last `commit`, is about to be taken back. */
  rollbackBegins?(key: string): void;

  valueGenerated?(generator: GeneratorCall, value: Value): void;
  /** A whole expression, and not each of its parts. */
  valueEvaluated?(expr: Expr, position: RunPosition, value: Value): void;
}
