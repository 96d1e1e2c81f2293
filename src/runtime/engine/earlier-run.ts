import type { Expr, Step } from '../../program/index.ts';
import type { RunError } from '../../values/errors.ts';
import type { GivenInput } from '../../values/given-input.ts';
import type { Value } from '../../values/value.ts';
import type { StepRun } from '../events.ts';
import type { GeneratorCall } from './observer.ts';
import type { Outcome } from './outcome.ts';
import type { Replayed, RunPosition } from './position.ts';

export interface ReplayedAction {
  /** Absent when it is to be shown as an action that runs now. */
  shownAs?: Replayed;
  /** Absent when it only sets values, and is performed again to have them back. */
  outcome?: Outcome;
}

/**
 * A resumed run goes through every step again, and asks this first what became of it. Where the answer is undefined,
 * the earlier run has nothing to say, and the engine does the work.
 */
export interface EarlierRun {
  readonly inputs: GivenInput[];
  /** What the operator is told as the run starts. */
  readonly notes: string[];
  /** The ids under which the hosts keep its history: one for each time that it was started. */
  readonly recordIds: string[];
  readonly warnings: string[];

  /** Whether nothing of this step is left to run at that place, or else on any host and in any iteration. */
  covers(stepId: string, keySuffix?: string): boolean;
  /** Whether any action began for this host. */
  hasWorkedOn(host: string): boolean;
  /** The keys of the work that may stand: actions that began and did not fail, and then the steps that it got past. */
  keys(): string[];
  replayStep(step: Step, position: RunPosition): Replayed | undefined;
  /** Also puts the variables that the action gave back into the position's scope. */
  replayAction(step: Step, position: RunPosition): ReplayedAction | undefined;
  /** Whether another attempt followed the one at this position. */
  wasRetried(step: Step, position: RunPosition): boolean;
  /** Fails a step that a timeout or a false `until` failed then, which no action in it tells. */
  restoreFailure(step: StepRun, outcome: Outcome): Outcome;

  generatedValue(generator: GeneratorCall): Value;
  /** `evaluate` gives today's value, in order to warn of a difference. */
  evaluatedValue(expr: Expr, position: RunPosition, evaluate: () => Value): { value: Value } | undefined;
  /** The fault of a step that is still to run, and reads a variable that was not stored. */
  missingValue(variable: string): RunError;
}
