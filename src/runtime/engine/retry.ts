import type { Retry } from '../../program/index.ts';
import { toDuration } from '../../values/convert.ts';
import { describe } from '../../values/describe.ts';
import { toCount, toFactor, toFraction } from '../../values/settings.ts';
import { runAttempt } from './attempt.ts';
import { builtinKey, type Frame } from './frame.ts';
import { holds, optionIn } from './frame-values.ts';
import { errorValue } from './handlers.ts';
import { combine, failed, type Outcome, recordOf, stopsRun } from './outcome.ts';
import type { Progress } from './progress.ts';
import { pause } from './signals.ts';
import { runSteps } from './steps.ts';

export async function runWithRetry(progress: Progress, retry: Retry, frame: Frame): Promise<Outcome> {
  const attempts = optionIn(frame, retry.attempts, toCount, 'attempts') ?? 1;
  const scope = frame.scope.inner();
  const { journal, replay } = frame.run;
  // Attempts that an earlier run used up do not count against this one.
  let spent = 0;
  for (let attempt = 1; ; attempt++) {
    // The id tells the attempts of a step from those of a step around it.
    const trail = attempt > 1 ? `${frame.trail}~${progress.step.id}#${attempt}` : frame.trail;
    const here: Frame = { ...frame, scope, trail };
    const key = progress.step.id + here.trail;
    const isSpent = replay?.history.retried.has(key);
    scope.declare(builtinKey('attempt'), attempt);
    const tried: Frame = isSpent ? { ...here, past: 'done' } : here;
    const outcome = judge(await runAttempt(progress, tried), retry, tried, progress);
    const [fault = { message: 'the attempt failed' }] = outcome.faults;
    const isLast = attempt - spent >= attempts;
    if (isSpent) spent++;
    else if (isLast || !triesAgain(outcome, retry, here)) return outcome;

    const delayMs = isSpent ? 0 : delayAfter(attempt - spent, retry, here);
    if (!isSpent) {
      journal.write({ type: 'retried', key });
      const counts = { attempt, attempts: attempts + spent };
      void frame.run.emit({ type: 'retry', step: progress.ref, ...counts, delayMs, error: fault });
    }
    if (retry.onRetry) {
      const handlerScope = scope.inner();
      handlerScope.declare(builtinKey('error'), errorValue(fault));
      const handled = await runSteps(retry.onRetry, { ...here, scope: handlerScope, role: 'on-retry' });
      if (stopsRun(handled)) return { ...combine([outcome, handled]), exit: handled.exit, record: outcome.record };
    }
    await pause(delayMs, frame.signal);
    if (frame.signal.aborted) return { ...failed(frame.signal.reason, progress.ref), record: outcome.record };
  }
}

function triesAgain({ faults: [fault], exit }: Outcome, { when }: Retry, frame: Frame): boolean {
  if (!fault || exit !== undefined || frame.signal.aborted || frame.run.options.dryRun || frame.past) return false;
  // The command may have run to its end, or may still be running.
  if (fault.isOutcomeUnknown) return false;
  return !when || fault.isUnmet || holds(frame, when);
}

/** Binds `result`, and fails a success that does not yet meet `until`. */
function judge(outcome: Outcome, { until }: Retry, frame: Frame, { ref }: Progress): Outcome {
  frame.scope.declare(builtinKey('result'), recordOf(outcome));
  if (outcome.status !== 'ok' || !until || frame.run.options.dryRun || frame.past || holds(frame, until))
    return outcome;
  const fault = { message: `\`${describe(until)}\` is still false`, step: ref, isUnmet: true };
  return { ...outcome, status: 'failed', faults: [fault] };
}

function delayAfter(attempt: number, retry: Retry, frame: Frame): number {
  const delay = optionIn(frame, retry.delay, toDuration, 'delay') ?? 0;
  const backoff = optionIn(frame, retry.backoff, toFactor, 'backoff') ?? 1;
  const longest = optionIn(frame, retry.maxDelay, toDuration, 'max_delay') ?? Number.MAX_SAFE_INTEGER;
  const jitter = optionIn(frame, retry.jitter, toFraction, 'jitter') ?? 0;
  const grown = delay && Math.min(delay * backoff ** (attempt - 1), longest);
  return Math.round(Math.min(grown * (1 + jitter * (2 * Math.random() - 1)), longest));
}
