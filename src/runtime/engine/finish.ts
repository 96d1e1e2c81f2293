import type { Failure, RunResult } from '../events.ts';
import { exitCodeOf } from '../exit-code.ts';
import type { Run } from './frame.ts';
import { faultOf, type Outcome } from './outcome.ts';

const EXIT = { done: 0, stepFailed: 1, refused: 2, hostFailed: 3, changePending: 4, notReversed: 5 };

/** How the steps ended, or why they never began. */
export type RunEnding = Pick<RunResult, 'status' | 'exitCode' | 'errors' | 'value'>;

export const refusal = (errors: unknown[]): RunEnding => ({
  status: 'refused',
  exitCode: EXIT.refused,
  errors: errors.map((error) => faultOf(error)),
});

export function endingOf({ faults, exit, value }: Outcome): RunEnding {
  const failureCode = faults[0]?.isHostError ? EXIT.hostFailed : EXIT.stepFailed;
  const exitCode = exit ?? (faults.length > 0 ? failureCode : EXIT.done);
  return {
    status: exitCode === EXIT.done ? 'ok' : 'failed',
    exitCode,
    errors: faults,
    value: exitCode === EXIT.done ? value : undefined,
  };
}

/** `--fail-on-change`. A failure keeps its own code, since the check may then have missed changes. */
export function failingOnChange(ending: RunEnding, { changeCount }: Run): RunEnding {
  if (ending.status !== 'ok' || changeCount === 0) return ending;
  const message = `${changeCount} action${changeCount === 1 ? '' : 's'} would change something`;
  return { status: 'failed', exitCode: EXIT.changePending, errors: [{ message }] };
}

/** Whatever else has happened, and even if the failure was allowed, the operator must look at those hosts. */
export const withNotReversed = (ending: RunEnding, failures: Failure[]): RunEnding =>
  failures.length === 0
    ? ending
    : { status: 'failed', exitCode: EXIT.notReversed, errors: [...ending.errors, ...failures] };

/** Gives up what the run holds. What could not be given up, or an interruption, changes the ending. */
export async function finishRun(
  run: Run,
  ending: RunEnding,
): Promise<RunEnding & Pick<RunResult, 'changed' | 'hosts' | 'cleanup' | 'preflight'>> {
  const leaks: Failure[] = [];
  for (const closer of [() => run.machines.close(), ...run.closers].reverse())
    await closer().catch((error) => leaks.push(faultOf(error)));
  return {
    ...ending,
    ...(leaks.length > 0 && ending.status === 'ok' ? { status: 'failed', exitCode: EXIT.stepFailed } : {}),
    ...(run.signal.aborted ? { status: 'interrupted', exitCode: exitCodeOf(run.signal.reason) } : {}),
    changed: run.changeCount,
    errors: [...ending.errors, ...leaks],
    hosts: ending.status === 'refused' ? [] : run.inventory.summary(),
    ...(run.cleanup && { cleanup: run.cleanup }),
    ...(run.preflight && { preflight: run.preflight }),
  };
}
