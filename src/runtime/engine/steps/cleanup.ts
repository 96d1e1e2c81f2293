import type { Step } from '../../../program/index.ts';
import type { StepRole } from '../../../program/plan.ts';
import type { Table } from '../../../values/value.ts';
import { builtinKey, type Frame } from '../frame.ts';
import { combine, type Outcome, recordOf, type StepFault, succeeded } from '../outcome.ts';
import { reportLeftOut } from './left-out.ts';
import { runSteps } from './list.ts';

type CleanupSteps = Pick<Step, 'onFail' | 'finally' | 'allowFailure'>;

export const errorValue = ({ message, step, exitCode = 1, stderr = '' }: StepFault): Table => ({
  message,
  step: step?.label ?? '',
  exit_code: exitCode,
  stderr,
  host: step?.host ?? '',
});

/** Runs `on-fail` and `finally`, and takes an allowed failure out of what stops the run. */
export async function runCleanup(owner: CleanupSteps, outcome: Outcome, frame: Frame): Promise<Outcome> {
  const [fault] = outcome.faults;
  if (!fault && !owner.finally) return outcome;
  const scope = frame.scope.inner();
  if (fault) scope.declare(builtinKey('error'), errorValue(fault));
  // A timeout or the first interrupt is the reason for cleaning up, so only the second interrupt may stop it.
  const cleanUp = async (steps: Step[] | undefined, role: StepRole): Promise<Outcome> => {
    const { run } = frame;
    if (!steps?.length) return succeeded();
    const inside: Frame = { ...frame, scope, role, signal: run.abandon, isCleanup: true };
    if (frame.replayed) return runSteps(steps, inside);
    if (run.abandon.aborted) {
      run.cleanup = 'unfinished';
      reportLeftOut(steps, inside);
      return succeeded();
    }
    for (const observer of run.observers) observer.cleanupBegins?.(role, frame, outcome);
    const ended = await runSteps(steps, inside);
    run.cleanup = ended.faults.length > 0 ? 'unfinished' : (run.cleanup ?? 'finished');
    return ended;
  };

  const caught = await cleanUp(fault && frame.run.performer.recoversFromFailure ? owner.onFail : undefined, 'on-fail');
  const last = await cleanUp(owner.finally, 'finally');
  const cleanup = combine([caught, last]);
  const isAllowed = owner.allowFailure && !frame.signal.aborted && cleanup.faults.length === 0;
  // An `exit 0` must not hide a cleanup that failed.
  const ownExit = outcome.exit === 0 && cleanup.faults.length > 0 ? undefined : outcome.exit;
  return {
    ...outcome,
    record: { ...outcome.record, exit_code: recordOf(outcome).exit_code },
    status: cleanup.faults.length > 0 ? 'failed' : outcome.status,
    faults: isAllowed ? [] : [...outcome.faults, ...cleanup.faults],
    exit: cleanup.exit ?? ownExit,
  };
}
