import type { Retry } from '../../../program/index.ts';
import { toDuration } from '../../../values/convert.ts';
import { describe } from '../../../values/describe.ts';
import { toCount, toFactor, toFraction } from '../../../values/settings.ts';
import { builtinKey, type Frame } from '../frame.ts';
import { holds, optionIn } from '../frame-values.ts';
import { combine, failed, type Outcome, recordOf, stopsRun } from '../outcome.ts';
import { runAttempt } from './attempt.ts';
import { errorValue } from './cleanup.ts';
import { runSteps } from './list.ts';
import type { StepProgress } from './progress.ts';
import { pause } from './signals.ts';

/** The step has changed something if any attempt has, since a later one finds that work done. */
export async function runWithRetry(progress: StepProgress, retry: Retry, frame: Frame): Promise<Outcome> {
  const tally = { hasChanged: false };
  const outcome = await makeAttempts(progress, retry, frame, tally);
  return tally.hasChanged ? { ...outcome, changed: true } : outcome;
}

async function makeAttempts(
  progress: StepProgress,
  retry: Retry,
  frame: Frame,
  tally: { hasChanged: boolean },
): Promise<Outcome> {
  const attempts = optionIn(frame, retry.attempts, toCount, 'attempts') ?? 1;
  const scope = frame.scope.inner();
  const { observers, earlierRun } = frame.run;
  // Attempts that an earlier run used up do not count against this one.
  let spent = 0;
  for (let attempt = 1; ; attempt++) {
    // The id tells the attempts of a step from those of a step around it.
    const keySuffix = attempt > 1 ? `${frame.keySuffix}~${progress.step.id}#${attempt}` : frame.keySuffix;
    const here: Frame = { ...frame, scope, keySuffix };
    const isSpent = earlierRun?.wasRetried(progress.step, here);
    scope.declare(builtinKey('attempt'), attempt);
    const tried: Frame = isSpent ? { ...here, replayed: 'done' } : here;
    await frame.run.facts?.gatherFor(progress.step, tried);
    const attempted = await runAttempt(progress, tried);
    if (attempted.changed) tally.hasChanged = true;
    await frame.run.facts?.gatherFor(retry, tried);
    const outcome = applyUntil(attempted, retry, tried, progress);
    const [fault = { message: 'the attempt failed' }] = outcome.faults;
    const isLast = attempt - spent >= attempts;
    if (isSpent) spent++;
    else if (isLast || !triesAgain(outcome, retry, here)) return outcome;

    const delayMs = isSpent ? 0 : delayAfter(attempt - spent, retry, here);
    if (!isSpent) {
      for (const observer of observers) observer.attemptRetried?.(progress.step, here);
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

const mayRetry = ({ run, replayed }: Frame): boolean => run.performer.recoversFromFailure && !replayed;

function triesAgain({ faults: [fault], exit }: Outcome, { when }: Retry, frame: Frame): boolean {
  if (!fault || exit !== undefined || frame.signal.aborted || !mayRetry(frame)) return false;
  // The command may have run to its end, or may still be running.
  if (fault.isOutcomeUnknown) return false;
  return !when || fault.isUnmet || holds(frame, when);
}

/** Binds `result`, and fails a success that does not yet meet `until`. */
function applyUntil(outcome: Outcome, { until }: Retry, frame: Frame, { ref }: StepProgress): Outcome {
  frame.scope.declare(builtinKey('result'), recordOf(outcome));
  if (outcome.status !== 'ok' || !until || !mayRetry(frame) || holds(frame, until)) return outcome;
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
