import { RunError } from '../../../values/errors.ts';
import { toTimeout } from '../../../values/settings.ts';
import type { Frame } from '../frame.ts';
import { optionIn } from '../frame-values.ts';
import { failed, type Outcome } from '../outcome.ts';
import { runBody } from './body.ts';
import type { StepProgress } from './progress.ts';
import { startTimer, withAbort } from './signals.ts';

const TIMEOUT_EXIT_CODE = 124;

/** A step's body, within its `timeout`. */
export async function runAttempt(progress: StepProgress, frame: Frame): Promise<Outcome> {
  const run = (here: Frame): Promise<Outcome> => runBody(progress, here).catch((error) => failed(error, progress.ref));
  const timeoutMs = optionIn(frame, progress.step.timeout, toTimeout, 'timeout');
  if (timeoutMs === undefined) return run(frame);
  return withAbort(frame.signal, async (controller) => {
    const timeout = new RunError(`timed out after ${timeoutMs < 1000 ? `${timeoutMs} ms` : `${timeoutMs / 1000} s`}`);
    const timer = startTimer(timeoutMs, () => controller.abort(timeout));
    const outcome = await run({ ...frame, signal: controller.signal }).finally(() => clearTimeout(timer));
    if (controller.signal.reason !== timeout || outcome.faults.length === 0) return outcome;
    const faults = outcome.faults.map((fault) => ({ ...fault, exitCode: fault.exitCode ?? TIMEOUT_EXIT_CODE }));
    return { ...outcome, faults };
  });
}
